"""The Snakemake workflow, with its local executor."""
import gzip
import json
import os
import subprocess

import pytest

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


@pytest.fixture
def workflow(root, build, tmp_path):
    (tmp_path / "families").mkdir()

    def run(**settings):
        settings = {"braidfold": build / "braidfold", "seeds": 2} | settings
        return subprocess.run(
            ["snakemake", "--snakefile", root / "scripts/workflow/Snakefile", "--cores", "2",
             "--scheduler", "greedy", "--config", *(f"{k}={v}" for k, v in settings.items())],
            cwd=tmp_path, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=600,
            env=os.environ | {"BRAIDFOLD": str(build / "braidfold"), "HOME": str(tmp_path)})
    return run


def test_each_family_is_pooled_over_its_seeds(workflow, tmp_path):
    (tmp_path / "families/first one.fa").write_text(FAMILY)
    (tmp_path / "families/second.fasta.gz").write_bytes(gzip.compress(FAMILY.encode()))
    (tmp_path / "families/notes.txt").write_text("not a family")
    done = workflow(options="--samples 10 --runs 2")
    assert done.returncode == 0, done.stdout
    for family in ("first one", "second"):
        summary = json.loads((tmp_path / "results" / family / "pooled/summary.json").read_text())
        assert (summary["seeds"], summary["runs"], summary["samples"]) == ([1, 2], 4, 10)


def test_a_killed_job_resumes(workflow, tmp_path):
    (tmp_path / "families/family.fa").write_text(FAMILY)
    killer = tmp_path / "killer"
    killer.write_text(KILLER)
    killer.chmod(0o755)
    done = workflow(braidfold=killer, options="--runs 2")
    assert done.returncode == 0, done.stdout
    assert sorted(path.name for path in tmp_path.glob("resumed-*")) == ["resumed-1", "resumed-2"]
    assert (tmp_path / "results/family/pooled/report.html").exists()


@pytest.mark.parametrize("settings, message", [({}, "holds no sequence file"),
                                               ({"seed": 2}, "unknown setting seed")])
def test_wrong_settings_are_refused(workflow, settings, message):
    done = workflow(**settings)
    assert done.returncode != 0
    assert message in done.stdout
