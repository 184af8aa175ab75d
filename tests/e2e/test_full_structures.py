"""Each sequence's own pairs beside the conserved ones."""
from collections import Counter

import pytest
from result_checks import dot_brackets, parse_brackets, project
from runs import pairs, records, table, write

HAIRPIN = "GGCGCGGUUUCGACCGCGCC"
STRANGER = "CCUCACGUGAAAACGUGAGGAAUCUUCGAUAAAUAAUAU"
FAMILY = {
    "a": "GGAGCUAGCAUGCAAC" + HAIRPIN + "AACUAUGCAAGCUAGCUCC",
    "b": "GGACCUAGCAUGCAACAACUAUGCAAGCUAGGUCC",
    "c": "GCAGCUAGCAUCCAACAACUAUGCAAGCUAGCUGC",
    "d": "GGAGCAAGCAUGCAACAUCUAUGCAAGCUUGCUCC",
    "e": "GGAGCUUGCAUGCUACAACUAUGCAAGCAAGCUCC",
    "stranger": STRANGER,
}


@pytest.fixture(scope="module")
def result(braidfold, tmp_path_factory):
    folder = tmp_path_factory.mktemp("full")
    source = write(folder, "".join(f">{name}\n{bases}\n" for name, bases in FAMILY.items()))
    # The family gives the hairpin about 0.24, which a short job can take for conserved.
    braidfold("sample", source, "-o", folder / "out", "--samples", 300, "--quiet")
    return folder / "out"


def full_pairs(folder):
    columns = table((folder / "full-pairs.tsv").read_text())
    keys = zip(columns["sequence"], map(int, columns["i"]), map(int, columns["j"]))
    return dict(zip(keys, map(float, columns["probability"])))


def test_a_stem_that_one_sequence_has_is_its_own(result):
    stem = {(16 + k, 35 - k) for k in range(8)}
    assert stem <= dot_brackets(result / "full.dbn")["a"]
    assert not stem & dot_brackets(result / "structures.dbn")["a"]
    assert full_pairs(result)["a", 20, 33] > 0.6


def test_an_outlier_is_folded_alone(result):
    assert dot_brackets(result / "structures.dbn")["stranger"] == set()
    assert {(k, 19 - k) for k in range(8)} <= dot_brackets(result / "full.dbn")["stranger"]


def test_own_pairs_are_added_to_the_conserved_ones(result):
    full, conserved = dot_brackets(result / "full.dbn"), dot_brackets(result / "structures.dbn")
    assert all(conserved[name] <= full[name] for name in FAMILY) and len(conserved["b"]) >= 8
    probabilities, sums = full_pairs(result), Counter()
    sampled = pairs(result)
    for key in ((name, i + 1, j + 1) for name in FAMILY for i, j in conserved[name]):
        assert probabilities[key] >= sampled[key] - 1e-6
    for (name, i, j), probability in probabilities.items():
        sums.update({(name, i): probability, (name, j): probability})
    assert max(sums.values()) <= 1.0001


def test_the_alignment_holds_the_same_structures(result):
    (lines,), (plain,) = (records((result / name).read_text())
                          for name in ("full.sto", "consensus.sto"))
    for name, expected in dot_brackets(result / "full.dbn").items():
        assert project(lines[name], parse_brackets(lines[f"#=GR {name} SS"])) == expected
        assert lines[name] == plain[name]


def test_every_doubtful_pair_stacks_on_another(result):
    probabilities = full_pairs(result)
    for file in ("structures.dbn", "full.dbn"):
        for name, found in dot_brackets(result / file).items():
            assert all({(i + 1, j - 1), (i - 1, j + 1)} & found for i, j in found
                       if probabilities[name, i + 1, j + 1] <= 0.6)


@pytest.mark.parametrize("formats, file", [("bpseq", "structures.dbn"), ("bpseq,full", "full.dbn")])
def test_exports_hold_either_kind(braidfold, result, tmp_path, formats, file):
    braidfold("summarize", result, "-o", tmp_path / "again", "--export", formats)
    rows = [line.split() for line in (tmp_path / "again/export/1-a.bpseq").read_text().splitlines()]
    exported = {(int(i) - 1, int(j) - 1) for i, _, j in rows[1:] if int(j) > int(i)}
    assert exported == dot_brackets(result / file)["a"]


def test_full_alone_is_no_format(braidfold, result, tmp_path):
    refused = braidfold("summarize", result, "-o", tmp_path / "x", "--export", "full", status=2)
    assert "needs a format" in refused.stderr


def test_the_report_tells_own_pairs_from_conserved_ones(result):
    page = (result / "report.html").read_text()
    own = len(dot_brackets(result / "full.dbn")["a"] - dot_brackets(result / "structures.dbn")["a"])
    assert f"and {own} of its own" in page and "This sequence's own pair" in page
