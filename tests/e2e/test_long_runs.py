"""When a job ends, and what it shows and heeds while it runs."""
import contextlib
import random
import re
import shlex
import signal
import subprocess
import time

import pytest
from runs import summary, write

PARTS = ["structure", "alignment", "tree", "traces"]
DURATION = r"(\d+ s|\d+ min|\d+\.\d h)"


def relatives(count, length, seed=1):
    rng = random.Random(seed)
    ancestor = rng.choices("ACGU", k=length)
    return "".join(f">s{k}\n" + "".join(rng.choice("ACGU") if rng.random() < 0.2 else base
                                        for base in ancestor) + "\n" for k in range(count))


@pytest.mark.usefixtures("once")
def test_until_stops_at_the_parts_that_are_named(braidfold, tmp_path):
    """Samples this far apart are too few for the traces, when the structure has long settled."""
    command = ("sample", write(tmp_path), "--thin", 4, "-o")
    done = braidfold(*command, tmp_path / "early", "--until", "structure,alignment")
    early = summary(tmp_path / "early")
    assert list(early["settled"]) == PARTS and not early["converged"]
    assert early["settled"]["structure"] and early["settled"]["alignment"]
    assert not early["settled"]["traces"] and "traces" in early["doubts"]
    assert early["verdict"].startswith("Settled in part") and "Treat only the" in early["verdict"]
    assert not any("converged" in text for text in (done.stderr, *early["warnings"]))
    assert "The structure has settled" in (tmp_path / "early/report.html").read_text()

    braidfold("sample", "--resume", "-o", tmp_path / "early")
    assert summary(tmp_path / "early")["sweeps"] == early["sweeps"]
    braidfold(*shlex.split(early["next_command"])[1:])
    braidfold(*command, tmp_path / "whole")
    later = summary(tmp_path / "early")
    assert later["converged"] and all(later["settled"].values())
    assert later["sweeps"] > early["sweeps"]
    assert (tmp_path / "early/run-1.sto").read_text() == (tmp_path / "whole/run-1.sto").read_text()


@pytest.mark.usefixtures("once")
def test_a_job_that_cannot_settle_within_the_budget_ends_early(braidfold, root, tmp_path):
    """With no move on the tree's shape, the runs keep their first trees for ever."""
    moves = (root / "priors/simulfold.xml").read_text()
    stuck = write(tmp_path, re.sub(r' *<move name="(?!tree_scale).*\n', "", moves), "stuck.xml")
    done = braidfold("sample", write(tmp_path, relatives(40, 30)), "-o", tmp_path / "out",
                     "--model", stuck, "--runs", 2, "--chains", 32, "--thin", 8)
    facts = summary(tmp_path / "out")
    forecast = r"needs about (\d+) sweeps\. .* budget of (\d+), so the job"
    needed, budget = map(int, re.search(forecast, facts["verdict"]).groups())
    assert not facts["converged"] and facts["sweeps"] < budget / 2 and needed > 2 * budget
    assert f"--max-sweeps {2 * needed}" in facts["next_command"]
    assert re.search(f"Going on would take about {DURATION} here", done.stderr)


def test_one_run_ends_when_its_traces_pass(braidfold, tmp_path):
    braidfold("sample", write(tmp_path), "-o", tmp_path / "out", "--runs", 1)
    facts = summary(tmp_path / "out")
    assert facts["doubts"] == ["one_run"] and not any(facts["settled"].values())
    assert facts["min_ess"] >= 100 and facts["sweeps"] < 5000


def test_a_log_file_gets_lines_of_progress(braidfold, tmp_path):
    command = ("sample", write(tmp_path), "--runs", 1, "--checkpoint-every", "0s", "--samples")
    assert "[" not in braidfold(*command, 5, "-o", tmp_path / "quiet", "--quiet").stderr
    lines = []
    process = braidfold.start(*command, "1e8", "-o", tmp_path / "out", stderr=subprocess.PIPE)
    with process:
        for line in process.stderr:
            lines.append(line.decode())
            if line.endswith(b" left\n"):
                process.kill()
                break
    log = "".join(lines)
    assert "\r" not in log and "\033" not in log
    assert re.search(rf"^\[{DURATION}\] Screening the sequences", log, re.M)
    assert re.search(rf"^\[{DURATION}\] .*; about {DURATION} left$", log, re.M)


def test_the_report_is_there_while_the_job_runs(braidfold, tmp_path):
    folder, options = tmp_path / "out", ("--runs", 2, "--thin", 1)
    braidfold("sample", write(tmp_path), "-o", folder, "--samples", 5, *options)
    process = braidfold.start("sample", "--resume", "-o", folder, "--samples", 10 ** 6, "--quiet",
                              "--checkpoint-every", "0.05s", stderr=subprocess.DEVNULL)
    page = ""
    while process.poll() is None and "still running" not in page:
        time.sleep(0.01)
        with contextlib.suppress(FileNotFoundError):  # while it is being replaced
            page = (folder / "report.html").read_text()
    assert not (folder / "summary.json").exists()
    process.send_signal(signal.SIGINT)
    assert process.wait() == 0 and "The job is still running" in page
    assert "still running" not in (folder / "report.html").read_text()
    braidfold("sample", write(tmp_path), "-o", tmp_path / "plain", *options,
              "--samples", summary(folder)["samples"])
    assert (folder / "run-1.sto").read_text() == (tmp_path / "plain/run-1.sto").read_text()
