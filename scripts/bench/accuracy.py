"""How well answers match their references."""
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from math import comb
from pathlib import Path

from families import Family, Pair, is_aligned, read_family, read_probabilities

BINS = 10


@dataclass
class Overlap:
    true: int = 0
    claimed: int = 0
    both: int = 0

    def add(self, true: set[Pair], claimed: set[Pair]) -> None:
        self.true += len(true)
        self.claimed += len(claimed)
        self.both += len(true & claimed)

    def f1(self) -> float:
        return self.both and 2 * self.both / (self.true + self.claimed)


@dataclass
class Bin:
    """The pairs stated at one tenth of the range of probabilities; all three are weighted sums."""
    weight: float = 0
    stated: float = 0
    correct: float = 0


def pairs_within(groups: Iterable[object]) -> int:
    return sum(comb(size, 2) for size in Counter(groups).values())


def aligned_overlap(reference: Family, answer: Family) -> Overlap:
    """Two residues are aligned in both if they share their column in each."""
    places = [place for name, member in reference.items()
              for place in zip(member.columns, answer[name].columns)]
    return Overlap(true=pairs_within(column for column, _ in places),
                   claimed=pairs_within(column for _, column in places),
                   both=pairs_within(places))


def knotted(pairs: set[Pair]) -> set[Pair]:
    return {(i, j) for i, j in pairs
            if any((i < k < j) != (i < m < j) for k, m in pairs)}


def score(reference: Family, answer: Family | None) -> dict[str, float]:
    """SPS, PPV and F1, and pk_f1 if the reference has crossing pairs. No answer scores zero."""
    aligned = aligned_overlap(reference, answer) if answer else Overlap()
    paired, crossing = Overlap(), Overlap()
    for name, member in reference.items():
        claimed = answer[name].pairs if answer else set()
        paired.add(member.pairs, claimed)
        crossing.add(knotted(member.pairs), knotted(claimed))
    figures = {"SPS": aligned.both and aligned.both / aligned.true,
               "PPV": aligned.both and aligned.both / aligned.claimed}
    if not is_aligned(reference):
        figures.clear()
    if paired.true:
        figures["F1"] = paired.f1()
    if crossing.true:
        figures["pk_f1"] = crossing.f1()
    return figures


def find_answer(result: Path, reference: Family, full: bool) -> Family | None:
    """Reads RESULT/consensus.sto, RESULT.sto or RESULT.afa, if it holds the right sequences."""
    own = result / ("full.sto" if full else "consensus.sto")
    for path in (own, Path(f"{result}.sto"), Path(f"{result}.afa")):
        if path.exists() and path.stat().st_size > 0:
            answer = read_family(path)
            if all(name in answer and answer[name].letters == member.letters
                   for name, member in reference.items()):
                return answer
    return None


def reliability(references: dict[str, Family], results: Path, full: bool = False) -> list[Bin]:
    """The bins from 0.1 up that hold any pair. A large family counts no more than a small one."""
    bins = [Bin() for _ in range(BINS)]
    for name, reference in references.items():
        for sequence, pair, probability in read_probabilities(results / name, full):
            member = reference.get(sequence)
            if member and member.can_pair(*pair):
                tenth = bins[min(int(probability * BINS), BINS - 1)]
                tenth.weight += 1 / len(reference)
                tenth.stated += probability / len(reference)
                tenth.correct += (pair in member.pairs) / len(reference)
    return [tenth for tenth in bins[1:] if tenth.weight > 0]


def calibration_error(bins: list[Bin]) -> float:
    missed = sum(abs(tenth.stated - tenth.correct) for tenth in bins)
    return missed / sum(tenth.weight for tenth in bins)
