"""Running programs, and keeping what each run cost in a folder's cost.tsv."""
import json
import shlex
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Command = list[str | Path]


@dataclass
class Cost:
    seconds: float  # of CPU
    mib: float  # peak resident memory
    status: int


def measure(command: Command, output: Path | None = None) -> Cost:
    """Through GNU time, since a child of this process would inherit its peak memory."""
    with tempfile.NamedTemporaryFile("r") as usage, open(output or "/dev/null", "w") as stdout:
        done = subprocess.run(["time", "-q", "-f", "%U %S %M", "-o", usage.name, *command],
                              stdin=subprocess.DEVNULL, stdout=stdout, stderr=subprocess.PIPE)
        user, system, kib = map(float, usage.read().split())
    if done.returncode != 0:
        sys.stderr.buffer.write(done.stderr)
    return Cost(user + system, kib / 1024, done.returncode)


def read_costs(folder: Path) -> dict[str, Cost]:
    path = folder / "cost.tsv"
    rows = map(str.split, path.read_text().splitlines()) if path.exists() else iter(())
    return {name: Cost(float(seconds), float(mib), int(status))
            for name, seconds, mib, status in rows}


def read_summary(result: Path) -> Any:
    return json.loads((result / "summary.json").read_text())


def run_once(folder: Path, name: str, command: Command, output: Path | None = None) -> Cost:
    """Skips a run that has succeeded before, so that a benchmark can be interrupted."""
    cost = read_costs(folder).get(name)
    if cost is None or cost.status != 0:
        folder.mkdir(parents=True, exist_ok=True)
        cost = measure(command, output)
        with open(folder / "cost.tsv", "a") as table:
            print(name, f"{cost.seconds:.2f}", f"{cost.mib:.1f}", cost.status, sep="\t", file=table)
        print(f"{folder / name}: {cost.seconds:.1f} s, status {cost.status}", file=sys.stderr)
    return cost


@dataclass
class Braidfold:
    program: Path
    options: str = ""  # further options of every run
    seed: int = 1

    def command(self, job: str, family: Path, *options: str | Path, threads: int = 1) -> Command:
        seed = [] if job == "align" else ["--seed", str(self.seed)]  # align draws nothing
        return [self.program, job, family, *seed, "--threads", str(threads),
                "--quiet", *shlex.split(self.options), *options]

    def run(self, job: str, family: Path, folder: Path, name: str, *options: str | Path) -> Cost:
        """Runs `sample`, `anneal` or `align` on one thread, into folder/name."""
        command = self.command(job, family, *options)
        if job == "sample":
            return run_once(folder, name, [*command, "--force", "-o", folder / name])
        return run_once(folder, name, command, folder / f"{name}.sto")


def run_mafft(family: Path, folder: Path) -> Cost:
    """MAFFT's G-INS-i."""
    command: Command = ["mafft", "--quiet", "--nuc", "--globalpair", "--maxiterate", "1000", family]
    return run_once(folder, family.stem, command, folder / f"{family.stem}.afa")
