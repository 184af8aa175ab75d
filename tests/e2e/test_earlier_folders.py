"""Folders of the releases, and of other earlier models.

Each tests/data/run-COMMIT-* was written by that release, with the command in its options.json; its
larger figures and exports are left out. Its pairs.tsv is also what 0348fe0's summarize gives.
"""
import json
import shutil

import pytest
from runs import ALIGNED, change_weights, contents, records, summary, table, trace, write

STORED = {"8adff1c-simulfold": "simulfold", "8adff1c-trained": "trained",
          "0348fe0-trained": "trained", "0348fe0-fixed": "mine"}


@pytest.fixture
def stored(root, tmp_path):
    return lambda name: shutil.copytree(root / f"tests/data/run-{name}", tmp_path / "old")


def files(folder):
    return {str(path.relative_to(folder)): path.read_bytes()
            for path in folder.rglob("*") if path.is_file() and path.suffix != ".shape"
            and not str(path.relative_to(folder)).startswith(".")}


@pytest.mark.parametrize("name", STORED)
def test_summarize_gives_the_pairs_that_the_release_gave(braidfold, stored, tmp_path, name):
    folder, again = stored(name), tmp_path / "again"
    before = contents(folder)
    braidfold("summarize", folder, "-o", again)
    assert (again / "pairs.tsv").read_bytes() == (folder / "pairs.tsv").read_bytes()
    assert contents(folder) == before
    for field in ("model", "seed", "samples", "acceptance", "swaps"):
        assert summary(again)[field] == summary(folder)[field]


@pytest.mark.parametrize("name", STORED)
def test_resume_keeps_the_result_whole_and_restarts_once(braidfold, stored, tmp_path, name):
    folder = stored(name)
    before = files(folder)
    said = braidfold("sample", "--resume", "-o", folder, "--quiet").stderr
    assert "earlier model" in said and f"{folder}/earlier-1" in said
    assert files(folder / "earlier-1") == before
    assert (summary(folder)["model"], summary(folder)["samples"]) == (STORED[name], 4)
    scored = braidfold("score", folder / "run-1.sto")
    assert scored.stderr == ""
    for column, values in table(scored.stdout).items():
        assert list(map(float, values)) == pytest.approx(trace(folder)[column], abs=1e-3)

    restarted = (folder / "run-1.sto").read_text()
    assert "earlier" not in braidfold("sample", "--resume", "-o", folder, "--samples", 6,
                                      "--quiet").stderr
    assert (folder / "run-1.sto").read_text().startswith(restarted)
    assert len(trace(folder)["state"]) == 6 and not (folder / "earlier-2").exists()


def test_a_screening_of_the_first_format_holds_until_the_runs_restart(braidfold, stored, tmp_path):
    """That job had flanks, a near copy and an outlier."""
    folder = stored("0348fe0-trained")
    before = table((folder / "sequences.tsv").read_text())
    braidfold("summarize", folder, "-o", tmp_path / "again")
    after = table((tmp_path / "again/sequences.tsv").read_text())
    assert [after[key] for key in ("role", "from", "to")] == [
        before[key] for key in ("role", "from", "to")]
    assert after["sampled"] == 5 * ["yes"] + ["no"] and after["weight"][0] == after["weight"][4]
    braidfold("sample", "--resume", "-o", folder)
    for path, version in ((folder / "earlier-1", 1), (folder, 2)):
        assert (path / "setup/screening.txt").read_text().startswith(
            f"braidfold screening {version}\n")


def test_a_built_in_model_gives_way_to_todays(braidfold, stored, tmp_path):
    folder = stored("8adff1c-trained")
    braidfold("sample", "--resume", "-o", folder, "--samples", 1)
    braidfold("sample", write(tmp_path), "-o", tmp_path / "new", "--samples", 1, "--runs", 1)
    assert files(folder / "setup")["prior.xml"] == files(tmp_path / "new/setup")["prior.xml"]


def test_pseudo_energies_become_the_reactivities_that_gave_them(braidfold, stored):
    folder = stored("8adff1c-trained")
    braidfold("sample", "--resume", "-o", folder, "--samples", 1)
    line = (folder / "setup/constraints.txt").read_text().splitlines()[2].split()
    assert line[:3] == ["SHAPE", "1.8", "-0.6"]
    given = dict(row.split() for row in (folder / "a.shape").read_text().splitlines())
    found = {str(k): float(value) for k, value in enumerate(line[3:], 1) if value != "nan"}
    assert found == pytest.approx({k: float(value) for k, value in given.items()})


