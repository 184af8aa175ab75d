"""From Python's values to the texts that a bf_job takes. The library checks what they say."""
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

# A path, a dict by name, or records: Biopython's, or (name, sequence).
Sequences = str | os.PathLike[str] | Mapping[str, Any] | Iterable[Any]
Rows = list[tuple[bytes, bytes]]
Options = list[tuple[bytes, bytes | None]]


def whole(text: bytes) -> bytes:
    if b"\0" in text:  # C would drop what follows
        raise ValueError(f"{text[:60]!r} has a null character")
    return text


def letters_of(name: object, sequence: object) -> bytes:
    sequence = getattr(sequence, "seq", sequence)
    if isinstance(sequence, str):
        return sequence.encode()
    if isinstance(sequence, bytes) or hasattr(sequence, "__bytes__"):  # as Biopython's Seq has
        return bytes(sequence)
    raise TypeError(f"the sequence {name!r} is {type(sequence).__name__}, not text")


def named(record: Any) -> tuple[object, object]:
    if hasattr(record, "id") and hasattr(record, "seq"):
        return record.id, record.seq
    if isinstance(record, (tuple, list)) and len(record) == 2:
        return record[0], record[1]
    raise TypeError("sequences need names: give a dict, Biopython records, or (name, sequence)")


def encode_input(sequences: Sequences | None) -> bytes | Rows | None:
    if sequences is None:
        return None
    if isinstance(sequences, (str, os.PathLike)):
        return whole(os.fsencode(sequences))
    rows = map(named, sequences.items() if isinstance(sequences, Mapping) else sequences)
    return [(whole(str(name).encode()), whole(letters_of(name, text))) for name, text in rows]


def values_of(value: object) -> Iterator[str | None]:
    """One for each time that the option is given; None for a flag."""
    if value is None or isinstance(value, (bool, np.bool_)):
        yield from [None] if value else []
    elif isinstance(value, Mapping):
        yield from (f"{name}={text}" for name, item in value.items() for text in values_of(item))
    elif isinstance(value, (list, tuple)):
        yield from (text for item in value for text in values_of(item))
    elif isinstance(value, (bytes, os.PathLike)):
        yield os.fsdecode(value)
    else:
        yield str(int(value) if isinstance(value, float) and value.is_integer() else value)


def encode_options(options: Mapping[str, object]) -> Options:
    return [(whole(name.replace("_", "-").encode()), None if text is None else
             whole(os.fsencode(text)))
            for name, value in options.items() for text in values_of(value)]
