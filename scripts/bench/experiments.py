"""The experiments. Each runs what is not done yet under `out`, then prints its table."""
import csv
import re
import subprocess
from pathlib import Path
from statistics import fmean, quantiles

from accuracy import reliability
from families import Family, Member
from jobs import run_mafft
from plots import Series, plot_gap_factors, plot_reliability, plot_scaling
from settings import Bench
from tables import folder_figures, print_figures, print_rows

MEAN_EDGES = (1, 0.3, 0.1, 0.03)
GAP_FACTORS = (0, 0.25, 0.5, 1, 2, 4, 8)

LENGTHS, AT_COUNT = (100, 200, 500, 1000), 8
COUNTS, AT_LENGTH = (20, 100, 200, 1000), 100
INTERVALS, LONG_THIN = 10, 41


def draw_reliability(references: dict[str, Family], results: Path, path: Path) -> None:
    if bins := reliability(references, results):
        plot_reliability(bins, path)
        print(f"The reliability plot is {path}\n")


def accuracy(bench: Bench) -> None:
    """Accuracy and cost beside MAFFT G-INS-i, and OUT/reliability.svg."""
    references = bench.references()
    for name in references:
        bench.run(name, bench.job)
        run_mafft(bench.sets / f"{name}.fa", bench.out / "mafft")
    bench.compare(references, {f"braidfold {bench.job}": bench.out / bench.job,
                               "MAFFT G-INS-i": bench.out / "mafft"})
    draw_reliability(references, bench.out / bench.job, bench.out / "reliability.svg")


def score(bench: Bench) -> None:
    """The same for results that are in OUT already, as NAME/, NAME.sto or NAME.afa."""
    references = bench.references()
    bench.compare(references, {bench.out.name: bench.out})
    draw_reliability(references, bench.out, bench.out / "reliability.svg")


def bpseq(member: Member) -> str:
    partner = dict(member.pairs) | {j: i for i, j in member.pairs}
    lines = (f"{i + 1} {letter} {partner.get(i, -1) + 1}\n"
             for i, letter in enumerate(member.letters))
    return f"# {member.name}\n" + "".join(lines)


def known(bench: Bench) -> None:
    """With and without the true structure of the first sequence; only the others are scored."""
    others = {}
    for name, reference in bench.references().items():
        first, *rest = reference.values()
        others[name] = {member.name: member for member in rest}
        structure = bench.input_file(f"{name}.bpseq")
        structure.write_text(bpseq(first))
        bench.run(name, bench.job)
        bench.run(name, f"{bench.job}-known", "--structure", structure)
    bench.compare(others, {"sequences alone": bench.out / bench.job,
                           "one structure given": bench.out / f"{bench.job}-known"})


def gaps(bench: Bench) -> None:
    """Accuracy at gap factors from 0 to 8, and OUT/gap-factor.svg."""
    references = bench.references()
    rows = {}
    for factor in GAP_FACTORS:
        variant = f"{bench.job}-gaps-{factor}"
        for name in references:
            bench.run(name, variant, "--gap-factor", str(factor))
        rows[f"G = {factor}"] = folder_figures(references, bench.out / variant)
    print_figures(bench.sets.name, rows)
    plot_gap_factors({label: (row["SPS"], row["PPV"]) for label, row in rows.items()},
                     bench.out / "gap-factor.svg")


def tree_trial(bench: Bench, mean: float, seed: int) -> tuple[bool, float]:
    """Whether the 90% interval of the tree's length holds the truth; and stated / true length."""
    name = f"{mean}-{seed}"
    prefix = bench.input_file(f"tree{name.replace('.', '_')}")
    subprocess.run([bench.braidfold.program, "simulate", "--sequences", "8", "--length", "120",
                    "--edge-length", str(mean), "--seed", str(seed), "--force", "-o", prefix],
                   check=True)
    bench.braidfold.run("sample", prefix.with_suffix(".sto"), bench.out / "trees", name, "--fix",
                        "alignment,structure", "--runs", "1", "--samples", "160", "--thin", "1")
    truth = sum(map(float, re.findall(r":([0-9.e+-]+)", prefix.with_suffix(".nwk").read_text())))
    with open(bench.out / "trees" / name / "run-1.log") as log:
        rows = csv.DictReader((line for line in log if line[0] not in "#["), delimiter="\t")
        lengths = [float(row["tree_length"]) for row in rows][40:]
    low, *_, high = quantiles(lengths, n=20)
    return low <= truth <= high, fmean(lengths) / truth


def trees(bench: Bench) -> None:
    """Calibration of the tree's length, on 200 / --every simulated families each. Needs no sets."""
    rows = []
    for mean in MEAN_EDGES:
        held, ratios = zip(*(tree_trial(bench, mean, seed) for seed in range(1, 201, bench.every)))
        rows.append([str(mean), f"{fmean(held):.1%}", f"{fmean(ratios):.2f}"])
    print_rows(["true mean edge", "90% intervals that hold the truth", "stated / true length"],
               rows)


def sweep_cost(bench: Bench, count: int, length: int) -> tuple[float, float, float]:
    """CPU seconds outside the sweeps, milliseconds a sweep, and peak MiB, for one run.

    Two jobs differ only in the sweeps between their samples, so all else cancels.
    """
    name = f"{count}x{length}"
    prefix = bench.input_file(name)
    subprocess.run([bench.braidfold.program, "simulate", "--sequences", str(count),
                    "--length", str(length), "--force", "-o", prefix], check=True)
    short, long = (bench.braidfold.run("sample", prefix.with_suffix(".fa"), bench.out / "scaling",
                                       f"{name}-{thin}", "--runs", "1", "--thin", str(thin),
                                       "--samples", str(INTERVALS + 1))
                   for thin in (1, LONG_THIN))
    if short.status != 0 or long.status != 0:
        raise SystemExit(f"{prefix}.fa could not be sampled")
    sweep = (long.seconds - short.seconds) / (INTERVALS * (LONG_THIN - 1))
    return short.seconds - INTERVALS * sweep, 1000 * sweep, long.mib


def scaling(bench: Bench) -> None:
    """Time and memory of one run on simulated families, and OUT/scaling.svg. Needs no sets."""
    sizes = [(AT_COUNT, length) for length in LENGTHS] + [(count, AT_LENGTH) for count in COUNTS]
    costs = {size: sweep_cost(bench, *size) for size in sizes}
    print_rows(["sequences", "length", "CPU s to start, tune and summarise", "CPU ms a sweep",
                "peak MiB"],
               ([*map(str, size), *(f"{value:.1f}" for value in cost)]
                for size, cost in costs.items()))
    series: dict[str, Series] = {
        f"Length ({AT_COUNT} sequences)": [(n, *costs[AT_COUNT, n][1:]) for n in LENGTHS],
        f"Sequences ({AT_LENGTH} nt)": [(n, *costs[n, AT_LENGTH][1:]) for n in COUNTS]}
    plot_scaling(series, bench.out / "scaling.svg")


EXPERIMENTS = (accuracy, score, known, gaps, trees, scaling)
