"""How soon jobs settle, and whether what has settled repeats."""
import time
from dataclasses import replace
from pathlib import Path
from statistics import median

from frequencies import PARTS
from jobs import measure, read_costs, read_summary
from settings import Bench
from tables import print_rows

# By the name of their folder.
VARIANTS = {"sample": (), "until-structure": ("--until", "structure")}


def seconds(folder: Path, names: list[str]) -> list[float]:
    costs = read_costs(folder)
    return [costs[name].seconds for name in names]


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
    earlier = seconds(bench.out / "earlier", settled)
    rows = []
    for folder in ("earlier", *VARIANTS):
        own = seconds(bench.out / folder, settled)
        rows.append([folder, str(len(settled)), f"{sum(own):,.0f}",
                     f"{sum(own) / sum(earlier):.2f}",
                     f"{median(a / b for a, b in zip(own, earlier)):.2f}"])
    print_rows(["job", "sets", "CPU s", "ratio", "median ratio"], rows)


def threads(bench: Bench) -> None:
    """Elapsed time on one thread and on two, which needs an idle machine. Always runs anew."""
    elapsed = {1: 0.0, 2: 0.0}
    for name in bench.references():
        for count in elapsed:
            start = time.monotonic()
            measure(bench.braidfold.command("sample", bench.sets / f"{name}.fa", "--force",
                                            "-o", bench.out / f"threads-{count}", threads=count))
            elapsed[count] += time.monotonic() - start
    print_rows(["threads", "elapsed s", "speed-up"],
               ([str(count), f"{total:.1f}", f"{elapsed[1] / total:.2f}"]
                for count, total in elapsed.items()))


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


EXPERIMENTS = (speed, threads, repeats)
