"""cmbuild, with no option, makes a model of the family alone; trimmed.sto names what it holds."""
import random
import re
import subprocess

import pytest
from Bio import AlignIO, SeqIO
from Bio.Seq import reverse_complement_rna

from result_checks import parse_brackets
from runs import records, table, write

BRIEFLY = ("--runs", 2, "--samples", 10, "--threads", 1)


def fasta(sequences):
    return "".join(f">{name}\n{letters}\n" for name, letters in sequences.items())


def noise(seed, length):
    return "".join(random.Random(seed).choices("ACGU", k=length))


@pytest.fixture(scope="module")
def trnas(examples):
    return [str(record.seq) for record in SeqIO.parse(examples / "trna.fa", "fasta")]


def check_model(alignment, source, outliers, folder):
    """Builds the model, and holds it against the alignment and the input."""
    said = subprocess.check_output(["cmbuild", "-O", folder / "used.sto", folder / "model.cm",
                                    alignment], text=True)
    row, = (line.split() for line in said.splitlines() if line.strip() and line[0] != "#")
    record, = records(alignment.read_text())
    assert int(row[5]) == pytest.approx(record["#=GC RF"].count("x"), abs=4)
    assert int(row[6]) == pytest.approx(record["#=GC SS_cons"].count("<"), abs=1)
    assert int(row[6]) >= 15

    given = {entry.id: str(entry.seq).upper().replace("T", "U")
             for entry in SeqIO.parse(source, "fasta")}
    assert {entry.id: str(entry.seq).replace("-", "")
            for entry in AlignIO.read(alignment, "stockholm")} == given
    weights = {name: float(weight) for name, weight
               in re.findall(r"^#=GS (\S+) +WT (\S+)", (folder / "used.sto").read_text(), re.M)}
    assert {name for name in given if weights[name] == 0} == outliers
    assert max(weights.values()) < 3 * len(given) / (len(given) - len(outliers))

    # cmalign aligns a sequence whole, so the members go without their flanks.
    own = slice(record["#=GC RF"].index("x"), record["#=GC RF"].rindex("x") + 1)
    cut = {name: given[name] if name in outliers else record[name][own].replace("-", "")
           for name in given}
    subprocess.run(["cmalign", "--cpu", "0", "-g", "--notrunc", "--sfile", folder / "scores",
                    folder / "model.cm", write(folder, fasta(cut), "cut.fa")],
                   check=True, stdout=subprocess.DEVNULL)
    lines = (line.split() for line in (folder / "scores").read_text().splitlines())
    found = {words[1] for words in lines if words[0] != "#" and float(words[6]) > 20}
    assert found == given.keys() - outliers


def outliers_of(result):
    found = table((result / "sequences.tsv").read_text())
    return {name for name, role in zip(found["sequence"], found["role"]) if role == "outlier"}


@pytest.mark.usefixtures("once")
@pytest.mark.parametrize("name", ["hits.fa", "hdv.fa", "trna.fa"])
def test_cmbuild_makes_a_sound_model_of_each_example(braidfold, examples, tmp_path, name):
    braidfold("sample", examples / name, "-o", tmp_path / "out", *BRIEFLY)
    outliers = outliers_of(tmp_path / "out")
    assert bool(outliers) == (name == "hits.fa")
    check_model(tmp_path / "out/consensus.sto", examples / name, outliers, tmp_path)


@pytest.mark.parametrize("flanks, strangers", [([0] * 10, [150]), ([0] * 10, [80] * 12),
                                               ([1200] + list(range(40, 85, 5)), [])],
                         ids=["one outlier", "mostly outliers", "uneven flanks"])
def test_flanks_and_outliers_do_not_sway_cmbuild(braidfold, trnas, tmp_path, flanks, strangers):
    members = {f"t{k}": noise(k, flank) + letters
               for k, (letters, flank) in enumerate(zip(trnas, flanks))}
    outliers = {f"x{k}": noise(100 + k, length) for k, length in enumerate(strangers)}
    source = write(tmp_path, fasta(members | outliers))
    aligned = write(tmp_path, braidfold("align", source, "--threads", 1).stdout, "aligned.sto")
    check_model(aligned, source, set(outliers), tmp_path)


def test_columns_keep_their_numbers_around_the_outliers(braidfold, trnas, tmp_path):
    """Without its last base a tRNA ends in a helix, so the outlier goes into the T loop."""
    sequences = {f"t{k}": letters[:-1] for k, letters in enumerate(trnas)} | {"x": noise(100, 150)}
    source = write(tmp_path, fasta(sequences))
    braidfold("sample", source, "-o", tmp_path / "out", *BRIEFLY)
    record, = records((tmp_path / "out/consensus.sto").read_text())
    pairs = {(i + 1, j + 1) for i, j in parse_brackets(record["#=GC SS_cons"])}
    assert len(record["x"].rstrip("-")) < max(j for _, j in pairs)
    helices = table((tmp_path / "out/helices.tsv").read_text())
    assert len(helices["name"]) >= 4
    for left, right in zip(helices["strand_5"], helices["strand_3"]):
        (first, inner_first), (inner_last, last) = (map(int, strand.split("-"))
                                                    for strand in (left, right))
        assert {(first, last), (inner_first, inner_last)} <= pairs and last - inner_last < 20

    best, = records(braidfold("anneal", source, "--runs", 1, "--sweeps", 10).stdout)
    paired = {c for pair in parse_brackets(best["#=GC SS_cons"]) for c in pair}
    assert paired and all(best["x"][c] == "-" for c in paired)
    assert all(letter == "-" for letter, mark in zip(best["x"], best["#=GC RF"]) if mark == "x")


def test_trimmed_names_give_the_range_that_is_left(braidfold, trnas, tmp_path):
    genome = "".join(noise(k, 60) + letters for k, letters in enumerate(trnas)) + noise(10, 60)
    strands = {"plus": genome, "minus": reverse_complement_rna(genome)}

    def fetch(name):
        turned, contig, first, last = re.fullmatch(r"(_R_)?([a-z]+)\w*/(\d+)-(\d+)", name).groups()
        low, high = sorted((int(first), int(last)))
        letters = strands[contig][low - 1:high]
        backwards = int(first) > int(last)
        return reverse_complement_rna(letters) if backwards != bool(turned) else letters

    def hit(k, before, after):
        start = genome.index(trnas[k])
        return start - before + 1, start + len(trnas[k]) + after

    def mirrored(ends):
        return [len(genome) + 1 - end for end in ends]
    names = ["plus/{}-{}".format(*hit(k, 50, 30)) for k in range(5)]
    names += ["plus/{}-{}".format(*hit(0, 45, 35)), "minus/{}-{}".format(*mirrored(hit(5, 50, 30))),
              "_R_minus/{1}-{0}".format(*mirrored(hit(6, 50, 30)))]
    others = {"plain": noise(11, 50) + trnas[7], "batch/2020-21": noise(12, 50) + trnas[8]}
    source = write(tmp_path, fasta({name: fetch(name) for name in names} | others))
    braidfold("sample", source, "-o", tmp_path / "out", "--export", "trimmed", *BRIEFLY)

    rows = AlignIO.read(tmp_path / "out/export/trimmed.sto", "stockholm")
    assert [row.id for row in rows[len(names):]] == list(others)
    for row, name in zip(rows, names):
        letters = str(row.seq).replace("-", "")
        assert fetch(row.id) == letters and len(letters) < len(fetch(name)) - 20
