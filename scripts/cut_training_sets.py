#!/usr/bin/env python3
"""Cut whole families into the sets to which the shipped weights are fitted.

    cut_training_sets.py SEEDS OUT

SEEDS has a Stockholm file for each family, with SS_cons, and with "#=GF SS Published" where that is
so. OUT gets two folders of Stockholm files, which are the same every time:

    matching  shallow and usual sets, and sets of close relatives; some with fragments and a few
              bases of flank
    prior     the same, deep sets and single sequences; some with long flanks, near copies, or rows
              that lack a helix
"""
import random
import string
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, combinations
from pathlib import Path

LONGEST = 420  # longer sets cost more than they teach
SHORTEST_DOMAIN = 150
NEAR_COPY = 0.96
DEEP = 26  # rows; screening samples fewer, and takes the others as witnesses
LONGEST_DEEP = 260


@dataclass
class Family:
    name: str
    rows: list[str]
    structure: str
    published: bool
    is_domain: bool = False

    @cached_property
    def length(self) -> int:
        return max(len(ungapped(row)) for row in self.rows)

    @cached_property
    def identity(self) -> float:
        pairs = list(combinations(self.rows[:12], 2))
        return sum(identity(*pair) for pair in pairs) / len(pairs)


def ungapped(row: str) -> str:
    return row.replace("-", "")


def identity(first: str, second: str) -> float:
    faced = [a == b for a, b in zip(first, second) if a != "-" or b != "-"]
    return sum(faced) / max(len(faced), 1)


def distinct(rows: list[str]) -> list[str]:
    """Without near copies; but two rows at least."""
    kept: list[str] = []
    for row in rows:
        if all(identity(row, other) < NEAR_COPY for other in kept):
            kept.append(row)
    return kept if len(kept) > 1 else rows[:2]


def read_family(path: Path) -> Family:
    rows: dict[str, str] = {}
    structure, published = "", False
    for words in map(str.split, path.read_text(encoding="latin-1").splitlines()):
        if words[:2] == ["#=GC", "SS_cons"]:
            structure += words[2]
        elif words[:2] == ["#=GF", "SS"]:
            published = words[2].lower().startswith("publi")
        elif len(words) == 2 and not words[0].startswith("#"):
            rows[words[0]] = rows.get(words[0], "") + words[1].upper().replace(".", "-")
    return Family(path.stem, distinct(list(rows.values())), structure, published)


def partners(structure: str) -> dict[int, int]:
    opener = dict(zip(")]}>" + string.ascii_lowercase, "([{<" + string.ascii_uppercase))
    waiting: dict[str, list[int]] = {mark: [] for mark in opener.values()}
    partner = {}
    for column, mark in enumerate(structure):
        if mark in waiting:
            waiting[mark].append(column)
        elif mark in opener:
            left = waiting[opener[mark]].pop()
            partner[left], partner[column] = column, left
    return partner


def domains(family: Family) -> Iterator[Family]:
    """Stretches that no pair leaves, but for the helices that close too long a stretch."""
    partner = partners(family.structure)
    before = [0.0, *accumulate(1 - column.count("-") / len(column) for column in zip(*family.rows))]
    first = 0
    while first < len(family.structure):
        end, reach = first + 1, first
        for column in range(first, len(family.structure)):
            if before[column + 1] - before[first] > 0.9 * LONGEST:
                break
            if partner.get(column, column) < first:
                break
            reach = max(reach, partner.get(column, column))
            end = column + 1 if reach == column else end
        if before[end] - before[first] >= SHORTEST_DOMAIN:
            yield Family(f"{family.name}.{first + 1}",
                         distinct([row[first:end] for row in family.rows]),
                         family.structure[first:end], family.published, is_domain=True)
        first = end


def within_limit(family: Family) -> Iterator[Family]:
    """Without its long rows, or else as the domains of a published structure."""
    def short(part: Family) -> Family:
        return replace(part, rows=[row for row in part.rows if 0 < len(ungapped(row)) <= LONGEST])

    if 2 * len(short(family).rows) > len(family.rows):
        yield short(family)
    elif family.published:
        yield from (part for part in map(short, domains(family)) if len(part.rows) >= 5)


