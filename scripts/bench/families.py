"""Aligned families with structures: the references of a benchmark, and the answers to it."""
import string
from dataclasses import dataclass, field, replace
from pathlib import Path

from Bio import AlignIO

Pair = tuple[int, int]

BRACKETS = list(zip("([{<" + string.ascii_uppercase, ")]}>" + string.ascii_lowercase))
PARTNERS = {"A": "U", "C": "G", "G": "CU", "U": "AG"}


@dataclass
class Member:
    name: str
    letters: str
    columns: list[int]  # of each residue
    pairs: set[Pair] = field(default_factory=set)  # positions from 0; only AU, GC and GU
    is_unaligned: bool = False

    def can_pair(self, i: int, j: int) -> bool:
        return self.letters[j] in PARTNERS.get(self.letters[i], "")


Family = dict[str, Member]


def column_pairs(structure: str) -> list[Pair]:
    found = []
    for opener, closer in BRACKETS:
        waiting = []
        for column, mark in enumerate(structure):
            if mark == opener:
                waiting.append(column)
            elif mark == closer and waiting:
                found.append((waiting.pop(), column))
    return found


def make_member(name: str, row: str, structure: str) -> Member:
    columns = [column for column, letter in enumerate(row) if letter.isalpha()]
    letters = "".join(filter(str.isalpha, row)).upper().replace("T", "U")
    member = Member(name, letters, columns)
    for left, right in column_pairs(structure):
        if row[left].isalpha() and row[right].isalpha():
            i, j = columns.index(left), columns.index(right)
            if member.can_pair(i, j):
                member.pairs.add((i, j))
    return member


def is_aligned(family: Family) -> bool:
    """Some references give each sequence's structure, and no alignment."""
    return len(family) > 1 and not any(member.is_unaligned for member in family.values())


def read_unaligned(text: str) -> Family:
    """Stockholm in one block, whose rows may differ in length. AlignIO refuses those."""
    lines = [line.split() for line in text.splitlines()]
    rows = dict(words for words in lines if len(words) == 2 and words[0][0] != "#")
    structures = {words[1]: words[3] for words in lines if words[:3:2] == ["#=GR", "SS"]}
    return {name: replace(make_member(name, row, structures.get(name, "")), is_unaligned=True)
            for name, row in rows.items()}


def read_family(path: Path) -> Family:
    """Stockholm or aligned FASTA. A sequence's own SS line goes before SS_cons."""
    if "rows are not aligned" in (text := path.read_text()):
        return read_unaligned(text)
    alignment = AlignIO.read(path, "stockholm" if path.suffix == ".sto" else "fasta")
    shared = alignment.column_annotations.get("secondary_structure", "")
    return {
        row.id: make_member(row.id, str(row.seq),
                            row.letter_annotations.get("secondary_structure", shared))
        for row in alignment
    }


def read_references(folder: Path, only: str, every: int) -> dict[str, Family]:
    paths = sorted(folder.glob(f"{only}.sto"))[::every]
    references = {path.stem: read_family(path) for path in paths}
    if not references:
        raise SystemExit(f"{folder} holds no {only}.sto")
    return references


def write_fasta(path: Path, sequences: dict[str, str]) -> None:
    path.write_text("".join(f">{name}\n{letters}\n" for name, letters in sequences.items()))


def read_probabilities(result: Path, full: bool = False) -> list[tuple[str, Pair, float]]:
    """The rows of a result's pairs.tsv, with positions from 0; none if it has no such file."""
    path = result / ("full-pairs.tsv" if full else "pairs.tsv")
    lines = path.read_text().splitlines()[1:] if path.exists() else []
    rows = (line.split("\t") for line in lines)
    return [(row[0], (int(row[1]) - 1, int(row[2]) - 1), float(row[3])) for row in rows]
