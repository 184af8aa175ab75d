"""The result files say what the samples say, and the neighbouring programs read them."""
import subprocess
from collections import Counter
from xml.etree import ElementTree

import pytest
from Bio import AlignIO, Phylo

import runs
from result_checks import crosses, dot_brackets, parse_brackets, project

SAMPLES = 60
ROWS = ["GGGCGAUUGCCACGCCCAAUAGGCAAU", "GGACGAUUGCCACGUCCAAUAAGGCAU", "GGGCGAUGCCACGCCCAUUAGGCAAU",
        "GGGUGAUUGUCACACCCAAUAGACAAU", "GGGCGAUUGCCACGCCCAAUAGGCA", "GGACGACUGCCACGUCCAAUAGGCAAU"]
ODD_NAMES = ["<script>a&b'(c)", "=1+1", "../../up", "AB01.1/3-80", "w:x,y", "12"]


def sample(braidfold, folder, names):
    text = "".join(f">{name}\n{row}\n" for name, row in zip(names, ROWS))
    braidfold("sample", runs.write(folder, text), "-o", folder / "out", "--model", "simulfold",
              "--runs", 2, "--samples", SAMPLES, "--thin", 1, "--burn-in", 0, "--export", "all",
              "--threads", 1, "--quiet")
    return folder / "out"


@pytest.fixture(scope="module")
def result(braidfold, tmp_path_factory):
    return sample(braidfold, tmp_path_factory.mktemp("plain"), "abcdef")


@pytest.fixture(scope="module")
def odd_result(braidfold, tmp_path_factory):
    return sample(braidfold, tmp_path_factory.mktemp("odd"), ODD_NAMES)


def consensus(folder):
    return runs.records((folder / "consensus.sto").read_text())[0]


def test_pair_probabilities_are_the_sampled_frequencies(result):
    states = [state for run in (1, 2)
              for state in runs.records((result / f"run-{run}.sto").read_text())]
    counts = Counter((name, i + 1, j + 1) for state in states for name in "abcdef"
                     for i, j in project(state[name], parse_brackets(state["#=GC SS_cons"])))
    assert counts
    assert runs.pairs(result) == pytest.approx(
        {pair: count / len(states) for pair, count in counts.items()}, abs=1e-6)


def test_the_files_hold_the_same_structures(result):
    record, structures = consensus(result), dot_brackets(result / "structures.dbn")
    assert any(structures.values())
    for name, pairs in structures.items():
        assert project(record[name], parse_brackets(record[f"#=GR {name} SS"])) == pairs
        assert [mark == "." for mark in record[f"#=GR {name} PP"]] == [
            not letter.isalpha() for letter in record[name]]
    for pairs in dot_brackets(result / "export/nested.dbn").values():
        assert not any(crosses(a, b) for a in pairs for b in pairs)
    folds = runs.table((result / "folds.tsv").read_text())
    assert sum(map(float, folds["probability"])) == pytest.approx(len(ROWS), abs=1e-4)
    assert folds["sequence"][:len(ROWS)] == list(structures)


def test_bp2bistruc_reads_the_exported_matrix(result, bp2bistruc):
    listed = bp2bistruc(result / "export/1-a.matrix", "--pairs").stdout.splitlines()[1:-1]
    assert listed
    for i, j, probability in map(str.split, listed):
        assert runs.pairs(result)["a", int(i), int(j)] == pytest.approx(float(probability), 1e-4)


def test_cmbuild_accepts_the_consensus(result, odd_result, tmp_path):
    for folder in (result, odd_result):
        subprocess.run(["cmbuild", "-F", "--noh3pri", "--EmN", "10", "--EvN", "10", "--ElfN", "10",
                        "--EgfN", "10", tmp_path / "model.cm", folder / "consensus.sto"],
                       check=True, stdout=subprocess.DEVNULL)


