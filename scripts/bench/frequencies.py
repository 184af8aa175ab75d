"""What a job's samples say of each part, and whether two jobs say the same."""
import csv
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from itertools import pairwise
from pathlib import Path
from statistics import fmean, pstdev
from typing import Any

from Bio import Phylo

from families import read_probabilities
from jobs import read_summary

Frequencies = dict[Hashable, float]

NOTABLE_SPLIT = 0.1


def kept_samples(result: Path, suffix: str, read: Callable[[Path], Iterable[Any]]) -> list[Any]:
    """Those of all runs, after each one's burn-in."""
    burn_in = read_summary(result)["burn_in"]
    runs = [list(read(path)) for path in sorted(result.glob(f"run-*{suffix}"))]
    return [sample for run in runs for sample in run[int(burn_in * len(run)):]]


def frequencies(samples: list[Any], features: Callable[[Any], Iterable[Hashable]]) -> Frequencies:
    counts = Counter(feature for sample in samples for feature in features(sample))
    return {feature: count / len(samples) for feature, count in counts.items()}


def distance(first: Mapping[Any, float], second: Mapping[Any, float]) -> float:
    """sum |p - q| / sum (p + q)"""
    total = sum(first.values()) + sum(second.values())
    return sum(abs(first.get(key, 0) - second.get(key, 0))
               for key in first.keys() | second.keys()) / total if total else 0


def structure_difference(*results: Path) -> float:
    return distance(*({(name, pair): p for name, pair, p in read_probabilities(result)}
                      for result in results))


def read_alignments(path: Path) -> Iterable[list[str]]:
    return ([line.split()[1] for line in record.splitlines() if line and line[0] != "#"]
            for record in path.read_text().split("//\n")[:-1])


def matches(rows: list[str]) -> Iterable[Hashable]:
    """The aligned residues of each row and the next."""
    for row, (upper, lower) in enumerate(pairwise(rows)):
        i = j = 0
        for above, below in zip(upper, lower):
            i, j = i + (above != "-"), j + (below != "-")
            if above != "-" and below != "-":
                yield row, i, j


def alignment_difference(*results: Path) -> float:
    return distance(*(frequencies(kept_samples(result, ".sto", read_alignments), matches)
                      for result in results))


def splits(tree: Any) -> Iterable[Hashable]:
    leaves = frozenset(leaf.name for leaf in tree.get_terminals())
    for clade in tree.get_nonterminals():
        side = frozenset(leaf.name for leaf in clade.get_terminals())
        if 1 < len(side) < len(leaves) - 1:
            yield frozenset((side, leaves - side))


def read_trees(path: Path) -> Iterable[Any]:
    yield from Phylo.parse(path, "nexus")


def tree_difference(*results: Path) -> float:
    """The mean difference in support."""
    first, second = (frequencies(kept_samples(result, ".trees", read_trees), splits)
                     for result in results)
    supports = [(first.get(key, 0), second.get(key, 0)) for key in first.keys() | second.keys()]
    return fmean([abs(p - q) for p, q in supports if max(p, q) >= NOTABLE_SPLIT] or [0])


def read_trace(path: Path) -> Iterable[dict[str, str]]:
    lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    return csv.DictReader(lines, delimiter="\t")


def trace_difference(*results: Path) -> float:
    """The largest difference between the means of a column, in standard deviations."""
    traces = [kept_samples(result, ".log", read_trace) for result in results]
    largest = 0.0
    for column in traces[0][0].keys() - {"state"}:
        first, second = ([float(row[column]) for row in trace] for trace in traces)
        if spread := pstdev(first + second):
            largest = max(largest, abs(fmean(first) - fmean(second)) / spread)
    return largest


# For each part: its difference between two jobs, and the most at which one repeats the other.
PARTS: dict[str, tuple[Callable[[Path, Path], float], float]] = {
    "structure": (structure_difference, 0.1),
    "alignment": (alignment_difference, 0.1),
    "tree": (tree_difference, 0.05),
    "traces": (trace_difference, 0.5),
}
