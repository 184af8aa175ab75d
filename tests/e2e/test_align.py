"""braidfold align, as a user runs it."""
import itertools
import random

import pytest

HAIRPINS = ">a\nGGGGCAAAAGCCCCAUAAAAAU\n{}>b\nGGAGCAAAAGCUCCAUAAAAAU\n>c\nGGCGCAAAGCGCCAUAAAAAU\n"


def fasta(sequences):
    return "".join(f">s{k}\n{letters}\n" for k, letters in enumerate(sequences))


def parse(stockholm):
    """The rows, and the annotation lines by their name or tag."""
    rows, notes = {}, {}
    for words in map(str.split, stockholm.splitlines()):
        if len(words) == 2:
            rows[words[0]] = words[1]
        elif words and words[0] in ("#=GR", "#=GC"):
            notes[words[1]] = words[-1]
    return rows, notes


def own_structure(stockholm, name):
    rows, notes = parse(stockholm)
    return "".join(mark for letter, mark in zip(rows[name], notes[name]) if letter != "-")


def aligned_pairs(stockholm):
    rows = parse(stockholm)[0].values()
    return sum("-" not in site for two in itertools.combinations(rows, 2) for site in zip(*two))


@pytest.fixture(scope="module")
def hdv(examples):
    records = (examples / "hdv.fa").read_text().split(">")[1:7]
    return ["".join(record.splitlines()[1:]).replace("T", "U") for record in records]


def test_prints_annotated_stockholm_whatever_the_threads(braidfold, hdv):
    done = braidfold("align", "-", "--threads", 1, input=fasta(hdv))
    rows, notes = parse(done.stdout)
    assert done.stderr == ""
    assert [row.replace("-", "") for row in rows.values()] == hdv
    assert set(notes) == set(rows) | {"SS_cons", "seq_cons", "RF"}
    assert notes["SS_cons"].count("<") >= 12
    again = braidfold("align", "-", "--threads", 2, input=fasta(hdv))
    assert again.stdout == done.stdout


def test_gap_factor_leaves_random_sequences_unaligned(braidfold):
    rng = random.Random(1)
    text = fasta("".join(rng.choices("ACGU", k=80)) for _ in range(5))
    runs = [braidfold("align", "-", "--gap-factor", factor, input=text) for factor in (0, 1, 4)]
    shares = [aligned_pairs(done.stdout) / 800 for done in runs]
    assert shares[0] > 0.7 and 0.08 > shares[1] >= shares[2]


def test_a_higher_gap_factor_keeps_fewer_matches(braidfold, examples):
    counts = [aligned_pairs(braidfold("align", examples / "trna.fa", "--gap-factor", factor).stdout)
              for factor in (0, 1, 4)]
    assert counts[0] > counts[1] > counts[2] > counts[0] / 4


def test_warns_of_a_reversed_and_an_unrelated_sequence(braidfold, hdv):
    backwards = hdv[0][::-1].translate(str.maketrans("ACGU", "UGCA"))
    unrelated = "".join(random.Random(1).choices("ACGU", k=80))
    warnings = braidfold("align", "-", input=fasta([*hdv, backwards, unrelated])).stderr
    first, second = warnings.splitlines()
    assert "'s6'" in first and "reverse complement" in first
    assert "'s7'" in second and "unrelated" in second


def test_names_only_the_first_of_many_outliers(braidfold, hdv):
    rng = random.Random(1)
    noise = ["".join(rng.choices("ACGU", k=90)) for _ in range(13)]
    assert "no two of the sequences" in braidfold("align", "-", input=fasta(noise[:4])).stderr
    warnings = braidfold("align", "-", input=fasta([*hdv, *noise])).stderr.splitlines()
    assert len(warnings) == 11 and "in all, 13 sequences" in warnings[-1]


def test_a_known_structure_is_reported_and_draws_the_others(braidfold):
    known = "..............((....))"
    done = braidfold("align", "-", input=HAIRPINS.format(known + " #FS\n"))
    assert own_structure(done.stdout, "a") == "..............<<....>>"
    assert own_structure(done.stdout, "b").endswith("<<....>>")


def test_constraints_hold(braidfold):
    done = braidfold("align", "-", input=HAIRPINS.format("x..............|...... #S\n"))
    structure = own_structure(done.stdout, "a")
    assert structure[0] == "." and structure[2] == "<" and structure[15] != "."


def test_reactive_bases_are_left_unpaired(braidfold, tmp_path):
    reactivities = tmp_path / "shape.txt"
    reactivities.write_text("".join(f"{i} 3\n" for i in range(1, 15)))
    shapes = [word for name in "abc" for word in ("--shape", f"{name}={reactivities}")]
    assert "<<<<" in braidfold("align", "-", input=HAIRPINS.format("")).stdout
    assert "<<<<" not in braidfold("align", "-", *shapes, input=HAIRPINS.format("")).stdout


def test_says_that_a_consensus_structure_is_not_used(braidfold):
    text = "# STOCKHOLM 1.0\na GGGAAAACCC\nb GGGAAAACCC\n#=GC SS_cons <<<....>>>\n//\n"
    assert "does not use the consensus structure" in braidfold("align", "-", input=text).stderr