SPLITS_IN_R = """
suppressMessages(library(phangorn))
by_side <- function(splits, values) {
    labels <- attr(splits, "labels")
    sides <- sapply(splits, function(side) paste(sort(
        if ("a" %in% labels[side]) labels[-side] else labels[side]), collapse = ""))
    values <- setNames(values, sides)[sides != ""]
    values[sort(names(values))]
}
trees <- c(read.nexus("run-1.trees"), read.nexus("run-2.trees"))
all <- as.splits(trees)
theirs <- by_side(all, attr(all, "confidences"))
network <- read.nexus.splits("network.nex")
ours <- by_side(network, attr(network, "confidences"))
stopifnot(length(ours) > 9, all.equal(ours, theirs[theirs >= 0.1 - 1e-9], tolerance = 1e-6))

lengths_of <- function(tree) by_side(as.splits(tree), attr(as.splits(tree), "weights"))
lengths <- unlist(unname(lapply(trees, lengths_of)))
means <- c(tapply(lengths, names(lengths), mean))
stopifnot(all.equal(by_side(network, attr(network, "weights")), means[names(ours)],
                    tolerance = 1e-6))

majority <- read.tree("consensus.nwk")
stopifnot(all.equal(lengths_of(majority), means[names(theirs)[theirs > 0.5]], tolerance = 1e-4))
support <- theirs[theirs > 0.5 & nchar(names(theirs)) %in% 2:4]
stopifnot(all.equal(sort(as.numeric(majority$node.label)), sort(unname(support)), tolerance = 1e-2))
"""


@pytest.mark.usefixtures("once")
def test_splits_and_tree_equal_phangorns(result):
    subprocess.run(["Rscript", "-"], input=SPLITS_IN_R, text=True, cwd=result, check=True)


def test_names_stay_text(odd_result):
    export = odd_result / "export"
    rows = {name: consensus(odd_result)[name].replace(".", "-") for name in ODD_NAMES}
    for path, kind in [(odd_result / "consensus.sto", "stockholm"),
                       (export / "alignment.fa", "fasta"), (export / "alignment.aln", "clustal")]:
        assert {row.id: str(row.seq) for row in AlignIO.read(path, kind)} == rows
    assert list(dot_brackets(odd_result / "structures.dbn")) == ODD_NAMES
    for name in ("pairs.tsv", "folds.tsv"):
        cells = set(runs.table((odd_result / name).read_text())["sequence"])
        assert cells == set(ODD_NAMES) - {"=1+1"} | {"'=1+1"}
    leaves = Phylo.read(export / "tree.phyloxml", "phyloxml").get_terminals()
    assert sorted(leaf.name for leaf in leaves) == sorted(ODD_NAMES)
    assert len(ElementTree.parse(export / "structures.rnaml").findall("molecule")) == len(ROWS)
    assert "'<script>a&b''(c)'" in (odd_result / "consensus.nwk").read_text()
    assert "'<script>a&b__c_'" in (odd_result / "network.nex").read_text()


def test_file_names_are_safe(odd_result):
    assert sorted(path.name for path in odd_result.parent.rglob("*.ct")) == [
        "1-_script_a_b__c_.ct", "2-_1_1.ct", "3-.._.._up.ct", "4-AB01.1_3-80.ct", "5-w_x_y.ct",
        "6-12.ct"]


def test_summarizing_again_leaves_no_stale_export(braidfold, result, tmp_path):
    braidfold("summarize", result, "-o", tmp_path, "--export", "ct,nested")
    (tmp_path / "export/notes.ct").write_text("mine")
    braidfold("summarize", result, "-o", tmp_path, "--force", "--export", "fasta",
              "--network-weight", "probability")
    assert sorted(path.name for path in (tmp_path / "export").iterdir()) == [
        "alignment.fa", "notes.ct"]
    splits = [line.split("\t") for line in (tmp_path / "network.nex").read_text().splitlines()
              if line.startswith("\t")]
    assert splits and all(split[1] == split[2] for split in splits)
    assert "'pdf'" in braidfold("summarize", result, "-o", tmp_path, "--export", "ct,pdf",
                                status=2).stderr
