"""Reactivities, structures and trees that are given as values.

Each is written to a file, so that the program's own readers check it.
"""
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

BRACKETS = re.compile(r"\.+|[.,:_~-]*[(\[{<][][(){}<>.,:_~A-Za-z-]*")


def is_text(value: object) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def as_name(name: object) -> str:
    """As the library names a sequence."""
    return re.sub(r"\s", "_", str(name), flags=re.ASCII)


def newick(clade: Any) -> str:
    """Of a Biopython clade. Biopython's own writer would give 0 for an unknown length."""
    text = (f"({','.join(map(newick, clade.clades))})" if clade.clades
            else "'" + as_name(clade.name).replace("'", "''") + "'")
    return text if clade.branch_length is None else f"{text}:{clade.branch_length}"


class ValueFiles:
    def __init__(self, folder: str) -> None:
        self.folder = Path(folder)
        self.count = 0

    def write(self, option: str, text: str) -> Path:
        self.count += 1
        path = self.folder / f"{option}-value-{self.count}"
        path.write_text(text + "\n", encoding="utf-8")
        return path

    def profile(self, option: str, value: Any) -> object:
        """A path, a number for each residue, or a list of either for replicates."""
        if value is None or is_text(value):
            return value
        if isinstance(value, Mapping) or not isinstance(value, Iterable):
            raise TypeError(f"{option} takes a path, or a number for each residue")
        items = [np.nan if item is np.ma.masked else item for item in value]
        if any(is_text(item) or isinstance(item, Iterable) for item in items):
            return [self.profile(option, item) for item in items]
        return self.write(option, "\n".join(map(str, np.array(items, dtype=float))))

    def structure(self, value: object) -> object:
        if isinstance(value, Mapping):
            return self.write("structure", "\n".join(
                f">{as_name(name)}\n{brackets}" for name, brackets in value.items())
            ) if value else None
        if isinstance(value, (list, tuple)):
            return list(map(self.structure, value))
        if isinstance(value, str) and BRACKETS.fullmatch(value) and not os.path.isfile(value):
            return self.write("structure", value)
        return value

    def tree(self, value: Any) -> object:
        if hasattr(value, "get_terminals"):
            return self.write("tree", newick(value.root) + ";")
        if isinstance(value, str) and value.lstrip().startswith("(") and not os.path.isfile(value):
            return self.write("tree", value)
        return value

    def replace(self, options: Mapping[str, Any]) -> dict[str, object]:
        """The options, with a path in the place of each value."""
        replaced = {**options, "structure": self.structure(options.get("structure")),
                    "tree": self.tree(options.get("tree"))}
        for probe in ("shape", "dms"):
            given = options.get(probe)
            if isinstance(given, Mapping):
                replaced[probe] = {as_name(name): self.profile(probe, value)
                                   for name, value in given.items()}
            elif isinstance(given, Iterable) and not is_text(given) and not all(
                    is_text(item) or isinstance(item, Mapping) for item in given):
                raise TypeError(f'{probe} needs the name of the sequence: {{"name": values}}')
        return replaced
