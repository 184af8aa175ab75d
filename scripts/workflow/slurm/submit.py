#!/usr/bin/env python3
"""Submits a job script of Snakemake's to Slurm, and prints the job's id.

Slurm's jobs outlive a Snakemake that dies. So each id is kept, under the job's output, and a job
that is still waiting or running is taken over by the next Snakemake, not submitted again.
"""
from __future__ import annotations

import hashlib
import json
import subprocess
import sys
from pathlib import Path

SBATCH = ["sbatch", "--parsable"]  # Add your --partition, --account or --clusters here.
STATUS = Path(__file__).with_name("status.sh")
IDS = Path(".snakemake/slurm-jobs")


def ask(*command: str | Path) -> str:
    return subprocess.check_output(command, text=True).strip()


def submit(script: Path) -> str:
    job = json.loads(script.read_bytes().partition(b"# properties = ")[2].splitlines()[0])
    record = IDS / hashlib.sha256(json.dumps(job["output"]).encode()).hexdigest()
    earlier = record.read_text() if record.exists() else ""
    if earlier and ask(STATUS, earlier) == "running":
        return earlier
    job_id = ask(*SBATCH, "--job-name", f"braidfold-{job['rule']}",
                 "--cpus-per-task", str(job["threads"]), "--mem", str(job["resources"]["mem_mb"]),
                 "--time", str(job["resources"]["runtime"]), "--output", ".snakemake/slurm-%j.log",
                 script)
    IDS.mkdir(parents=True, exist_ok=True)
    record.write_text(job_id)
    return job_id


if __name__ == "__main__":
    try:
        print(submit(Path(sys.argv[1])))
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"{sys.argv[0]}: {error}")
