"""One sequence as the whole input."""
import pytest
from runs import pairs, records, summary, table, trace, write

HAIRPIN = ">mine\nAGGCGCUUCGGCGCCAU\n"
STEM = ".(((((....)))))."
SHORT = ("--samples", 20, "--runs", 2, "--quiet")


def structure(path):
    return path.read_text().splitlines()[2]


@pytest.fixture(scope="module")
def alone(braidfold, tmp_path_factory):
    folder = tmp_path_factory.mktemp("alone")
    braidfold("sample", write(folder, HAIRPIN), "-o", folder / "out", "--export", "all")
    return folder / "out"


def test_it_settles_and_says_that_no_homologue_speaks(alone):
    found = summary(alone)
    assert found["converged"] and found["verdict"].endswith("agree on the structure.")
    assert found["evidence"]["verdict"] == "uninformative"
    assert "no homologue" in found["evidence"]["text"] and found["warnings"] == []
    assert structure(alone / "full.dbn").startswith(STEM)
    assert records((alone / "consensus.sto").read_text())[0]["#=GC RF"] == "x" * 17
    assert (alone / "consensus.nwk").read_text() == "(mine:0);\n"


def test_its_samples_can_be_scored_and_summarised(braidfold, alone, tmp_path):
    scores = table(braidfold("score", alone / "run-1.sto").stdout)
    assert list(map(float, scores["posterior"])) == pytest.approx(trace(alone)["posterior"])
    braidfold("summarize", alone, "-o", tmp_path / "again")
    assert pairs(tmp_path / "again") == pairs(alone)


@pytest.mark.parametrize("model", ["trained", "simulfold"])
def test_resuming_changes_nothing(braidfold, tmp_path, model):
    options = (write(tmp_path, HAIRPIN), "--model", model, "--runs", 2, "--quiet")
    braidfold("sample", *options, "-o", tmp_path / "whole", "--samples", 12)
    braidfold("sample", *options, "-o", tmp_path / "parts", "--samples", 5)
    braidfold("sample", *options, "-o", tmp_path / "parts", "--samples", 12, "--resume")
    for name in ("run-1.sto", "run-2.log", "pairs.tsv"):
        assert (tmp_path / "parts" / name).read_text() == (tmp_path / "whole" / name).read_text()


@pytest.mark.parametrize("command", ["align", "anneal"])
def test_the_quick_commands_fold_it(braidfold, command):
    found, = records(braidfold(command, "-", input=HAIRPIN).stdout)
    assert "<<<<....>>>>" in found["#=GC SS_cons"]


def test_reactivities_choose_between_two_folds(braidfold, tmp_path):
    """The middle strand can pair with either of the others."""
    strands = ["GCAGUCC", "GGACUGC", "GCAGUCC"]
    path = write(tmp_path, f">mine\n{'AAAA'.join(strands)}\n")
    for free, wanted in ((0, "." * 11 + "(" * 7), (2, "(" * 7 + "....)))")):
        values = ["1.2 " * 7 if k == free else "0.05 " * 7 for k in range(3)]
        profile = write(tmp_path, "1 1 1 1 ".join(values) + "\n", "shape")
        braidfold("sample", path, "-o", tmp_path / str(free), "--shape", f"mine={profile}", *SHORT)
        assert structure(tmp_path / str(free) / "full.dbn").startswith(wanted)


def test_a_pseudoknot_is_found(braidfold, tmp_path):
    letters = "AAGGCGCCAAGCUCGGAGGCGCCAAAUAAACCGAGCAA"
    wanted = "..((((((..[[[[[[.))))))..."
    profile = write(tmp_path, " ".join("1" if base == "A" else "0" for base in letters), "shape")
    braidfold("sample", write(tmp_path, f">knot\n{letters}\n"), "-o", tmp_path / "out", "--shape",
              f"knot={profile}", "--quiet")
    swapped = wanted.translate(str.maketrans("()[", "[]("))
    assert structure(tmp_path / "out/full.dbn").startswith((wanted, swapped))


def test_a_model_can_be_trained_on_single_sequences(braidfold, tmp_path):
    (tmp_path / "sets").mkdir()
    write(tmp_path / "sets", f"# STOCKHOLM 1.0\na {HAIRPIN.split()[1]}\n#=GC SS_cons {STEM}.\n//\n",
          "a.sto")
    braidfold("train", "sets", "-o", "mine.xml", "--contrast", 1, "--sharpen", 1, "--calibrate", 1,
              cwd=tmp_path)
    braidfold("anneal", "-", "--model", "mine.xml", input=HAIRPIN, cwd=tmp_path)
