"""Results as plain data, which can be pickled. Positions count from 0, and an `end` is left out."""
import ctypes
from base64 import b64encode
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from html import escape
from itertools import count, takewhile
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._library import Pair, decode, lib


class Role(NamedTuple):
    """A row of sequences.tsv."""
    name: str
    start: int
    end: int
    weight: float
    family: int
    sampled: bool


class Evidence(NamedTuple):
    """The test for a conserved structure."""
    verdict: str
    p_value: float
    text: str


class Helix(NamedTuple):
    """A row of helices.tsv. Its strands are columns of the alignment."""
    name: str
    start_5: int
    end_5: int
    start_3: int
    end_3: int
    pairs: int
    covarying_pairs: int
    probability: float
    p_value: float


class TestedPair(NamedTuple):
    """A row of covariation.tsv. `i` and `j` are columns of the alignment."""
    i: int
    j: int
    e_value: float
    probability: float
    given: bool
    reported: bool
    verdict: str
    can_pair: float


class Region(NamedTuple):
    """A row of regions.tsv. `structure` is the reference's, or None if it was not sampled."""
    start: int
    end: int
    p_value: float
    q_value: float
    structure: str | None
    settled: bool


@dataclass(frozen=True)
class Scan:
    """What `scan` gives. The regions are best first; a q-value of 0.05 or less is a finding."""
    regions: list[Region]
    warnings: list[str]
    folder: Path | None


@dataclass(frozen=True, repr=False, eq=False)
class Alignment:
    """What `align` gives. The dicts are by name, in the order of the input."""
    sequences: dict[str, str]
    alignment: dict[str, str]
    consensus: str
    structures: dict[str, str]
    stockholm: str
    roles: dict[str, Role]
    warnings: list[str]

    def __repr__(self) -> str:
        return (f"<braidfold.{type(self).__name__} of {len(self.sequences)} sequences in "
                f"{len(self.consensus)} columns>")

    def __str__(self) -> str:
        rows = [f"{row}  {name}" for name, row in self.alignment.items()]
        return "\n".join([*rows, self.consensus])

    def _repr_html_(self) -> str:
        return f'<pre style="white-space: pre; overflow-x: auto">{escape(str(self))}</pre>'


@dataclass(frozen=True, repr=False, eq=False)
class Result(Alignment):
    """What `sample` gives. The pairs are arrays of records with the fields i, j and probability."""
    full_structures: dict[str, str]
    pairs: dict[str, NDArray[np.void]]
    full_pairs: dict[str, NDArray[np.void]]
    tree: str
    evidence: Evidence
    helices: list[Helix]
    covariation: list[TestedPair]
    converged: bool
    settled: dict[str, bool]
    verdict: str
    diagram: str
    folder: Path | None

    def pair_probabilities(self, name: str, full: bool = False) -> NDArray[np.float64]:
        """A sequence's conserved pairs as a symmetric matrix; with `full`, its own pairs too."""
        pairs = (self.full_pairs if full else self.pairs)[name]
        matrix = np.zeros((len(self.sequences[name]),) * 2)
        matrix[pairs["i"], pairs["j"]] = matrix[pairs["j"], pairs["i"]] = pairs["probability"]
        return matrix

    def _repr_html_(self) -> str:
        # As an image, so that the diagram's styles and ids stay apart from the notebook's.
        picture = b64encode(self.diagram.encode()).decode()
        lines = [self.evidence.text, *self.verdict.splitlines()[:1]]
        return (f'<img alt="The consensus structure" style="max-width: 100%" '
                f'src="data:image/svg+xml;base64,{picture}">'
                + "".join(f"<p>{escape(line)}</p>" for line in lines))


def _each(getter: Any, handle: object) -> Iterator[Any]:
    """What a getter gives for 0, 1, ... until that is null."""
    return takewhile(bool, (getter(handle, k) for k in count()))


def _fields(pointer: Any) -> list[Any]:
    values = (getattr(pointer.contents, name) for name, _ in pointer.contents._fields_)
    return [decode(value) if isinstance(value, bytes) else value for value in values]


def _by_name(handle: object, read: Callable[[int], Any]) -> dict[str, Any]:
    names = _each(lib.bf_family_name, lib.bf_result_family(handle))
    return {decode(name): read(index) for index, name in enumerate(names)}


def _pairs(getter: Any, handle: object, index: int) -> NDArray[np.void]:
    size = ctypes.c_int()
    first = getter(handle, index, size)
    data = bytearray(ctypes.string_at(first, size.value * ctypes.sizeof(Pair)))
    return np.frombuffer(data, dtype=Pair._fields_)


def read_alignment(handle: object) -> Alignment:
    family = lib.bf_result_family(handle)
    return Alignment(
        sequences=_by_name(handle, lambda s: decode(lib.bf_family_sequence(family, s))),
        alignment=_by_name(handle, lambda s: decode(lib.bf_result_row(handle, s))),
        consensus=decode(lib.bf_result_consensus(handle)),
        structures=_by_name(handle, lambda s: decode(lib.bf_result_structure(handle, s))),
        stockholm=decode(lib.bf_result_stockholm(handle)),
        roles=_by_name(handle, lambda s: Role(*_fields(lib.bf_result_role(handle, s)))),
        warnings=[decode(text) for text in _each(lib.bf_result_warning, handle)])


def read_scan(handle: object, folder: Path | None) -> Scan:
    return Scan([Region(*_fields(row)) for row in _each(lib.bf_result_region, handle)],
                [decode(text) for text in _each(lib.bf_result_warning, handle)], folder)


def read_result(handle: object, folder: Path | None) -> Result:
    return Result(
        **vars(read_alignment(handle)),
        full_structures=_by_name(handle, lambda s: decode(lib.bf_result_full_structure(handle, s))),
        pairs=_by_name(handle, lambda s: _pairs(lib.bf_result_pairs, handle, s)),
        full_pairs=_by_name(handle, lambda s: _pairs(lib.bf_result_full_pairs, handle, s)),
        tree=decode(lib.bf_result_tree(handle)),
        evidence=Evidence(*_fields(lib.bf_result_evidence(handle))),
        helices=[Helix(*_fields(helix)) for helix in _each(lib.bf_result_helix, handle)],
        covariation=[TestedPair(*_fields(row)) for row in _each(lib.bf_result_tested_pair, handle)],
        converged=lib.bf_result_converged(handle),
        settled={part: flag for part, flag in map(_fields, _each(lib.bf_result_part, handle))},
        verdict=decode(lib.bf_result_verdict(handle)),
        diagram=decode(lib.bf_result_diagram(handle)),
        folder=folder)
