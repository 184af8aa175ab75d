"""The search for homologues."""
import re
import shlex
from statistics import mean, median

from jobs import run_once
from settings import Bench


def gather(bench: Bench) -> None:
    """Searches NAME.db for the RNA in NAME.fa. Only the contigs named m... hold a homologue."""
    program = bench.braidfold.program.with_name("braidfold-gather")
    recalls, false_hits, seconds = [], [], []
    for database in sorted(bench.sets.glob(f"{bench.only}.db"))[::bench.every]:
        result = bench.out / database.stem
        seconds.append(run_once(bench.out, database.stem, [
            program, database.with_suffix(".fa"), database, "-o", result, "--threads", "1",
            "--quiet", "--", *shlex.split(bench.braidfold.options)]).seconds)
        hidden = set(re.findall(r"^>(m\S*)", database.read_text(), re.MULTILINE))
        found = set(re.findall(r"^>(\S+)/", (result / "hits.fa").read_text(), re.MULTILINE))
        recalls.append(len(found & hidden) / len(hidden))
        false_hits.append(len(found - hidden))
        if bench.rows:
            print(f"{database.stem}\t{recalls[-1]:.3f}\t{false_hits[-1]}\t{seconds[-1]:.0f}")
    print(f"{len(recalls)} sets: recall {mean(recalls):.3f}, {mean(false_hits):.2f} false hits a "
          f"set, median {median(seconds):.0f} CPU s")


EXPERIMENTS = (gather,)
