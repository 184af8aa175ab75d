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


def test_a_crowd_of_near_copies_is_no_more_informative(sample):
    hairpins = "GGGCGCUUCGGCGCCCAAGGCACGAAAGUGCCAA"
    text = fasta(mutated(hairpins, 0.012, random.Random(k)) for k in range(80))
    folder, _ = sample(text, "--representatives", 3)
    assert summary(folder)["evidence"]["verdict"] == "uninformative"


@pytest.mark.parametrize("unit", ["AU", "CUG"])
def test_a_tandem_repeat_is_no_support(sample, unit):
    folder, _ = sample(fasta(mutated((unit * 30)[:54], 0.1, random.Random(k)) for k in range(6)),
                       "--fix", "alignment")
    found = summary(folder)["evidence"]
    assert found["verdict"] == "uninformative" and "low complexity" in found["text"]


def test_unrelated_sequences_are_not_said_to_vary_too_little(sample):
    folder, _ = sample(fasta("".join(random.Random(k).choices("ACGU", k=60)) for k in range(2)))
    text = summary(folder)["evidence"]["text"]
    assert "do not look related" in text and "too little" not in text


def test_one_sequence_has_no_homologue_however_well_it_folds(sample):
    folder, _ = sample(fasta(["GGGCGCUUCGGCGCCCAAGGCACGAAAGUGCCAA"]))
    found = summary(folder)["evidence"]
    assert (found["verdict"], found["p_value"]) == ("uninformative", 1)
    assert "no homologue" in found["text"] and set(helices(folder)["p_value"]) <= {"1"}


HELIX = {(3 + k, 24 - k) for k in range(6)}
CONTACT, CONSTANT, WRONG = (27, 34), (2, 25), (29, 38)


def deep_rows():
    """120 rows with HELIX, closed by the CONSTANT pair, and a CONTACT between two like bases."""
    generator = random.Random(1)
    rows = ["AGGACUGCAUUCGAAAUAGCAGUCCAAUCAGUAAGCAUAC"]
    while len(rows) < 120:
        row = ["", *mutated(generator.choice(rows), 0.15, generator)]
        for i, j in HELIX:
            row[j] = row[i].translate(str.maketrans("ACGU", "UGCA"))
        row[CONTACT[1]], row[CONSTANT[0]], row[CONSTANT[1]] = row[CONTACT[0]], "G", "C"
        rows.append("".join(row))
    return rows[1:]


def curated(rows):
    """The curator has the constant pair and the helix but for its innermost pair, and a mistake."""
    marks = ["."] * len(rows[0])
    for i, j in HELIX - {max(HELIX)} | {CONSTANT, WRONG}:
        marks[i - 1], marks[j - 1] = "<", ">"
    lines = [f"s{k} {row}" for k, row in enumerate(rows)]
    return "\n".join(["# STOCKHOLM 1.0", *lines, "#=GC SS_cons " + "".join(marks), "//", ""])


def covariation(folder):
    columns = table((folder / "covariation.tsv").read_text())
    assert list(columns)[:6] == ["i", "j", "e_value", "probability", "given", "reported"]
    rows = (dict(zip(columns, row)) for row in zip(*columns.values()))
    return {(int(row["i"]), int(row["j"])): row for row in rows}


@pytest.mark.parametrize("fixed", [("--fix", "alignment"), ()])
def test_a_curator_s_structure_is_judged_pair_by_pair(braidfold, sample, tmp_path, fixed):
    folder, said = sample(curated(deep_rows()), *fixed, "--representatives", 5, "--reference", "s0")
    found = covariation(folder)
    facts = {pair: (row["given"], row["reported"], row["verdict"]) for pair, row in found.items()}
    assert facts[min(HELIX)] == ("yes", "yes", "supported")
    assert facts[max(HELIX)] == ("no", "yes", "supported")
    assert facts[CONSTANT] == ("yes", "yes", "uninformative")
    assert facts[WRONG] == ("yes", "no", "unsupported")
    assert facts[CONTACT] == ("no", "no", "supported") and found[CONTACT]["can_pair"] == "0"
    assert {pair for pair in found if float(found[pair]["e_value"]) <= 0.05} == HELIX | {CONTACT}
    assert helices(folder)["covarying_pairs"][0] == "6"
    assert float(helices(folder)["p_value"][0]) < 1e-4

    words = " ".join(said.split())
    assert "6 kept and 1 rejected" in words and ("only in part" in words) == bool(fixed)
    listed = {"Rejected": WRONG, "Added": max(HELIX), "Significant, but": CONTACT}
    for heading, (i, j) in listed.items():
        assert f" {i}:{j} " in said.split("\n" + heading)[1].split("\n\n")[0]
    page = html.parse(folder / "report.html")
    cells = [row.xpath("td/text()") for row in page.xpath("//*[@id='covariation']//tr[td]")]
    assert cells[0][:3] == ["rejected", "29", "38"] and len(cells) == len(found)
    assert len(page.xpath("//*[@id='covariation']//td[@class='significant']")) == len(HELIX) + 1
    figure = (folder / "figures/consensus.svg").read_text()
    assert "E ≤ 0.05" in figure and figure.count("#b4e2a8") == len(HELIX) + 1  # with the key's

    braidfold("summarize", folder, "-o", tmp_path / "again", "--reference", "s0")
    assert covariation(tmp_path / "again") == found


@pytest.mark.usefixtures("once")
def test_the_order_of_the_input_changes_no_evidence(sample):
    header, first, *rest, structure, end, _ = curated(deep_rows()).split("\n")
    one, other = (sample("\n".join([header, first, *rows, structure, end, ""]),
                         "--fix", "alignment", "--representatives", 3, folder=name)[0]
                  for name, rows in {"one": rest, "other": rest[::-1]}.items())
    assert summary(one)["evidence"] == summary(other)["evidence"]
    assert covariation(one) == covariation(other)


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
