"""braidfold compare, on files small enough to score by eye."""
import math

import pytest

import runs

REFERENCE = """\
# STOCKHOLM 1.0
a            GGAGAACCAAAC
b            GAAG-ACCAAAC
#=GC SS_cons <<.A..>>...a
//
"""

# The rows in another order, a further one, and b with a structure of its own.
PREDICTION = """\
# STOCKHOLM 1.0
b            GAAGA-CCAAAC
#=GR b SS    <......>....
extra        GAAGAACCAAAC
a            GGAGAACCAAAC
#=GC SS_cons <<.A..>a...>
//
"""


def compare(braidfold, folder, reference, prediction, status=0):
    return braidfold("compare", runs.write(folder, reference, "reference"),
                     runs.write(folder, prediction, "prediction"), status=status)


def figures(done):
    return {name: values[0] for name, values in runs.table(done.stdout).items()}


def test_figures(braidfold, tmp_path):
    found = figures(compare(braidfold, tmp_path, REFERENCE, PREDICTION))
    # Of 5 true pairs (b's A-C does not count) and 4 predicted, 2 agree, among 66 + 55 possible.
    tp, fp, fn, tn = 2, 2, 3, 121 - 7
    assert {name: float(value) for name, value in found.items()} == pytest.approx({
        "sps": 10 / 11, "ppv": 10 / 11, "sensitivity": 2 / 5, "precision": 2 / 4, "f1": 4 / 9,
        "mcc": (tp * tn - fp * fn) / math.sqrt((tp + fp) * (tp + fn) * (tn + fp) * (tn + fn)),
        "pk_f1": 2 / 7}, abs=1e-4)


def test_a_result_folder_stands_for_its_consensus(braidfold, tmp_path):
    done = braidfold("compare", runs.write(tmp_path, REFERENCE, "consensus.sto"), tmp_path)
    assert set(figures(done).values()) == {"1.0000"}


def test_what_a_file_lacks_is_not_scored(braidfold, tmp_path):
    found = figures(compare(braidfold, tmp_path, REFERENCE, ">a\nGGAGAACCAAAC\n>b\nGAAG-ACCAAAC\n"))
    assert (found["sps"], found["f1"]) == ("1.0000", "NA")
    found = figures(compare(braidfold, tmp_path, REFERENCE,
                            ">a\nGGAGAACCAAAC\n((.[..))...]\n>b\nGAAGACCAAAC\n(..[..)...]\n"))
    assert (found["sps"], found["f1"]) == ("NA", "1.0000")


@pytest.mark.parametrize("prediction, cause", [
    (">a\nGGAGAACCAAAC\n>c\nGAAG-ACCAAAC\n", "'b' is missing"),
    (">a\nGGAGAACCAAAC\n>b\nUAAG-ACCAAAC\n", "'b' has other letters"),
    (">a\nGGAGAACCAAAC\n>b\nGAAGACCAAAC\n", "nothing to compare"),
])
def test_files_that_do_not_match_are_refused(braidfold, tmp_path, prediction, cause):
    assert cause in compare(braidfold, tmp_path, REFERENCE, prediction, status=1).stderr


def test_a_hundred_thousand_rows_are_matched_by_name(braidfold, tmp_path):
    rows = [f"s{k} {'GGA-AACC' if k % 2 else 'GG-AAACC'}\n" for k in range(100000)]
    texts = ["# STOCKHOLM 1.0\n" + "".join(order) + "#=GC SS_cons <<....>>\n//\n"
             for order in (rows, reversed(rows))]
    found = figures(compare(braidfold, tmp_path, *texts))
    assert [float(found[name]) for name in ("sps", "ppv", "f1")] == [1, 1, 1]
