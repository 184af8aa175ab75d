"""No command replaces or removes an input, or a file that braidfold did not write."""
import os
import shutil
import subprocess
import sys

import pytest
from runs import ALIGNED, TINY, assert_same, contents, write

JOB = ("--samples", 3, "--runs", 2, "--quiet")
MINE = "mine\n"


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    return write(tmp_path_factory.mktemp("input"))


@pytest.fixture(scope="module")
def result(braidfold, source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("result")
    braidfold("sample", source, "-o", folder, *JOB, "--export", "all")
    return folder


@pytest.fixture
def copy(result, tmp_path):
    return shutil.copytree(result, tmp_path / "copy")


def names_in(folder):
    """But the lock, into which nothing is written."""
    return [name for name in contents(folder) if name != ".lock"]


def plant(folder, name, text=MINE):
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    return write(folder, text, name)


def test_a_folder_full_of_foreign_files_is_left_as_it_is(braidfold, source, result, tmp_path):
    folder = tmp_path / "mine"
    for name in [*contents(result), "x.fa", "x.sto", "x.nwk", "x.xml"]:
        plant(folder, name), plant(folder, name + ".tmp")
    before = contents(folder)
    for words in (("sample", source, *JOB), ("sample", source, *JOB, "--force"),
                  ("sample", source, *JOB, "--resume"), ("summarize", result),
                  ("summarize", result, "--force")):
        braidfold(*words, "-o", folder, status=1)
    braidfold("simulate", "-o", folder / "x", "--force", status=1)
    assert "x.xml: braidfold did not" in braidfold("train", tmp_path, "-o", folder / "x.xml",
                                                   "--force", status=1).stderr
    assert contents(folder) == before


def test_each_foreign_file_is_refused_by_name(braidfold, source, result, copy, tmp_path):
    """Alone in a folder, and in the place of a result's own file."""
    names = names_in(result)
    assert len(names) > 45
    for number, name in enumerate(names):
        alone = tmp_path / str(number)
        for folder in (alone, copy):
            plant(folder, name)
            done = braidfold("sample", source, "-o", folder, *JOB, "--force", status=1)
            assert f"{folder}/{name}: " in done.stderr
        assert contents(alone) == {name: MINE.encode()} and (copy / name).read_text() == MINE
        shutil.copy(result / name, copy / name)


def test_other_names_are_left_alone(braidfold, source, copy, result):
    others = [name + ending for name in names_in(result) for ending in (".tmp", ".tmp1", ".thin4")]
    others += ["figures/mine.svg", "export/notes.ct", "setup/notes", "run-a.log", "earlier-1/x"]
    for name in others:
        plant(copy, name)
    braidfold("sample", source, "-o", copy, *JOB, "--force")
    braidfold("sample", "--resume", "-o", copy, "--samples", 4)
    braidfold("summarize", copy, "-o", copy)
    assert {(copy / name).read_text() for name in others} == {MINE}


@pytest.mark.parametrize("name", ["run-3.trees", "export/9-mine.ct"])
def test_a_lookalike_beside_a_result_is_not_cleared(braidfold, source, copy, name):
    plant(copy, name, (copy / ("run-1.trees" if "run" in name else "export/1-a.ct")).read_text())
    assert name in braidfold("sample", source, "-o", copy, *JOB, "--force", status=1).stderr


def test_an_edited_result_file_is_the_users(braidfold, source, copy):
    plant(copy, "consensus.sto", (copy / "consensus.sto").read_text().replace("<", ".", 1))
    before = contents(copy)
    for words in (("summarize", copy), ("sample", "--resume"), ("sample", source, "--force")):
        assert "consensus.sto" in braidfold(*words, "-o", copy, status=1).stderr
    assert contents(copy) == before
    (copy / "consensus.sto").rename(copy / "curated.sto")
    braidfold("summarize", copy, "-o", copy)


@pytest.mark.parametrize("name", ["export", "pairs.tsv", "run-1.log", "checkpoint"])
def test_links_are_the_users(braidfold, source, copy, tmp_path, name):
    (copy / name).rename(tmp_path / "elsewhere")
    (copy / name).symlink_to(tmp_path / "elsewhere")
    before = contents(tmp_path)
    assert name in braidfold("sample", source, "-o", copy, *JOB, "--force", status=1).stderr
    assert contents(tmp_path) == before and (copy / name).is_symlink()


@pytest.mark.parametrize("words", [
    "export/alignment.fa", "full.sto", "setup/sequences.fa", "-", "/dev/stdin", "../soft",
    "../hard", "../tiny.fa --tree consensus.nwk",
    "../tiny.fa --structure=export/1-a.ct --trust-row-structures",
    "../tiny.fa --model setup/prior.xml"])
def test_an_input_is_never_replaced(braidfold, copy, words):
    write(copy.parent)
    (copy.parent / "soft").symlink_to(copy / "consensus.sto")
    os.link(copy / "consensus.sto", copy.parent / "hard")
    before = contents(copy)
    with open(copy / "full.sto") as piped:
        done = braidfold("sample", *words.split(), "-o", ".", *JOB, "--force", cwd=copy,
                         stdin=piped, status=1)
    assert "is an input" in done.stderr and contents(copy) == before


def test_reactivities_are_an_input_too(braidfold, source, tmp_path):
    profile = plant(tmp_path, "pairs.tsv", "1 0.2\n2 0.4\n")
    done = braidfold("sample", source, f"--shape=a={profile},1.8,-0.6", "-o", tmp_path, status=1)
    assert "is an input" in done.stderr


def test_the_input_may_lie_beside_its_result(braidfold, tmp_path):
    for options in ((), ("--force",)):
        braidfold("sample", write(tmp_path).name, "-o", ".", *JOB, *options, cwd=tmp_path)
    assert (tmp_path / "tiny.fa").read_text() == TINY


def test_a_result_without_its_hidden_files_goes_on(braidfold, copy, result):
    shutil.rmtree(copy / ".braidfold")
    braidfold("sample", "--resume", "-o", copy, "--samples", 4)
    assert (copy / "run-1.sto").read_text().startswith((result / "run-1.sto").read_text())
    assert (copy / "earlier-1/report.html").read_text() == (result / "report.html").read_text()


@pytest.mark.parametrize("command", ["align", "anneal", "score"])
def test_nothing_is_printed_into_an_input(braidfold, tmp_path, command):
    path = write(tmp_path, ALIGNED)
    with open(path, "a") as printed:
        assert "goes to an input" in braidfold(command, path, stdout=printed, status=1).stderr
    assert path.read_text() == ALIGNED


def test_simulate_replaces_only_its_own_files(braidfold, tmp_path):
    command = ("simulate", "-o", tmp_path / "x", "--force")
    plant(tmp_path, "x.fa.tmp1")
    braidfold(*command)
    first = contents(tmp_path)
    assert first["x.fa.tmp1"] == MINE.encode()
    assert "is an input" in braidfold(*command, "--tree", tmp_path / "x.nwk", status=1).stderr
    for name, text in (("x.fa", TINY), ("x.sto", ALIGNED), ("x.nwk", "(a:1,b:1);\n")):
        plant(tmp_path, name, text)
        assert f"{name}: braidfold did not" in braidfold(*command, status=1).stderr
        assert contents(tmp_path) == first | {name: text.encode()}
        (tmp_path / name).write_bytes(first[name])


def test_train_replaces_only_a_prior_file_that_it_wrote(braidfold, result, tmp_path):
    write(tmp_path, ALIGNED, "one.sto")
    prior = shutil.copy(result / "setup/prior.xml", tmp_path / "x.xml")
    command = ("train", tmp_path, "--contrast", 1, "--sharpen", 0, "--calibrate", 0, "--force",
               "--hold-likelihood", "-o")
    assert "is an input" in braidfold(*command, prior, "--model", prior, status=1).stderr
    assert "did not write" in braidfold(*command, tmp_path / "one.sto", status=1).stderr
    for _ in range(2):
        braidfold(*command, prior)
    assert prior.read_text() != (result / "setup/prior.xml").read_text()
    prior.write_text(prior.read_text() + "<!-- my notes -->\n")
    assert "did not write" in braidfold(*command, prior, status=1).stderr


@pytest.mark.parametrize("closed", [(2,), (0, 2), (0, 1, 2)])
def test_closed_streams_change_no_file(braidfold, source, tmp_path, closed):
    command = ("sample", source, "--samples", 3, "--runs", 1, "--checkpoint-every", "0s", "-o")
    braidfold(*command, tmp_path / "open")
    braidfold(*command, tmp_path / "closed", preexec_fn=lambda: list(map(os.close, closed)))
    assert_same(tmp_path / "closed", tmp_path / "open")


LIBRARY_CLIENT = """import ctypes, os, sys
library, job, result = ctypes.CDLL(sys.argv[1]), ctypes.c_void_p(), ctypes.c_void_p()
error = ctypes.create_string_buffer(1 << 16)
library.bf_job_create(ctypes.byref(job), error)
library.bf_job_set_file(job, b"full.sto", error)
library.bf_job_add_option(job, b"output", b".", error)
library.bf_job_add_option(job, b"force", None, error)
os.close(2)
library.bf_job_sample(job, None, ctypes.byref(result), error)
print(b"is an input" in error.raw, os.readlink("/proc/self/fd/2"))"""


@pytest.mark.usefixtures("once")
def test_the_library_has_the_same_guards(build, copy):
    before = contents(copy)
    said = subprocess.check_output([sys.executable, "-c", LIBRARY_CLIENT,
                                    max(build.glob("libbraidfold.so.*"))], cwd=copy, text=True)
    assert said == "True /dev/null\n" and contents(copy) == before
