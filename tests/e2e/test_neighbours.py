"""Other programs read our files, and find the same pairs, rows, trees and names."""
import csv
import re
import subprocess
from pathlib import Path

import pytest
from Bio import AlignIO, Phylo
from lxml import etree

from runs import records, trace, write

NAMES = ["<script>a&b'(c)", "=1+1", "#x", "//", "é|:/" + "n" * 196]
PLAIN_NAMES = ["AB037947.1/685-775", "b_1", "c|d", "e.2", "f"]
ROWS = ["GGGCAAGCGAGCCCAAACGCA", "GGACAAGCGAGUCCA-ACGCA", "GGGCA-GGGAGCCCAAACCCA",
        "GAGCAAGCGAGCUCAANCGCA", "GGGCAAGCG-GCCCAAACGC-"]
KNOT = "<<<<..AAA.>>>>...aaa."
COLUMN_PAIRS = [(0, 13), (1, 12), (2, 11), (3, 10), (6, 19), (7, 18), (8, 17)]
CLADES = [{0, 1}, {3, 4}]


def run(*command):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def sample(braidfold, folder, names):
    """With the alignment, structure and topology fixed, the right answers are known."""
    rows = "".join(f">{name}\n{row}\n" for name, row in zip(names, ROWS))
    tree = "(({},{}),{},({},{}));".format(*("'" + name.replace("'", "''") + "'" for name in names))
    braidfold("sample", write(folder, rows), "--structure", write(folder, KNOT, "knot"),
              "--tree", write(folder, tree, "tree"), "--fix", "alignment,structure,topology",
              "--samples", 4, "--chains", 1, "--threads", 1, "--export", "all",
              "-o", folder / "out")
    return folder / "out"


@pytest.fixture(scope="module")
def awkward(braidfold, tmp_path_factory):
    return sample(braidfold, tmp_path_factory.mktemp("awkward"), NAMES)


@pytest.fixture(scope="module")
def plain(braidfold, tmp_path_factory):
    return sample(braidfold, tmp_path_factory.mktemp("plain"), PLAIN_NAMES)


def molecule(row):
    def position(column):
        return column - row[:column].count("-")
    return row.replace("-", ""), sorted((position(i), position(j)) for i, j in COLUMN_PAIRS)


def test_varna_finds_the_same_pairs(awkward):
    kinds = {ending: sorted(awkward.glob(f"**/*.{ending}")) for ending in ("ct", "bpseq", "rnaml")}
    kinds["dbn"] = [awkward / "structures.dbn"]
    found = {ending: [] for ending in kinds}
    for line in run("java", "-Djava.awt.headless=true", "-XX:TieredStopAtLevel=1",
                    "-cp", "/usr/share/java/varna.jar", Path(__file__).with_name("VarnaPairs.java"),
                    *sum(kinds.values(), [])).splitlines():
        path, letters, *pairs = line.split("\t")
        pairs = sorted({tuple(sorted(map(int, pair.split()))) for pair in pairs})
        found[path.rsplit(".", 1)[1]].append((letters, pairs))
    assert found.pop("dbn") == [molecule(ROWS[0])]  # VARNA stops after one record
    for molecules in found.values():
        assert sorted(molecules) == sorted(map(molecule, ROWS))


@pytest.mark.parametrize("path, kind", [("consensus.sto", "stockholm"), ("run-1.sto", "stockholm"),
                                        ("export/alignment.fa", "fasta"),
                                        ("export/alignment.aln", "clustal")])
def test_biopython_finds_the_same_rows(awkward, path, kind):
    names = NAMES[:2] + ["\\#x", "\\//"] + NAMES[4:] if kind == "stockholm" else NAMES
    alignment = next(AlignIO.parse(awkward / path, kind))
    assert [(row.id, str(row.seq)) for row in alignment] == list(zip(names, ROWS))
    if kind == "stockholm":
        assert alignment.column_annotations["secondary_structure"] == KNOT


def inner_clades(tree, names):
    """The smaller side of each inner edge."""
    sides = [{names.index(leaf.name) for leaf in clade.get_terminals()}
             for clade in tree.get_nonterminals()[1:]]
    return sorted((min(side, set(range(len(names))) - side, key=len) for side in sides), key=min)


