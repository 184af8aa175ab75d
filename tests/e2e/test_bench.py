"""The benchmark's figures, on answers small enough to score by hand, and its experiments."""
import subprocess
import sys

import pytest
from made_up import CLOVERLEAF, TWO_HAIRPINS, family, fasta

REFERENCE = """# STOCKHOLM 1.0
a            GGAAGACCAC
b            GGA-GACCAC
#=GC SS_cons <<..A.>>.a
//
"""
UNALIGNED = """# STOCKHOLM 1.0
#=GF CC The rows are not aligned
a         GGAAGACCAC
#=GR a SS <<..A.>>.a
b         GGAGACCAC
#=GR b SS <<.A.>>.a
//
"""
# One aligned pair of nine is wrong, and sequence b lacks its knot.
ANSWER = """# STOCKHOLM 1.0
a            GGAAGACCAC
b            GG-AGACCAC
#=GR b SS    <<....>>..
#=GC SS_cons <<..A.>>.a
//
"""
PAIRS = "sequence\ti\tj\tprobability\na\t1\t8\t0.95\na\t1\t7\t0.25\na\t2\t8\t0.05\n"


@pytest.fixture
def bench(once, root, build, tmp_path):
    (tmp_path / "sets").mkdir()

    def run(experiment, *options):
        """The last table's rows, by their first cell."""
        printed = subprocess.check_output(
            [sys.executable, root / "scripts/bench", experiment, "out", "--sets", "sets",
             "--program", build / "braidfold", *options], cwd=tmp_path, text=True)
        header, _, *rows = ([cell.strip() for cell in line.strip("|").split("|")]
                            for line in printed.splitlines() if line.startswith("|"))
        return {row[0]: dict(zip(header[1:], row[1:])) for row in rows}
    return run


def test_figures_of_a_known_answer(bench, tmp_path):
    (tmp_path / "sets/one.sto").write_text(REFERENCE)
    result = tmp_path / "out/one"
    result.mkdir(parents=True)
    (result / "consensus.sto").write_text(ANSWER)
    (result / "pairs.tsv").write_text(PAIRS)
    (result / "summary.json").write_text('{"converged": true}')
    assert bench("score")["out"] == {
        "sets": "1", "failed": "0", "SPS": "0.889", "PPV": "0.889", "F1": "0.909",
        "pk_f1": "0.667", "ece": "0.150", "converged": "100%"}
    assert "ece 0.150" in (tmp_path / "out/reliability.svg").read_text()

    (tmp_path / "sets/unanswered.sto").write_text(REFERENCE)
    figures = bench("score")["out"]
    assert (figures["failed"], figures["SPS"], figures["converged"]) == ("1", "0.444", "50%")


def test_a_reference_of_unaligned_rows_scores_pairs_alone(bench, tmp_path):
    (tmp_path / "sets/one.sto").write_text(UNALIGNED)
    (tmp_path / "out").mkdir()
    (tmp_path / "out/one.sto").write_text(ANSWER)
    assert bench("score")["out"] == {"sets": "1", "failed": "0", "F1": "0.909", "pk_f1": "0.667"}


def test_experiments_run_on_a_simulated_set(bench, braidfold, tmp_path):
    braidfold("simulate", "--sequences", 3, "--length", 40, "-o", tmp_path / "sets/one")
    short = "--options=--samples 8 --runs 2"
    (tmp_path / "sets/one.shape").write_text("1 0.3\n")
    for experiment in ("accuracy", "known", "shape"):
        rows = bench(experiment, short)
        assert len(rows) == 2
        assert all(row["failed"] == "0" and float(row["SPS"]) > 0.5 for row in rows.values())


