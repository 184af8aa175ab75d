"""The installed Snakemake workflow: on this computer, and with a stand-in for Slurm."""
import csv
import gzip
import json
import os
import signal
import subprocess
import sys
from urllib.parse import unquote

import lxml.html
import pytest
import yaml

FAMILY = ">a\nGGGCGCAAGCCUAUGCGCCC\n>b\nGGCCGCGAAACUAUGCGGCC\n>c\nGGACGCAAGUCAUGCGUCC\n"

# Stands in for braidfold, and cuts the first attempt of each seed short after a checkpoint: seed 1
# as a scheduler's warning would, and seed 2 without warning.
KILLER = """#!/bin/bash
[ "$1" = sample ] || exec "$BRAIDFOLD" "$@"
if ! mkdir "tried-$6"; then
    [ -f "$4/checkpoint" ] && touch "resumed-$6"
    exec "$BRAIDFOLD" "$@" --max-sweeps 100
fi
"$BRAIDFOLD" "$@" --samples 20 || exit
"$BRAIDFOLD" "$@" --samples 1000000 --checkpoint-every 0.01s &
until [ "$4/checkpoint" -nt "$4/summary.json" ] || ! kill -0 $!; do sleep 0.01; done
if [ "$6" = 1 ]; then kill -TERM $!; else kill -KILL $!; fi
wait $!
"""

# The first job runs out of time, and the others run at once.
SBATCH = """#!/bin/bash
echo "$*" >> submitted
job=$(wc -l < submitted)
if [ "$job" = 1 ]; then echo TIMEOUT; else "${@: -1}" >&2 && echo COMPLETED || echo FAILED; fi \\
    > "state-$job"
echo "$job;cluster"
"""
SQUEUE = """#!/bin/bash
while [ "$1" != --jobs ]; do shift; done
[ "$3 $4" = "--clusters cluster" ] && echo "CLUSTER: cluster" && cat "state-$2"
"""

# The first job stays in the queue, and its Snakemake dies at the first question about it. It then
# runs while the second Snakemake asks after it, so that no timing is involved.
SLOW_SBATCH = """#!/bin/bash
echo "$*" >> submitted
job=$(wc -l < submitted)
if [ "$job" = 1 ]; then cp "${@: -1}" waiting; else "${@: -1}" >&2; fi
echo "$job"
"""
SLOW_SQUEUE = """#!/bin/bash
if mkdir asked-once 2> /dev/null; then kill -KILL "$(cat snakemake.pid)"; echo PENDING
elif mkdir asked-twice 2> /dev/null; then echo RUNNING
elif [ -f waiting ]; then ./waiting &> waiting.log; rm waiting; echo RUNNING
else echo "slurm_load_jobs error: Invalid job id specified" >&2; exit 1
fi
"""


@pytest.fixture(scope="module")
def installed(root, tmp_path_factory):
    prefix = tmp_path_factory.mktemp("prefix")
    subprocess.run(["make", "--silent", "install-manual", f"PREFIX={prefix}"], cwd=root, check=True,
                   env={name: value for name, value in os.environ.items() if name != "MAKEFLAGS"})
    return prefix / "share/doc/braidfold/scripts/workflow"


@pytest.fixture
def workflow(installed, build, tmp_path):
    (tmp_path / "families").mkdir()
    # With CI set, Snakemake asks after a cluster's jobs every second, not every ten.
    env = os.environ | {"BRAIDFOLD": str(build / "braidfold"), "HOME": str(tmp_path), "CI": "true",
                        "PATH": f"{tmp_path}:{os.environ['PATH']}"}

    def run(*words, **settings):
        settings = {"braidfold": build / "braidfold", "seeds": 2} | settings
        return subprocess.run(
            ["sh", "-c", 'echo $$ > snakemake.pid && exec "$@"', "sh",
             "snakemake", "--snakefile", installed / "Snakefile", "--cores", "2", *words,
             "--scheduler", "greedy", "--config", *(f"{k}={v}" for k, v in settings.items())],
            cwd=tmp_path, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=600,
            env=env)
    return run


def write_program(path, text):
    path.write_text(text)
    path.chmod(0o755)
    return path


