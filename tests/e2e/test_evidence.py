"""The test of conserved structure, the helices, and what a result says of itself."""
import random

import pytest
from Bio import SeqIO
from lxml import html
from result_checks import parse_brackets
from runs import ALIGNED, TINY, pairs, records, summary, table, write

SHORT = ("--samples", 8, "--runs", 2)


def fasta(rows):
    return "".join(f">s{k}\n{row}\n" for k, row in enumerate(rows))


def mutated(row, rate, generator):
    return "".join(generator.choice("ACGU") if generator.random() < rate else base for base in row)


@pytest.fixture(scope="module")
def trnas(examples):
    return fasta(str(record.seq) for record in list(SeqIO.parse(examples / "trna.fa", "fasta"))[:8])


@pytest.fixture
def sample(braidfold, tmp_path):
    def run(text, *options, folder="out", status=0):
        done = braidfold("sample", write(tmp_path, text), "-o", tmp_path / folder, *SHORT, *options,
                         status=status)
        return tmp_path / folder, done.stderr
    return run


def helices(folder):
    return table((folder / "helices.tsv").read_text())


def test_a_real_family_is_supported_and_its_helices_named(sample, trnas):
    folder, said = sample(trnas)
    assert said.startswith("Evidence: supported\n")
    assert summary(folder)["evidence"]["p_value"] <= 0.005
    assert "supported" in html.parse(folder / "report.html").xpath("string(//aside/h2)")
    rows = helices(folder)
    assert rows["name"] == ["P1", "P2", "P3", "P4"] and min(map(float, rows["p_value"])) <= 0.02
    assert int(rows["covarying_pairs"][0]) >= 4
    consensus = parse_brackets(records((folder / "consensus.sto").read_text())[0]["#=GC SS_cons"])
    for first, second in zip(rows["strand_5"], rows["strand_3"]):
        assert (int(first.split("-")[0]) - 1, int(second.split("-")[1]) - 1) in consensus


def test_a_family_without_structure_is_unsupported(sample):
    generator = random.Random(1)
    ancestor = "".join(generator.choices("ACGU", k=70))
    folder, _ = sample(fasta(mutated(ancestor, 0.2, generator) for _ in range(7)))
    assert summary(folder)["evidence"]["verdict"] == "unsupported"
    assert all(float(value) > 0.02 for value in helices(folder)["p_value"])


def test_near_copies_are_uninformative_however_well_they_fold(sample):
    hairpins = "GGGCGCUUCGGCGCCCAAGGCACGAAAGUGCCAA" * 2
    folder, said = sample(fasta(mutated(hairpins, 0.015, random.Random(k)) for k in range(6)))
    assert summary(folder)["evidence"]["verdict"] == "uninformative"
    assert "Add more distant homologues" in " ".join(said.split())


@pytest.mark.usefixtures("once")
def test_the_p_value_depends_on_the_seed_alone(sample):
    generator = random.Random(3)
    ancestor = "".join(generator.choices("ACGU", k=60))
    text = fasta(mutated(ancestor, 0.2, generator) for _ in range(5))
    first, again, other = (summary(sample(text, *options, folder=f"out{k}")[0])["evidence"]
                           for k, options in enumerate([(), ("--thin", 1, "--threads", 1),
                                                        ("--seed", 2)]))
    assert first == again and first["p_value"] != other["p_value"]


def test_a_reference_numbers_the_helices(braidfold, sample, trnas):
    folder, _ = sample(trnas.replace(">s3\n", ">s3\n" + "A" * 25), "--reference", "s3")
    assert helices(folder)["strand_5"][0] == "26-32"
    braidfold("summarize", folder, "-o", folder, "--reference", "s0")
    assert helices(folder)["strand_5"][0] == "1-7"
    assert "no sequence is named 'x'" in sample(trnas, "--reference", "x", folder="x", status=2)[1]


def test_every_warning_reaches_the_report_and_the_summary(braidfold, sample, trnas, tmp_path):
    profile = write(tmp_path, "1 -999\n", "empty.shape")
    folder, said = sample(trnas + ">stray\n" + "AUUAAUAUUUAAACAUAAUU" * 3 + "\n",
                          f"--shape=s0={profile}", "--reference", "stray")
    printed = [line.split("warning: ")[1] for line in said.splitlines() if "warning: " in line]
    assert len(printed) == 4
    braidfold("summarize", folder, "-o", tmp_path / "again")
    for result in (folder, tmp_path / "again"):
        assert summary(result)["warnings"] == printed
        page = html.parse(result / "report.html")
        assert page.xpath("//*[@class='warnings']/p/text()") == printed


def test_the_methods_name_all_that_shaped_the_result(sample, tmp_path):
    profile = write(tmp_path, "1 0.5\n", "b.dms")
    text = TINY.replace(">b", ".(((((....))))).. #FS\n>b").replace(">d", "x............... #S\n>d")
    folder, said = sample(text, f"--dms=b={profile}", f"--shape=d={profile},2,-1")
    assert "Structures are taken as known, not predicted, for a." in said
    methods = html.parse(folder / "report.html").xpath("string(//blockquote)")
    for part in ("taken as known for a", "constraints were given for c", "DMS reactivities of b",
                 "slope of 2 and an intercept of -1", "The braidfold authors", "shuffles"):
        assert part in methods


def test_our_own_predictions_are_a_start_and_no_knowledge(sample):
    first, _ = sample(TINY, folder="first")
    result = (first / "consensus.sto").read_text()
    again, said = sample(result)
    assert "not taken as known" in said and "given alignment will be changed" in said
    assert "structure" not in (again / "setup/constraints.txt").read_text()
    forced, said = sample(result, "--trust-row-structures", folder="forced")
    assert "taken as known, not predicted" in said and set(pairs(forced).values()) == {1}


def test_an_alignment_that_stays_is_not_said_to_change(sample):
    assert "will be changed" not in sample(ALIGNED, "--fix", "alignment")[1]
