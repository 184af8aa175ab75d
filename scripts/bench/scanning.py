"""Whether `scan` calls the structures of long RNAs, and nothing else."""
import csv
from pathlib import Path
from statistics import fmean

from families import Family
from jobs import run_once
from settings import Bench
from tables import print_rows

COLUMNS = ["found", "cover", "called", "false", "beyond", "CPU s", "MiB"]


def score(reference: Family, table: Path) -> list[float]:
    """In the order of COLUMNS. `beyond` counts called bases outside the outermost true pairs."""
    first = next(iter(reference.values()))
    paired = {base + 1 for pair in first.pairs for base in pair}
    rows = csv.DictReader(table.read_text().splitlines(), delimiter="\t")
    regions = [set(range(int(row["from"]), int(row["to"]) + 1))
               for row in rows if float(row["q_value"]) <= 0.05]
    held = set().union(*regions)
    cover = len(held & paired) / max(len(paired), 1)
    spanned = range(min(paired, default=1), max(paired, default=0) + 1)
    return [cover >= 0.5, cover, len(held) / len(first.letters),
            sum(not region & paired for region in regions), len(held.difference(spanned))]


def regions(bench: Bench) -> None:
    """The regions that `scan` calls, against the paired bases of each set's first sequence."""
    rows = {}
    for name, reference in bench.references().items():
        command = bench.braidfold.command("scan", bench.sets / f"{name}.fa", "--force")
        cost = run_once(bench.out, name, [*command, "-o", bench.out / name])
        rows[name] = [*score(reference, bench.out / name / "regions.tsv"), cost.seconds, cost.mib]
    means = {"mean": [fmean(column) for column in zip(*rows.values())]}
    print_rows([bench.sets.name, *COLUMNS],
               ([name, *(f"{value:.2f}" for value in row)]
                for name, row in (rows | means if bench.rows else means).items()))


EXPERIMENTS = [regions]