def overview_rows(folder):
    with open(folder / "families.tsv", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


@pytest.mark.usefixtures("once")
def test_each_family_is_pooled_over_its_seeds(workflow, tmp_path):
    (tmp_path / "families/first one.fa").write_text(FAMILY)
    (tmp_path / "families/second.fasta.gz").write_bytes(gzip.compress(FAMILY.encode()))
    (tmp_path / "families/notes.txt").write_text("not a family")
    done = workflow(options="--samples 10 --runs 2")
    assert done.returncode == 0, done.stdout
    for family in ("first one", "second"):
        summary = json.loads((tmp_path / "results" / family / "pooled/summary.json").read_text())
        assert (summary["seeds"], summary["runs"], summary["samples"]) == ([1, 2], 4, 10)
    assert {row["family"] for row in overview_rows(tmp_path / "results")} == {"first one", "second"}


def test_the_overview_has_good_and_bad_families(once, workflow, tmp_path):
    name, out = "5' <b>&amp; #1?", tmp_path / "results"
    (tmp_path / f"families/{name}.fa").write_text(FAMILY)
    (tmp_path / "families/nameless.fa").write_text(">\nACGU\n")
    done = workflow("--keep-going", seeds=1, retries=0, options="--samples 10 --runs 2")
    assert done.returncode != 0
    bad, good = overview_rows(out)
    assert (bad["family"], bad["evidence"], bad["pairs"]) == ("nameless", "failed", "NA")
    assert "has no name" in bad["notes"]

    pooled = out / name / "pooled"
    evidence = json.loads((pooled / "summary.json").read_text())["evidence"]
    structure = (pooled / "consensus.sto").read_text().split("#=GC SS_cons")[1].split()[0]
    assert (good["family"], good["evidence"], good["verdict"], good["sequences"]) == (
        name, evidence["verdict"], "not settled", "3")
    assert float(good["p_value"]) == pytest.approx(evidence["p_value"], rel=0.01)
    assert int(good["pairs"]) == sum(mark in "<([{" or mark.isupper() for mark in structure) > 0
    assert out / good["report"] == pooled / "report.html"

    page = lxml.html.parse(str(out / "index.html"))
    assert page.xpath("//tbody//th/a/text()") == [name]
    assert {out / unquote(address) for address in page.xpath("//tbody//@href | //@src")} == {
        pooled / "report.html", pooled / "figures/consensus.svg"}
    assert not any(set("#?") & set(address) for address in page.xpath("//@href | //@src"))

    (tmp_path / "families/nameless.fa").unlink()
    assert workflow(seeds=1, options="--samples 10 --runs 2").returncode == 0
    assert overview_rows(out) == [good]


def test_the_overview_ranks_any_folders_and_corrects_for_their_number(installed, tmp_path):
    def result(name, text):
        (tmp_path / name).mkdir(parents=True)
        for file, content in {"summary.json": text, "helices.tsv": "", "sequences.tsv": ""}.items():
            (tmp_path / name / file).write_text(content)
    common = {"format_version": 1, "converged": True}
    for name, verdict, p in [("a/x", "unsupported", 0.5), ("b/x", "supported", 0.012),
                             ("c", "supported", 0.01), ("d", "supported", 0.001)]:
        result(name, json.dumps(common | {"evidence": {"verdict": verdict, "p_value": p}}))
    result("old", json.dumps(common))
    result("cut", '{"format_version"')
    subprocess.run([sys.executable, installed / "overview.py", "a/x", "b/x", "c", "d", "later",
                    "old", "cut", "-o", "all"], cwd=tmp_path, check=True)
    rows = overview_rows(tmp_path / "all")
    assert [(row["family"], row["evidence"], row["q_value"]) for row in rows] == [
        ("cut", "failed", "NA"), ("d", "supported", "0.004"), ("c", "supported", "0.016"),
        ("b/x", "supported", "0.016"), ("a/x", "unsupported", "NA"), ("old", "untested", "NA"),
        ("later", "unfinished", "NA")]


def test_the_slurm_profile_submits_again_after_a_time_limit(once, workflow, installed, tmp_path):
    (tmp_path / "families/family.fa").write_text(FAMILY)
    write_program(tmp_path / "sbatch", SBATCH)
    write_program(tmp_path / "squeue", SQUEUE)
    done = workflow("--profile", installed / "slurm", seeds=1, minutes=7,
                    options="--samples 4 --runs 1")
    assert done.returncode == 0, done.stdout
    submitted = (tmp_path / "submitted").read_text().splitlines()
    assert [line.split()[2] for line in submitted] == ["braidfold-sample"] * 2 + ["braidfold-pool"]
    assert all("--mem 2000 --time 7 " in line for line in submitted)
    assert [row["sequences"] for row in overview_rows(tmp_path / "results")] == ["3"]


def test_a_restart_takes_over_the_jobs_in_the_queue(once, workflow, installed, tmp_path):
    (tmp_path / "families/family.fa").write_text(FAMILY)
    write_program(tmp_path / "sbatch", SLOW_SBATCH)
    write_program(tmp_path / "squeue", SLOW_SQUEUE)
    write_program(tmp_path / "sacct", "#!/bin/sh\nexit 1\n")
    words = ("--profile", installed / "slurm", "--nolock")
    settings = {"seeds": 1, "retries": 0, "options": "--samples 4 --runs 1"}
    assert workflow(*words, **settings).returncode == -signal.SIGKILL
    done = workflow(*words, **settings)
    assert done.returncode == 0, done.stdout
    submitted = (tmp_path / "submitted").read_text().splitlines()
    assert [line.split()[2] for line in submitted] == ["braidfold-sample", "braidfold-pool"]
    assert [row["sequences"] for row in overview_rows(tmp_path / "results")] == ["3"]


FORGOTTEN = "echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1"
NO_ACCOUNTING = "echo 'Slurm accounting storage is disabled' >&2; exit 1"


@pytest.mark.parametrize("squeue, sacct, status", [
    ("echo PENDING", NO_ACCOUNTING, "running"),
    ("echo CLUSTER: far; echo COMPLETED", NO_ACCOUNTING, "success"),
    ("echo OUT_OF_MEMORY", NO_ACCOUNTING, "failed"),
    ("echo 'Unable to contact slurm controller' >&2; exit 1", "echo FAILED", "running"),
    (FORGOTTEN, "echo COMPLETED", "success"),
    (FORGOTTEN, "echo CANCELLED by 1000", "failed"),
    (FORGOTTEN, NO_ACCOUNTING, "success"),
    ("echo CLUSTER: far", "echo TIMEOUT", "failed")])
def test_the_status_of_a_job_is_asked_of_its_cluster(installed, tmp_path, squeue, sacct, status):
    for name, text in {"squeue": squeue, "sacct": sacct}.items():
        write_program(tmp_path / name, f'#!/bin/sh\necho "$*" >> asked\n{text}\n')
    answer = subprocess.check_output([installed / "slurm/status.sh", "12;far"], cwd=tmp_path,
                                     env={"PATH": f"{tmp_path}:{os.environ['PATH']}"}, text=True)
    assert answer == status + "\n"
    assert all("--jobs 12 --clusters far " in line
               for line in (tmp_path / "asked").read_text().splitlines())


@pytest.mark.parametrize("jobs, words", [(["1", "2"], "1 2"),
                                         (["1;far", "2;far"], "--clusters far 1 2")])
def test_jobs_are_cancelled_on_their_cluster(installed, tmp_path, jobs, words):
    write_program(tmp_path / "scancel", '#!/bin/sh\necho "$*"\n')
    assert subprocess.check_output([installed / "slurm/cancel.sh", *jobs], text=True,
                                   env={"PATH": f"{tmp_path}:{os.environ['PATH']}"}) == words + "\n"


def test_the_profiles_for_snakemake_7_and_8_say_the_same(installed):
    old, new = (yaml.safe_load((installed / "slurm" / name).read_text())
                for name in ("config.yaml", "config.v8+.yaml"))
    renamed = {"cluster": "cluster-generic-submit-cmd",
               "cluster-status": "cluster-generic-status-cmd",
               "cluster-cancel": "cluster-generic-cancel-cmd"}
    assert new.pop("executor") == "cluster-generic"
    assert new == {renamed.get(key, key): value for key, value in old.items()}


@pytest.mark.usefixtures("once")
def test_a_killed_job_resumes(workflow, tmp_path):
    (tmp_path / "families/family.fa").write_text(FAMILY)
    done = workflow(braidfold=write_program(tmp_path / "killer", KILLER), options="--runs 2")
    assert done.returncode == 0, done.stdout
    assert sorted(path.name for path in tmp_path.glob("resumed-*")) == ["resumed-1", "resumed-2"]
    assert (tmp_path / "results/family/pooled/report.html").exists()


@pytest.mark.usefixtures("once")
def test_a_job_that_ends_at_its_max_time_is_done(workflow, braidfold, tmp_path):
    source = tmp_path / "families/family.fa"
    source.write_text(FAMILY)
    # With samples to begin with, the job has a result however little it does in its time.
    braidfold("sample", source, "-o", tmp_path / "results/family/seed-1", "--seed", 1, "--runs", 2,
              "--samples", 10)
    done = workflow(seeds=1, retries=0, options="--samples 1000000 --max-time 0.01s")
    assert done.returncode == 0, done.stdout
    assert json.loads((tmp_path / "results/family/seed-1/summary.json").read_text())["interrupted"]
    assert [row["sequences"] for row in overview_rows(tmp_path / "results")] == ["3"]


@pytest.mark.parametrize("settings, message", [({}, "holds no sequence file"),
                                               ({"seed": 2}, "unknown setting seed")])
def test_wrong_settings_are_refused(workflow, settings, message):
    done = workflow(**settings)
    assert done.returncode != 0
    assert message in done.stdout