def truncate(row: str, lost: int, at_start: bool) -> str:
    columns = [k for k, letter in enumerate(row) if letter != "-"]
    gone = set(columns[:lost] if at_start else columns[len(columns) - lost:])
    return "".join("-" if k in gone else letter for k, letter in enumerate(row))


def lose_ends(rows: list[str], rng: random.Random) -> list[str]:
    """Either a few bases of many rows, as BLAST leaves them, or much of some. The first stays."""
    slightly, share = rng.random() < 0.35, rng.uniform(0.15, 0.6)
    result = rows[:1]
    for row in rows[1:]:
        length = len(ungapped(row))
        if slightly:
            for at_start in (True, False):
                row = truncate(row, min(int(rng.expovariate(1 / 3)), length // 5), at_start)
        elif rng.random() < share:
            row = truncate(row, int(length * rng.uniform(0.1, 0.55)), rng.random() < 0.5)
        result.append(row)
    return result


def genome_like(length: int, gc: float, rng: random.Random) -> str:
    """A Markov chain with the short runs of one base that intergenic DNA has."""
    weights, repeat = [1 - gc, gc, gc, 1 - gc], rng.uniform(0, 0.2)
    letters: list[str] = []
    for _ in range(length):
        repeats = letters and rng.random() < repeat
        letters += letters[-1:] if repeats else rng.choices("ACGU", weights)
    return "".join(letters)


def unrelated(length: int, row: str, others: list[Family], rng: random.Random) -> str:
    """Pieces of other RNAs, or text whose composition exaggerates the row's, as a genome's does."""
    if rng.random() < 0.25:
        text = ""
        while len(text) < length:
            piece = ungapped(rng.choice(rng.choice(others).rows))
            text += piece[rng.randrange(len(piece)):]
        return text[:length]
    gc = sum(map(row.count, "GC")) / len(ungapped(row))
    gc = 0.5 + (gc - 0.5) * rng.uniform(1, 2) + rng.gauss(-0.03, 0.05)
    return genome_like(length, min(max(gc, 0.15), 0.8), rng)


def stagger(texts: list[str]) -> list[str]:
    """Rows in which each text has columns of its own."""
    return ["".join(text if k == own else "-" * len(text) for k, text in enumerate(texts))
            for own in range(len(texts))]


def add_flanks(rows: list[str], structure: str, longest: int, others: list[Family],
               rng: random.Random) -> tuple[list[str], str]:
    before, after = (stagger([unrelated(rng.randint(0, longest), row, others, rng) for row in rows])
                     for _ in range(2))
    return (["".join(parts) for parts in zip(before, rows, after)],
            "." * len(before[0]) + structure + "." * len(after[0]))


def helices(structure: str) -> list[list[tuple[int, int]]]:
    found: list[list[tuple[int, int]]] = []
    for left, right in sorted(partners(structure).items()):
        if left > right:
            continue
        if not found or not 0 < found[-1][-1][1] - right <= 6 or left - found[-1][-1][0] > 6:
            found.append([])
        found[-1].append((left, right))
    return found


def mutate(row: str, rate: float, rng: random.Random) -> str:
    return "".join(rng.choice("ACGU".replace(letter, "")) if letter != "-" and rng.random() < rate
                   else letter for letter in row)


def break_rows(rows: list[str], structure: str, rng: random.Random) -> list[str]:
    """Some rows but the first decay as pseudogenes do, or lose a helix, most often a pseudoknot."""
    candidates = helices(structure)
    if not candidates:
        return rows
    odds = [4 if structure[helix[0][0]].isalpha() else 1 for helix in candidates]
    helix, share = rng.choices(candidates, odds)[0], rng.uniform(0.1, 0.35)
    strands = {column for pair in helix for column in pair}
    result = rows[:1]
    for row in rows[1:]:
        kind = rng.random() / share
        if kind < 0.3:
            row = mutate(row, rng.uniform(0.04, 0.15), rng)
        elif kind < 0.7:
            row = "".join(mutate(letter, 0.6 * (k in strands), rng) for k, letter in enumerate(row))
        elif kind < 1 and 3 * len(strands) < len(ungapped(row)):
            row = "".join("-" if k in strands else letter for k, letter in enumerate(row))
        result.append(row)
    return result


def add_copies(rows: list[str], rng: random.Random) -> list[str]:
    """Of one row or of two, with the errors and recent mutations that a database holds."""
    originals, rate = rng.sample(rows, rng.randint(1, 2)), rng.uniform(0.005, 0.035)
    return rows + [mutate(rng.choice(originals), rate, rng) for _ in range(rng.randint(2, 12))]


def write(path: Path, rows: list[str], structure: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    lines = [f"s{k:<12}{row}" for k, row in enumerate(rows, 1)]
    path.write_text("\n".join(["# STOCKHOLM 1.0", *lines, f"#=GC SS_cons {structure}", "//", ""]))


def set_sizes(family: Family, rng: random.Random) -> list[int]:
    """More sets of the families that teach most: published, varied, or with a pseudoknot."""
    count = len(family.rows)
    if count < 5:
        return [count] if family.published or rng.random() < 0.4 else []
    knotted = any(map(str.isalpha, family.structure))
    if family.is_domain and not knotted:
        return [min(rng.randint(5, 8), count)]
    usual = 1 + family.published + (count >= 12 and family.identity < 0.75) + 2 * knotted
    sizes = [min(rng.randint(5, 10), count) for _ in range(min(usual, count - 3))]
    if rng.random() < 0.25:
        sizes.append(rng.randint(2, 4))
    if count >= 14 and family.length <= 200 and rng.random() < 0.4:
        sizes.append(rng.randint(12, min(count, 20)))
    return sizes


def close_relatives(family: Family, rng: random.Random) -> list[str]:
    """The best hits of one sequence, which may all be copies of it."""
    query = rng.choice(family.rows)
    if rng.random() < 0.35:
        return [query, mutate(query, rng.uniform(0, 0.03), rng)]
    return sorted(family.rows, key=lambda row: -identity(row, query))[:rng.randint(2, 6)]


def cut(family: Family, others: list[Family], out: Path) -> None:
    rng = random.Random(family.name)
    sets = [rng.sample(family.rows, size) for size in set_sizes(family, rng)]
    if family.published and family.identity < 0.85:
        sets.append(close_relatives(family, rng))
    if len(family.rows) >= DEEP and family.length <= LONGEST_DEEP:
        sets.append(rng.sample(family.rows, len(family.rows)))
    for number, rows in enumerate(sets, 1):
        name, size, structure = f"{family.name}-{number}.sto", len(rows), family.structure
        if size >= 5 and rng.random() < (0.4 if size >= DEEP else 0.15):
            rows = break_rows(rows, structure, rng)
        if rng.random() < 0.25:
            rows = lose_ends(rows, rng)
        flank = rng.choice([0] * 14 + [4, 8, 30, 60, 60]) if size <= 10 else 0
        if flank > 0:
            rows, structure = add_flanks(rows, structure, flank, others, rng)
        if size <= 10 and flank <= 8:
            write(out / "matching" / name, rows, structure)
        if size <= 10 and family.length <= 200 and rng.random() < 0.08:
            rows = add_copies(rows, rng)
        write(out / "prior" / name, rows, structure)
    if family.published:
        count = min(1 + any(map(str.isalpha, family.structure)), len(family.rows))
        for number, row in enumerate(rng.sample(family.rows, count), 1):
            write(out / "prior" / f"{family.name}-alone-{number}.sto", [row], family.structure)


def main(seeds: Path, out: Path) -> None:
    families = [part for path in sorted(seeds.glob("*.sto"))
                for part in within_limit(read_family(path))]
    for family in families:
        cut(family, [other for other in families if other is not family], out)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))
