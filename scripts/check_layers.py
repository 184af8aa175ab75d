#!/usr/bin/env python3
"""Check the given files of src/ against the layers of docs/architecture.md."""
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

LAYERS = ["core", "kernels", "io", "formats", "posterior", "fold", "moves", "align", "screen",
          "summary", "evidence", "scan", "report", "mcmc", "store", "diagnostics", "simulate",
          "train", "run", "options", "library", "cli"]
MOST_SOURCES = 22  # in one folder
# The paper's helix moves are built around the paper's term. Other moves use the terms' hooks.
TERM_USERS = {"helix_layout.c": "entropy_term.h", "helix_trade.c": "entropy_term.h"}
# A module is a .c file with its header. In these layers none may depend on itself through others.
WITHOUT_CIRCLES = ["fold", "align", "screen"]
INCLUDE = re.compile(r'^\s*#\s*include\s+"([^"]+)"', re.MULTILINE)
NOT_CODE = re.compile(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|\'(?:\\.|[^\'\\])*\'', re.DOTALL)
PRINTS_OR_EXITS = re.compile(
    r"(?<![\w.>])(?:(?:v?printf|puts|putchar|perror|_?exit|_Exit|quick_exit|abort)(?=\s*\()"
    r"|stdout\b|stderr\b|STDOUT_FILENO|STDERR_FILENO)")


def line_of(match: re.Match[str]) -> int:
    return match.string.count("\n", 0, match.end()) + 1


def faults(path: Path) -> Iterator[str]:
    layer = path.parts[1]
    if layer not in LAYERS:
        yield f"{path}: {layer} is not a layer"
        return
    text = path.read_text(encoding="utf-8")
    allowed = LAYERS[:LAYERS.index(layer) + 1]
    for match in INCLUDE.finditer(text):
        if match[1] != "braidfold.h" and match[1].split("/")[0] not in allowed:
            yield f"{path}:{line_of(match)}: {layer} may not include {match[1]}"
        if layer == "moves" and match[1].startswith("posterior/terms/") \
                and Path(match[1]).name != TERM_USERS.get(path.name):
            yield f"{path}:{line_of(match)}: a move asks for scores, never for a term"
    if layer != "cli":
        code = NOT_CODE.sub(lambda match: "\n" * match[0].count("\n"), text)
        for match in PRINTS_OR_EXITS.finditer(code):
            yield f"{path}:{line_of(match)}: {match[0]}: only cli prints or exits"


def crowded_folders() -> Iterator[str]:
    for folder, count in Counter(path.parent for path in Path("src").rglob("*.c")).items():
        if count > MOST_SOURCES:
            yield f"{folder}: {count} sources; group them in subfolders"


def circles() -> Iterator[str]:
    needs: dict[str, set[str]] = defaultdict(set)
    for layer in WITHOUT_CIRCLES:
        for path in Path("src", layer).rglob("*.[ch]"):
            module = str(path.relative_to("src").with_suffix(""))
            included = INCLUDE.findall(path.read_text(encoding="utf-8"))
            needs[module] |= {name.removesuffix(".h") for name in included} - {module}
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        yield "an include circle: " + " <- ".join(error.args[1])


def main() -> None:
    found = [fault for name in sys.argv[1:] for fault in faults(Path(name))]
    found += [*crowded_folders(), *circles()]
    if found:
        sys.exit("\n".join(found))


if __name__ == "__main__":
    main()