def test_biopython_finds_the_same_tree(awkward, plain):
    tree = Phylo.read(awkward / "export/tree.phyloxml", "phyloxml")
    assert inner_clades(tree, NAMES) == CLADES
    assert [clade.confidence.value for clade in tree.get_nonterminals()[1:]] == [1, 1]
    newick = Phylo.read(plain / "consensus.nwk", "newick")
    assert inner_clades(newick, PLAIN_NAMES) == CLADES


R_SCRIPT = """
suppressMessages(library(phangorn))
show <- function(splits) {
    names <- gsub("^'|'$", "", attr(splits, "labels"))
    sides <- lapply(splits, function(side) if (length(side) > 2) names[-side] else names[side])
    cat(sort(unique(sapply(Filter(function(side) length(side) == 2, sides),
                           function(side) paste(sort(side, method = "radix"), collapse = "+"))),
             method = "radix"), "\\n")
}
setwd(commandArgs(TRUE)[1])
show(as.splits(read.tree("consensus.nwk")))
show(as.splits(read.nexus("run-1.trees")[[4]]))
for (folder in commandArgs(TRUE)) show(read.nexus.splits(file.path(folder, "network.nex")))
"""


@pytest.mark.usefixtures("once")
def test_ape_and_phangorn_find_the_same_splits(braidfold, plain, tmp_path):
    punctuated = sample(braidfold, tmp_path, ["5'UTR", "5_UTR", "chr1:5-25(-)", "a,b;c", "a\\b(c"])
    assert " 5_UTR_2 5_UTR 'chr1_5-25_-_' " in (punctuated / "network.nex").read_text()
    lines = run("Rscript", write(tmp_path, R_SCRIPT, "read.R"), plain, punctuated).splitlines()
    assert [line.split() for line in lines] == [["AB037947.1/685-775+b_1", "e.2+f"]] * 3 + [
        ["5_UTR+5_UTR_2", "a_b_c+a_b_c_2"]]


def test_beast_reads_the_sample_numbers(braidfold, tmp_path):
    folder, trees = tmp_path / "out", tmp_path / "out/run-1.trees"
    braidfold("sample", write(tmp_path), "-o", folder, "--runs", 1, "--samples", 10)
    numbers = [int(number) for number in trace(folder)["state"]]
    run("logcombiner", "-trees", "-burnin", str(numbers[4]), trees, tmp_path / "joined")
    assert (tmp_path / "joined").read_text().count("tree STATE_") == 6
    said = subprocess.run(["treeannotator", "-burnin", str(numbers[4]), trees, tmp_path / "best"],
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True).stdout
    assert "(4 trees)" in said, said


def cmbuild(folder, alignments):
    """Each model's name, sequences, columns and pairs."""
    table = run("cmbuild", "--enone", "--p7ere", "2", "--EmN", "9", "--EvN", "9", "--ElfN", "9",
                "--EgfN", "9", "--hand", folder / "model.cm", alignments)
    rows = (line.split() for line in table.splitlines() if line.strip() and line[0] != "#")
    return [(row[1], int(row[2]), int(row[5]), int(row[6])) for row in rows]


def test_cmbuild_keeps_page_one_and_the_columns_of_two_families(braidfold, awkward, tmp_path):
    other = braidfold("align", "-", input=">a\nGGGCAAAGCCC\n>b\nGGACAAAGUCC\n>c\nGGGCAAUAGCCC\n")
    text = (awkward / "consensus.sto").read_text() + other.stdout
    first, second = cmbuild(tmp_path, write(tmp_path, text, "both.sto"))
    assert first[1:] == (5, 21, 4) and second[1:3] == (3, 11)
    assert [first[0], second[0]] == [record["#=GF ID"] for record in records(text)]
    assert first[0] != second[0]
    notes = records(text)[1]
    assert re.sub("[ACGUacgu]", "x", notes["#=GC seq_cons"]) == notes["#=GC RF"] != "x" * 12


def test_names_stay_text_in_tables_and_xml(awkward):
    with open(awkward / "pairs.tsv", newline="") as file:
        names = {row["sequence"] for row in csv.DictReader(file, delimiter="\t")}
    assert names == {NAMES[0], "'=1+1", "'#x", "//", NAMES[4]}
    assert etree.parse(awkward / "export/structures.rnaml").xpath("//name/text()") == NAMES


def test_we_read_our_own_files(braidfold, awkward):
    for tree in ("consensus.nwk", "run-1.trees"):
        braidfold("anneal", awkward / "consensus.sto", "--tree", awkward / tree)
