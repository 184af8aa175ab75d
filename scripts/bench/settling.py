"""How soon jobs settle, and whether what has settled repeats."""
from dataclasses import replace
from pathlib import Path

from frequencies import PARTS
from jobs import read_costs, read_summary
from settings import Bench
from tables import print_rows

# By the name of their folder.
VARIANTS = {"sample": (), "until-structure": ("--until", "structure")}


def seconds(folder: Path, names: list[str]) -> float:
    costs = read_costs(folder)
    return sum(costs[name].seconds for name in names)


def speed(bench: Bench) -> None:
    """CPU time beside the --earlier program, on the sets that it settles."""
    if bench.earlier is None:
        raise SystemExit("name the program to compare with by --earlier")
    settled = []
    for name in bench.references():
        replace(bench, braidfold=bench.earlier).run(name, "earlier")
        if read_summary(bench.out / "earlier" / name)["converged"]:
            settled.append(name)
            for variant, options in VARIANTS.items():
                bench.run(name, variant, *options)
    if not settled:
        raise SystemExit("the earlier program settles no set")
    totals = {folder: seconds(bench.out / folder, settled) for folder in ("earlier", *VARIANTS)}
    print_rows(["job", "sets", "CPU s", "ratio"],
               ([folder, str(len(settled)), f"{total:,.0f}", f"{total / totals['earlier']:.2f}"]
                for folder, total in totals.items()))


def repeated_parts(first: Path, second: Path, part: str) -> list[bool]:
    """For each of two jobs that calls the part settled, whether the other repeats it."""
    difference, limit = PARTS[part]
    claims: int = sum(read_summary(result)["settled"][part] for result in (first, second))
    return claims * [difference(first, second) <= limit] if claims else []


def repeats(bench: Bench) -> None:
    """Under two seeds: the parts that settle, and those of them that the other seed repeats."""
    names = list(bench.references())
    other_seed = replace(bench, braidfold=replace(bench.braidfold, seed=2))
    rows = []
    for variant, options in VARIANTS.items():
        for name in names:
            bench.run(name, variant, *options)
            other_seed.run(name, f"{variant}-2", *options)
        for part in PARTS:
            found = [outcome for name in names for outcome in repeated_parts(
                bench.out / variant / name, bench.out / f"{variant}-2" / name, part)]
            rows.append([f"{variant}: {part}", *map(str, (2 * len(names), len(found), sum(found)))])
    print_rows(["part", "jobs", "settled", "repeated"], rows)


EXPERIMENTS = (speed, repeats)
