"""Benchmarks braidfold on a folder of sets: NAME.fa is the input, and NAME.sto its reference.

Runs that OUT already holds are not repeated, so give a changed program a new OUT.
"""
import argparse
from pathlib import Path

import evidence
import experiments
import probing
import promises
import search
import scanning
import settling
from jobs import Braidfold
from settings import Bench

EXPERIMENTS = {run.__name__: run
               for module in (experiments, promises, probing, search, evidence, settling, scanning)
               for run in module.EXPERIMENTS}


def main() -> None:
    listing = "".join(f"  {name:11} {run.__doc__}\n" for name, run in EXPERIMENTS.items())
    parser = argparse.ArgumentParser("scripts/bench", description=__doc__,
                                     epilog=f"experiments:\n{listing}",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("experiment", choices=EXPERIMENTS)
    parser.add_argument("out", type=Path, metavar="OUT", help="the folder for the results")
    parser.add_argument("--sets", type=Path, default=Path(), help="the folder of sets (.)")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth set")
    parser.add_argument("--only", default="*", metavar="GLOB", help="take the sets of this name")
    parser.add_argument("--rows", action="store_true", help="also print a row for each set")
    parser.add_argument("--full", action="store_true", help="score the full structures")
    parser.add_argument("--job", choices=["sample", "anneal", "align"], default="sample")
    parser.add_argument("--options", default="", help="for braidfold: --options='--runs 2'")
    parser.add_argument("--program", type=Path, default=Path("build/braidfold"))
    parser.add_argument("--earlier", type=Path, metavar="PROGRAM", help="to compare speed with")
    asked = parser.parse_args()
    earlier = Braidfold(asked.earlier.resolve(), asked.options) if asked.earlier else None
    EXPERIMENTS[asked.experiment](Bench(asked.sets, asked.out,
                                        Braidfold(asked.program.resolve(), asked.options),
                                        asked.job, asked.only, asked.every, asked.rows, asked.full,
                                        earlier))


if __name__ == "__main__":
    main()
