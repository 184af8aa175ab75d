"""Experiments on the test of conserved structure. Its result does not depend on the sampling."""
import csv
import random
import subprocess
from pathlib import Path
from statistics import fmean

from Bio import SeqIO
from families import write_fasta
from jobs import read_summary
from plots import plot_p_values
from settings import Bench
from tables import print_rows

VERDICTS = ("supported", "unsupported", "uninformative")
BRIEFLY = ("--runs", "1", "--samples", "2", "--thin", "1")
SIMULATED = 300
SIMULATED_DEEP, DEEP_ROWS, DEEP_COLUMNS = 50, 500, 100


def simulate_without_pairs(bench: Bench, seed: int) -> Path:
    generator = random.Random(seed)
    prefix = bench.input_file(f"unpaired{seed}")
    ancestor = prefix.with_suffix(".dbn")
    ancestor.write_text("." * generator.randint(50, 200) + "\n")
    subprocess.run([bench.braidfold.program, "simulate", "--structure", ancestor,
                    "--sequences", str(generator.randint(4, 12)),
                    "--edge-length", str(generator.uniform(0.04, 0.2)),
                    "--seed", str(seed), "--force", "-o", prefix], check=True)
    return prefix.with_suffix(".fa")


def simulate_deep(bench: Bench, seed: int, shape: str) -> Path:
    """Independent columns, each with its own rate and composition. On a balanced tree the oldest
    leaf splits next, and on a lopsided one the newest."""
    generator = random.Random(f"{shape}{seed}")
    columns = [(generator.expovariate(1), [generator.gammavariate(1.5, 1) for _ in "ACGU"])
               for _ in range(DEEP_COLUMNS)]
    mean_edge = generator.uniform(0.01, 0.08)

    def descend(row: str) -> str:
        edge = generator.expovariate(1 / mean_edge)
        return "".join(generator.choices("ACGU", shares)[0]
                       if generator.expovariate(rate) < edge else base
                       for base, (rate, shares) in zip(row, columns))

    leaves = ["".join(generator.choices("ACGU", shares)[0] for _, shares in columns)]
    while len(leaves) < DEEP_ROWS:
        parent = leaves.pop(0 if shape == "balanced" else -1)
        leaves += [descend(parent), descend(parent)]
    path = bench.input_file(f"{shape}{seed}.fa")
    write_fasta(path, {f"s{k}": row for k, row in enumerate(leaves)})
    return path


def exchange_purines(bench: Bench, family: Path) -> Path:
    """That breaks most base pairs, and keeps the tree, the conservation and all covariation."""
    path = bench.input_file(f"exchanged-{family.parent.name}-{family.name}")
    write_fasta(path, {row.id: str(row.seq).upper().translate(str.maketrans("AG", "GA"))
                       for row in SeqIO.parse(family, "fasta")})
    return path


def significant_pairs(result: Path) -> set[tuple[str, str]]:
    rows = csv.DictReader((result / "covariation.tsv").read_text().splitlines(), delimiter="\t")
    return {(row["i"], row["j"]) for row in rows if row["verdict"] == "supported"}


def evidence(bench: Bench) -> None:
    """Verdicts on each folder within --sets, also with A and G exchanged, and without pairs."""
    inputs = {}
    for folder in sorted(bench.sets.iterdir()):
        inputs[folder.name] = sorted(folder.glob("*.fa"))[::bench.every]
        inputs[f"{folder.name}-exchanged"] = [exchange_purines(bench, family)
                                              for family in inputs[folder.name]]
    inputs["simulated"] = [simulate_without_pairs(bench, seed)
                           for seed in range(1, SIMULATED + 1, bench.every)]
    for shape in ("balanced", "lopsided"):
        inputs[shape] = [simulate_deep(bench, seed, shape)
                         for seed in range(0, SIMULATED_DEEP, bench.every)]
    rows, p_values = [], {}
    for kind, families in inputs.items():
        results = [bench.out / kind / family.stem for family in families]
        for family in families:
            bench.braidfold.run("sample", family, bench.out / kind, family.stem, *BRIEFLY)
        found = [read_summary(result)["evidence"] for result in results]
        p_values[kind] = [test["p_value"] for test in found]
        shares = [fmean(test["verdict"] == verdict for test in found) for verdict in VERDICTS]
        shares.append(fmean(value <= 0.05 for value in p_values[kind]))
        pairs = fmean(len(significant_pairs(result)) for result in results)
        rows.append([kind, str(len(found)), *(f"{share:.1%}" for share in shares), f"{pairs:.2f}"])
    print_rows(["input", "sets", *VERDICTS, "p of 0.05 or less", "significant pairs"], rows)
    plot_p_values(p_values, bench.out / "p-values.svg")


def covariation(bench: Bench) -> None:
    """The significant pairs of aligned sets, among those that the first sequence can form."""
    counts = {}
    for name, reference in bench.references().items():
        first = next(iter(reference.values()))
        bench.run(name, "aligned", *BRIEFLY, "--fix", "alignment", "--reference", first.name)
        found = significant_pairs(bench.out / "aligned" / name)
        pairs = {(int(i) - 1, int(j) - 1) for i, j in found if "-" not in (i, j)}
        called = {pair for pair in pairs if first.can_pair(*pair)}
        counts[name] = [len(first.pairs), len(called), len(called & first.pairs)]
    total = {"all": [sum(column) for column in zip(*counts.values())]}
    shown = counts | total if bench.rows else total
    print_rows(["set", "true pairs", "significant", "found", "right"],
               ([name, str(true), str(called), f"{both / max(true, 1):.1%}",
                 f"{both / called:.1%}" if called else ""]
                for name, (true, called, both) in shown.items()))


EXPERIMENTS = (evidence, covariation)
