"""Checkpoints: kills, signals, time limits, changed options, damage and full disks."""
import fcntl
import os
import random
import resource
import shutil
import signal
import subprocess
import time

import pytest
from runs import ALIGNED, TINY, assert_same, contents, summary, trace, wait_for_samples, write

JOB = ("--runs", 2, "--chains", 2, "--thin", 1, "--seed", 7)
ENDLESS = ("--samples", "1e7")


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    return write(tmp_path_factory.mktemp("input"))


@pytest.fixture(scope="module")
def straight(braidfold, source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("straight")
    braidfold("sample", source, "-o", folder, *JOB, "--samples", 60)
    return folder


@pytest.fixture
def copy(straight, tmp_path):
    return shutil.copytree(straight, tmp_path / "copy")


def test_kills_change_no_byte(braidfold, source, straight, tmp_path):
    chance = random.Random(1)
    folder = tmp_path / "out"
    command = ("sample", source, "-o", folder, *JOB, "--samples", 60, "--resume",
               "--checkpoint-every", "0.01s", "--threads")
    for rows in sorted(chance.sample(range(61), 5)):
        process = braidfold.start(*command, chance.randint(1, 4), stderr=subprocess.DEVNULL)
        wait_for_samples(process, folder, rows)
        process.kill()
        process.wait()
    braidfold(*command, 3)
    assert_same(folder, straight)


def test_resume_extends_a_finished_run(braidfold, source, straight, tmp_path):
    braidfold("sample", source, "-o", tmp_path / "out", *JOB, "--samples", 31, "--burn-in", 0.25)
    braidfold("sample", source, "-o", tmp_path / "out", *JOB, "--samples", 60, "--resume")
    assert_same(tmp_path / "out", straight)


def test_resume_recalls_input_and_options(braidfold, copy, straight):
    braidfold("sample", "--resume", "-o", copy, "--samples", 70, "--export", "fasta")
    assert (copy / "run-2.sto").read_bytes().startswith((straight / "run-2.sto").read_bytes())
    assert summary(copy)["seed"] == 7 and len(trace(copy)["state"]) == 70
    shutil.rmtree(copy / "export")
    braidfold("sample", "--resume", "-o", copy)
    assert len(trace(copy)["state"]) == 70 and (copy / "export").exists()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_saves_and_summarises(braidfold, source, tmp_path, number):
    folder = tmp_path / "out"
    process = braidfold.start("sample", source, "-o", folder, *JOB, *ENDLESS,
                              "--checkpoint-every", "0.02s", stderr=subprocess.DEVNULL)
    try:
        for run in (1, 2):
            wait_for_samples(process, folder, 3, run)
        for command in (("sample", source, "--force"), ("summarize", folder)):
            assert "in use" in braidfold(*command, "-o", folder, status=1).stderr
        braidfold("summarize", folder, "-o", tmp_path / "early")
        process.send_signal(number)
        assert process.wait() == 0
    finally:
        process.kill()
    facts = summary(folder)
    assert facts["interrupted"] and not facts["out_of_time"]
    assert facts["samples"] == len(trace(folder)["state"])
    assert 1 <= summary(tmp_path / "early")["samples"] <= facts["samples"]
    braidfold("sample", "--resume", "-o", folder, "--samples", facts["samples"] + 1)
    assert not summary(folder)["interrupted"]


def test_a_time_limit_before_the_first_sample(braidfold, source, straight, tmp_path):
    command = ("sample", source, "-o", tmp_path / "out", *JOB, "--samples", 60)
    # A full pipe holds the job at its first line of progress, until its time is over.
    reading, writing = os.pipe()
    os.write(writing, bytes(fcntl.fcntl(writing, fcntl.F_GETPIPE_SZ)))
    process = braidfold.start(*command, "--max-time", "1ms", "--checkpoint-every", "0s",
                              stderr=writing)
    os.close(writing)
    while process.poll() is None and not (tmp_path / "out/.lock").exists():
        time.sleep(0.002)
    time.sleep(0.002)
    with open(reading) as log:
        assert "--resume" in log.read() and process.wait() == 1
    braidfold(*command, "--resume")
    assert_same(tmp_path / "out", straight)


def test_a_time_limit_summarises(braidfold, copy):
    braidfold("sample", "--resume", "-o", copy, *ENDLESS, "--max-time", "0.1s")
    assert summary(copy)["interrupted"] and summary(copy)["out_of_time"]


@pytest.mark.parametrize("text, options, named", [
    (TINY, ("--seed", 8), "--seed"), (TINY, ("--runs", 3), "--runs"),
    (TINY, ("--chains", 1), "--chains"), (TINY, ("--thin", 2), "--thin"),
    (TINY, ("--model", "simulfold"), "--model"), (TINY, ("--samples", 59), "--samples"),
    (TINY.replace("CCU", "CCA"), (), "sequences"), (ALIGNED, (), "alignment"),
    (ALIGNED, ("--fix", "tree"), "--fix"), (TINY + "x............... #S\n", (), "constraints")])
def test_changes_are_refused_by_name(braidfold, copy, straight, tmp_path, text, options, named):
    done = braidfold("sample", write(tmp_path, text), "-o", copy, "--resume", *options, status=1)
    assert named in done.stderr
    assert (copy / "summary.json").read_bytes() == (straight / "summary.json").read_bytes()
    assert (copy / "checkpoint").read_bytes() == (straight / "checkpoint").read_bytes()


@pytest.mark.parametrize("name, damage, message", [
    ("checkpoint", lambda data: data[:-9], "cut short or damaged"),
    ("checkpoint", lambda data: b"", "cut short or damaged"),
    ("checkpoint", lambda data: data[:99] + bytes([data[99] ^ 1]) + data[100:], "damaged"),
    ("checkpoint", None, "no checkpoint"),
    ("run-2.sto", lambda data: data[:-9], "shorter"),
    ("run-2.log", None, "missing"),
    ("setup/options.json", lambda data: data[:40], "damaged"),
    ("setup/options.json", lambda data: data.replace(b'"runs": 2', b'"runs": 0'), "damaged"),
    ("setup/options.json", lambda data: data.replace(b'"seed": 7', b'"seed": 8'), "another job"),
    ("setup/options.json", lambda data: data.replace(b'version": 3', b'version": 4'), "newer"),
    ("setup/screening.txt", lambda data: data[:-9], "screening.txt"),
    ("setup/screening.txt", None, "screening.txt")])
def test_damage_is_refused_and_nothing_changes(braidfold, source, copy, name, damage, message):
    if damage is None:
        (copy / name).unlink()
    else:
        (copy / name).write_bytes(damage((copy / name).read_bytes()))
    before = contents(copy)
    done = braidfold("sample", source, "-o", copy, "--resume", "--samples", 80, status=1)
    assert message in done.stderr
    assert contents(copy) == before


def test_a_full_disk_leaves_the_last_checkpoint(braidfold, source, straight, tmp_path):
    command = ("sample", source, "-o", tmp_path / "out", *JOB, "--resume", "--samples")
    braidfold(*command, 5)
    for limit in (4000, (straight / "run-1.sto").stat().st_size - 100):
        def fill_disk():
            resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))
        done = braidfold(*command, 60, "--checkpoint-every", 0.02, status=1, preexec_fn=fill_disk)
        assert "cannot write" in done.stderr
    braidfold(*command, 60)
    assert_same(tmp_path / "out", straight)


