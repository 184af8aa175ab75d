"""Experiments on the test of conserved structure. Its result does not depend on the sampling."""
import random
import subprocess
from pathlib import Path

from jobs import read_summary
from plots import plot_p_values
from settings import Bench
from tables import print_rows

VERDICTS = ("supported", "unsupported", "uninformative")
BRIEFLY = ("--runs", "1", "--samples", "2", "--thin", "1")
SIMULATED = 600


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


def evidence(bench: Bench) -> None:
    """Verdicts on each folder within --sets, and on families simulated without pairs."""
    inputs = {folder.name: sorted(folder.glob("*.fa"))[::bench.every]
              for folder in sorted(bench.sets.iterdir())}
    inputs["simulated"] = [simulate_without_pairs(bench, seed)
                           for seed in range(1, SIMULATED + 1, bench.every)]
    rows, p_values = [], {}
    for kind, families in inputs.items():
        found = []
        for family in families:
            bench.braidfold.run("sample", family, bench.out / kind, family.stem, *BRIEFLY)
            summary = read_summary(bench.out / kind / family.stem)
            found.append(summary["evidence"])
        p_values[kind] = [result["p_value"] for result in found]
        shares = [sum(result["verdict"] == verdict for result in found) for verdict in VERDICTS]
        shares.append(sum(value <= 0.05 for value in p_values[kind]))
        rows.append([kind, str(len(found)), *(f"{share / len(found):.1%}" for share in shares)])
    print_rows(["input", "sets", *VERDICTS, "p of 0.05 or less"], rows)
    plot_p_values(p_values, bench.out / "p-values.svg")


EXPERIMENTS = (evidence,)
