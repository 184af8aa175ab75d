#!/usr/bin/env python3
"""Fit the likelihood of probing data, and print a prior file that has it.

    fit_probing.py PROFILES.tsv PRIOR.xml > FITTED.xml

PROFILES.tsv has a header, and the columns name, probe (SHAPE or DMS), sequence, structure (in
dot-bracket notation) and reactivities (between commas). For each probe, the ranks of the
reactivities are counted for unpaired bases, for those at the end of a helix and for those inside
one. The curves of the `probing` term are the log ratios of those densities.
"""
import csv
import math
import re
import sys
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

RANK_BREAKPOINTS = [0.1, 0.3, 0.5, 0.65, 0.8, 0.9, 1.0]  # as in src/posterior/terms/probing_term.c
PROBED_BASES = {"SHAPE": "ACGU", "DMS": "AC"}
UNPAIRED, HELIX_END, HELIX_INSIDE = range(3)


@dataclass
class Profile:
    name: str
    probe: str
    sequence: str
    pairs: set[tuple[int, int]]
    reactivities: list[float]


def pairs_of(structure: str) -> set[tuple[int, int]]:
    """Published structures are not all balanced, so a bracket without a partner is skipped."""
    waiting: dict[str, list[int]] = {mark: [] for mark in ")]}"}
    pairs = set()
    for position, mark in enumerate(structure):
        if mark in "([{":
            waiting[")]}"["([{".index(mark)]].append(position)
        elif waiting.get(mark):
            pairs.add((waiting[mark].pop(), position))
    return pairs


def without_blank_ends(values: list[float]) -> list[float]:
    """The bases under a primer cannot be read, and are given as 0."""
    read = [position for position, value in enumerate(values) if value != 0]
    return [value if read[0] <= position <= read[-1] else math.nan
            for position, value in enumerate(values)]


def read_profiles(path: Path) -> list[Profile]:
    with path.open(encoding="utf-8") as file:
        return [Profile(row["name"], row["probe"], row["sequence"], pairs_of(row["structure"]),
                        without_blank_ends(list(map(float, row["reactivities"].split(",")))))
                for row in csv.DictReader(file, delimiter="\t")]


def ranks_and_places(profile: Profile) -> Iterator[tuple[float, int]]:
    place = {}
    for i, j in profile.pairs:
        inside = {(i - 1, j + 1), (i + 1, j - 1)} <= profile.pairs
        place[i] = place[j] = HELIX_INSIDE if inside else HELIX_END
    values = {position: max(value, 0) for position, value in enumerate(profile.reactivities)
              if not math.isnan(value)
              and profile.sequence[position] in PROBED_BASES[profile.probe]}
    ordered = sorted(values.values())
    for position, value in values.items():
        middle = (bisect_left(ordered, value) + bisect_right(ordered, value)) / 2
        yield middle / len(ordered), place.get(position, UNPAIRED)


def fit_curves(profiles: list[Profile]) -> list[float]:
    """Each base is shared between the two nearest breakpoints, which start with one base each."""
    counts = [[1.0] * len(RANK_BREAKPOINTS) for _ in range(3)]
    for profile in profiles:
        for rank, place in ranks_and_places(profile):
            above = max(bisect_left(RANK_BREAKPOINTS, rank), 1)
            low, high = RANK_BREAKPOINTS[above - 1:above + 1]
            share = max((rank - low) / (high - low), 0)
            counts[place][above - 1] += 1 - share
            counts[place][above] += share
    densities = [[count / sum(row) for count in row] for row in counts]
    return [math.log(paired / unpaired) for place in (HELIX_END, HELIX_INSIDE)
            for paired, unpaired in zip(densities[place], densities[UNPAIRED])]


def with_curves(prior: str, profiles: list[Profile]) -> str:
    before, mark, after = prior.partition('<term name="probing">')
    for probe in PROBED_BASES:
        curves = fit_curves([profile for profile in profiles if profile.probe == probe])
        numbers = " ".join(f"{value:.2f}" for value in curves)
        after, found = re.subn(f'(name="{probe.lower()}" value=")[^"]*', rf"\g<1>{numbers}",
                               after, 1)
        if not found:
            sys.exit(f"the prior file has no `probing` term with a curve for {probe}")
    return before + mark + after


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    prior = Path(sys.argv[2]).read_text(encoding="utf-8")
    print(with_curves(prior, read_profiles(Path(sys.argv[1]))), end="")