def test_long_runs_keep_every_second_sample(braidfold, tmp_path):
    pair = write(tmp_path, ">a\nGGCAAAGCC\n>b\nGCAAAGC\n")
    command = ("sample", pair, "--model", "simulfold", "--runs", 1, "--chains", 1, "-o")
    braidfold(*command, tmp_path / "halved", "--thin", 1, "--max-sweeps", 2100)
    braidfold(*command, tmp_path / "sparse", "--thin", 4, "--samples", 526)
    halved, sparse = contents(tmp_path / "halved"), contents(tmp_path / "sparse")
    assert halved.keys() == sparse.keys()
    for name in ("run-1.log", "run-1.sto", "run-1.trees"):
        assert halved[name] == sparse[name]


def test_a_job_that_lacks_only_samples_keeps_them(braidfold, tmp_path):
    unstructured = "ACAACCAUACACAAACCACUACAACACCAAACAUCA"
    pair = write(tmp_path, f">a\n{unstructured}\n>b\n{unstructured[1:]}\n")
    braidfold("sample", pair, "--runs", 2, "--thin", 1, "--max-sweeps", 1100, "-o",
              tmp_path / "out")
    facts = summary(tmp_path / "out")
    assert facts["settled"]["traces"] and not facts["converged"]
    assert facts["samples"] == 1101