def test_a_settled_part_repeats_unless_its_result_differs(bench, braidfold, build, tmp_path):
    braidfold("simulate", "--sequences", 4, "--length", 30, "-o", tmp_path / "sets/one")
    rows = bench("repeats")
    for part in ("structure", "alignment", "tree", "traces"):
        assert rows[f"sample: {part}"] == {"jobs": "2", "settled": "2", "repeated": "2"}
    (tmp_path / "out/sample-2/one/pairs.tsv").write_text(PAIRS)
    assert bench("repeats")["sample: structure"]["repeated"] == "0"
    rows = bench("speed", "--earlier", build / "braidfold")
    assert [row["sets"] for row in rows.values()] == ["1", "1", "1"]
    assert rows["earlier"]["ratio"] == rows["earlier"]["median ratio"] == "1.00"


def test_the_same_job_is_timed_on_one_thread_and_on_two(bench, braidfold, tmp_path):
    braidfold("simulate", "--sequences", 4, "--length", 30, "-o", tmp_path / "sets/one")
    rows = bench("threads")
    assert list(rows) == ["1", "2"] and rows["1"]["speed-up"] == "1.00"
    one, two = (tmp_path / f"out/threads-{count}/run-1.log" for count in rows)
    assert one.read_bytes() == two.read_bytes()


def test_verdicts_are_counted_for_each_kind_of_input(bench, tmp_path):
    (tmp_path / "sets/copies").mkdir()
    (tmp_path / "sets/copies/one.fa").write_text(">a\nGGGGAAAACCCC\n>b\nGGGGAAAACCCC\n")
    rows = bench("evidence", "--every", "300")
    assert rows["copies"]["uninformative"] == "100.0%" and rows["simulated"]["sets"] == "1"
    assert rows["lopsided"]["sets"] == rows["copies-exchanged"]["sets"] == "1"
    assert "simulated" in (tmp_path / "out/p-values.svg").read_text()


def test_significant_pairs_are_scored_in_the_first_sequence(bench, braidfold, tmp_path):
    braidfold("simulate", "--sequences", 100, "--length", 40, "--indel-rate", 0, "--force",
              "--edge-length", 0.1, "--seed", 1, "-o", tmp_path / "sets/one")
    row = bench("covariation")["all"]
    assert float(row["found"][:-1]) >= 50 and float(row["right"][:-1]) >= 85


def test_a_higher_gap_factor_finds_fewer_matches(bench, braidfold, tmp_path):
    braidfold("simulate", "--sequences", 4, "--length", 60, "--indel-rate", 0.5,
              "-o", tmp_path / "sets/one")
    rows = bench("gaps", "--job", "align")
    found = [float(row["SPS"]) for row in rows.values()]
    assert found == sorted(found, reverse=True) and found[0] > found[-1]
    assert all(label in (tmp_path / "out/gap-factor.svg").read_text() for label in rows)


def test_strangers_depth_and_order_are_measured(bench, tmp_path):
    """The reference claims one row of the second family, which is then a member that was lost."""
    own, others = family(CLOVERLEAF, 4), family(TWO_HAIRPINS[:73], 3, "x", seed=2)
    claimed = "".join(f"{name} {row}\n" for name, row in (own | {"x0": others["x0"]}).items())
    for folder in ("sets/mixed", "sets"):
        (tmp_path / folder).mkdir(exist_ok=True)
        (tmp_path / folder / "one.fa").write_text(fasta(own | others))
        (tmp_path / folder / "one.sto").write_text(
            f"# STOCKHOLM 1.0\n{claimed}#=GC SS_cons {CLOVERLEAF}\n//\n")
    (tmp_path / "sets/unread.sto").write_text("")
    short = ("--options=--samples 4 --runs 2", "--only", "one")
    mixed = bench("messy", *short)["mixed"]
    assert [mixed[key] for key in ("members kept", "strangers kept", "second family named")] == [
        "80.0%", "0.0%", "100%"]
    rows = bench("order", *short)
    assert rows["shuffle"]["pair probabilities"] == "0.000" != rows["seed"]["pair probabilities"]
    for experiment, count in (("depth", 8), ("shuffles", 5)):
        assert [row["failed"] for row in bench(experiment, *short).values()] == count * ["0"]
