#!/usr/bin/env python3
"""Check the given files of src/ against the layers of docs/architecture.md."""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

LAYERS = ["core", "kernels", "formats", "posterior", "fold", "moves", "start", "summary", "report",
          "run", "cli"]
INCLUDE = re.compile(r'^\s*#\s*include\s+"([^"]+)"', re.MULTILINE)
NOT_CODE = re.compile(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|\'(?:\\.|[^\'\\])*\'', re.DOTALL)
PRINTS_OR_EXITS = re.compile(
    r"(?<![\w.>])(?:(?:v?printf|puts|putchar|perror|_?exit|_Exit|quick_exit|abort)(?=\s*\()"
    r"|stdout\b|stderr\b|STDOUT_FILENO|STDERR_FILENO)")


def line_of(match: re.Match[str]) -> int:
    return match.string.count("\n", 0, match.end()) + 1


def faults(path: Path) -> Iterator[str]:
    layer = path.parent.name
    if layer not in LAYERS:
        yield f"{path}: {layer} is not a layer"
        return
    text = path.read_text(encoding="utf-8")
    allowed = LAYERS[:LAYERS.index(layer) + 1]
    for match in INCLUDE.finditer(text):
        if match[1] != "braidfold.h" and match[1].split("/")[0] not in allowed:
            yield f"{path}:{line_of(match)}: {layer} may not include {match[1]}"
    if layer != "cli":
        code = NOT_CODE.sub(lambda match: "\n" * match[0].count("\n"), text)
        for match in PRINTS_OR_EXITS.finditer(code):
            yield f"{path}:{line_of(match)}: {match[0]}: only cli prints or exits"


def main() -> None:
    found = [fault for name in sys.argv[1:] for fault in faults(Path(name))]
    if found:
        sys.exit("\n".join(found))


if __name__ == "__main__":
    main()