def test_the_command_that_began_a_job_restarts_it(braidfold, stored, tmp_path):
    folder = stored("8adff1c-trained")
    source = shutil.copy(folder / "setup/sequences.fa", tmp_path)
    before, shape = files(folder), f"--shape=a={folder}/a.shape"
    for options, named in [((source,), "constraints"), ((source, shape, "--seed", 2), "--seed"),
                           ((source, shape, "--model", "simulfold"), "--model"),
                           ((write(tmp_path), ), "sequences"),
                           ((folder / "setup/sequences.fa", shape), "is an input")]:
        assert named in braidfold("sample", *options, "--resume", "-o", folder, status=1).stderr
        assert files(folder) == before
    for _ in range(2):
        braidfold("sample", source, shape, "--model", "trained", "--resume", "-o", folder)
    assert files(folder / "earlier-1") == before and not (folder / "earlier-2").exists()


def test_a_fixed_tree_stays_fixed(braidfold, stored):
    folder = stored("0348fe0-fixed")
    braidfold("sample", "--resume", "-o", folder)
    trees = {record["#=GF NH"] for path in (folder, folder / "earlier-1")
             for record in records((path / "run-1.sto").read_text())}
    assert len(trees) == 1 and summary(folder)["fixed"] == ["topology", "lengths"]


def test_samples_of_two_models_are_not_pooled(braidfold, stored, tmp_path):
    folder, new = stored("0348fe0-fixed"), tmp_path / "new"
    braidfold("sample", write(tmp_path, ALIGNED), "--model", folder / "setup/prior.xml", "--fix",
              "tree", "--seed", 2, "--samples", 1, "--runs", 1, "-o", new)
    assert "model" in braidfold("summarize", folder, new, "-o", tmp_path / "out", status=1).stderr


@pytest.mark.parametrize("command", ["summarize", "sample"])
def test_a_result_without_a_manifest_is_kept_when_it_is_replaced(braidfold, stored, tmp_path,
                                                                 command):
    folder = stored("0348fe0-fixed")
    with open(folder / "consensus.sto", "a") as file:
        file.write("# curated\n")
    before = files(folder)
    words = (folder,) if command == "summarize" else (write(tmp_path), "--samples", 1, "--force")
    for _ in range(2):
        braidfold(command, *words, "-o", folder)
    assert files(folder / "earlier-1") == before and not (folder / "earlier-2").exists()


def test_a_foreign_file_in_a_result_without_a_manifest_stays(braidfold, stored, tmp_path):
    folder = stored("0348fe0-fixed")
    write(folder, "<html>mine</html>", "report.html")
    before = contents(folder)
    for words in (("sample", "--resume"), ("sample", write(tmp_path), "--force"),
                  ("summarize", folder)):
        assert "report.html: braidfold did not" in braidfold(*words, "-o", folder, status=1).stderr
    assert contents(folder) == before


@pytest.fixture
def still_job(braidfold, root, tmp_path):
    """A job, and a prior file of its model's name under which only edge lengths move."""
    moves = (root / "priors/simulfold.xml").read_text()
    still = "".join(line for line in moves.splitlines(True)
                    if "<move " not in line or "tree_scale" in line)
    folder = tmp_path / "out"
    braidfold("sample", write(tmp_path), "-o", folder, "--model", "simulfold", "--samples", 9,
              "--runs", 2, "--chains", 1)
    return folder, write(tmp_path, still, "still.xml")


def change_code(folder):
    """As if the same prior file had been scored otherwise."""
    path = folder / "run-2.log"
    header, first, *rest = path.read_text().splitlines(True)
    number, posterior, others = first.split("\t", 2)
    other = f"{float(posterior) + 0.1:.{len(posterior.split('.')[1])}f}".ljust(len(posterior), "0")
    path.write_text("".join([header, f"{number}\t{other}\t{others}", *rest]))


@pytest.mark.parametrize("change", [change_weights, change_code])
def test_any_change_of_the_model_restarts_from_the_last_states(braidfold, still_job, change):
    folder, still = still_job
    change(folder)
    write(folder, "mine", "earlier-1")
    before = files(folder)
    assert "earlier model" in braidfold("sample", "--resume", "-o", folder, "--model",
                                        still if change is change_weights else "simulfold").stderr
    assert files(folder / "earlier-2") | {"earlier-1": b"mine"} == before
    assert (folder / "earlier-1").read_text() == "mine"
    for run in ("run-1.sto", "run-2.sto") if change is change_weights else ():
        last = records((folder / "earlier-2" / run).read_text())[-1]
        first = records((folder / run).read_text())[0]
        assert [first[key] for key in (*"abcd", "#=GC SS_cons")] == [
            last[key] for key in (*"abcd", "#=GC SS_cons")]


def test_a_prior_file_under_a_built_in_name_is_no_earlier_model(braidfold, still_job, tmp_path):
    folder = tmp_path / "own"
    braidfold("sample", write(tmp_path), "-o", folder, "--model", still_job[1], "--samples", 2)
    assert not json.loads((folder / "setup/options.json").read_text())["built_in"]
    braidfold("sample", "--resume", "-o", folder, "--samples", 3)
    assert not (folder / "earlier-1").exists()
