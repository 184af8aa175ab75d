#!/usr/bin/env python3
"""Write families.tsv and index.html, with a row for each result folder of braidfold.

Example: overview.py results/*/pooled -o results
"""
from __future__ import annotations

import argparse
import csv
import json
import os
from dataclasses import dataclass
from html import escape
from pathlib import Path
from string import Template
from typing import Any
from urllib.parse import quote

# The order of the rows. Failures come first, so that they are seen.
EVIDENCE = ["failed", "supported", "unsupported", "uninformative", "untested", "unfinished"]
COUNTS = ["sequences", "pairs", "helices", "pseudoknots", "covarying_pairs"]
COLUMNS = ["family", "evidence", "p_value", "q_value", "verdict", *COUNTS, "report", "notes"]
DIAGRAMS = ["figures/consensus.svg", "figures/structure.svg"]  # the first that a folder has


@dataclass
class Family:
    """None stands for what the folder does not tell."""
    family: str
    evidence: str = "failed"
    p_value: float | None = None
    q_value: float | None = None
    verdict: str | None = None
    sequences: int | None = None
    pairs: int | None = None
    helices: int | None = None
    pseudoknots: int | None = None
    covarying_pairs: int | None = None
    report: str | None = None
    diagram: str | None = None
    notes: str = ""


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", errors="replace", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def logged_error(folder: Path) -> str | None:
    """What braidfold said in the workflow's logs, which lie beside the pooled folder."""
    for log in sorted(folder.parent.glob("*.log")) if folder.name == "pooled" else []:
        if error := log.read_text("utf-8", "replace").partition("braidfold: error: ")[2]:
            return error.splitlines()[0]
    return None


def read_result(row: Family, folder: Path) -> None:
    summary: dict[str, Any] = json.loads((folder / "summary.json").read_bytes())
    if summary["format_version"] != 1:
        raise ValueError("summary.json comes from a newer braidfold")
    row.verdict = "settled" if summary["converged"] else "not settled"
    row.notes = "; ".join(summary.get("warnings", []))
    if "evidence" not in summary:
        row.evidence, row.notes = "untested", "an earlier release made it; run braidfold summarize"
        return
    helices = read_table(folder / "helices.tsv")
    row.sequences = len(read_table(folder / "sequences.tsv"))
    row.helices = len(helices)
    row.pseudoknots = sum(helix["name"].startswith("PK") for helix in helices)
    row.pairs = sum(int(helix["pairs"]) for helix in helices)
    row.covarying_pairs = sum(int(helix["covarying_pairs"]) for helix in helices)
    row.evidence, row.p_value = summary["evidence"]["verdict"], summary["evidence"]["p_value"]


def family_names(folders: list[Path]) -> list[str]:
    """The folders' paths, less what they share and less the workflow's "pooled"."""
    homes = [folder.parent if folder.name == "pooled" else folder for folder in folders]
    shared = os.path.commonpath([home.parent for home in homes])
    return [os.path.relpath(home, shared) for home in homes]


def read_family(name: str, folder: Path, out: Path) -> Family:
    if not (folder / "summary.json").exists():
        cause = logged_error(folder)
        return Family(name, notes=cause) if cause else Family(name, "unfinished")
    row = Family(name)
    try:
        read_result(row, folder)
    except (OSError, ValueError, KeyError, TypeError) as error:
        return Family(name, notes=f"its result cannot be read: {error}")

    def first_of(names: list[str]) -> str | None:
        paths = (folder / name for name in names)
        return next((os.path.relpath(path, out) for path in paths if path.exists()), None)
    row.report, row.diagram = first_of(["report.html"]), first_of(DIAGRAMS)
    return row


def add_q_values(rows: list[Family]) -> None:
    """The false discovery rates of the supported families (Benjamini and Hochberg 1995)."""
    tested = sorted(((row.p_value, row) for row in rows if row.p_value is not None),
                    key=lambda entry: entry[0])
    lowest = 1.0
    for rank, (p_value, row) in reversed(list(enumerate(tested, 1))):
        lowest = min(lowest, p_value * len(tested) / rank)
        if row.evidence == "supported":
            row.q_value = lowest


def shown(value: object) -> str:
    return "NA" if value is None else f"{value:.3g}" if isinstance(value, float) else str(value)


def write_table(rows: list[Family], path: Path) -> None:
    with path.open("w", encoding="utf-8", errors="surrogateescape", newline="") as file:
        table = csv.writer(file, delimiter="\t", lineterminator="\n")
        table.writerow(COLUMNS)
        table.writerows([shown(getattr(row, column)) for column in COLUMNS] for row in rows)


def page_row(row: Family) -> str:
    def cell(value: object, kind: str = "") -> str:
        return f'<td class="{escape(kind)}">{"" if value is None else escape(shown(value))}</td>'

    def linked(content: str) -> str:
        address = quote(os.fsencode(row.report or ""))
        return f'<a href="{address}">{content}</a>' if address else content
    picture = "" if row.diagram is None else linked(
        f'<img src="{quote(os.fsencode(row.diagram))}" loading="lazy" alt="Consensus structure">')
    return "".join([
        f"<tr><td>{picture}</td>",
        f'<th scope="row">{linked(escape(row.family))}<p>{escape(row.notes)}</p></th>',
        cell(row.evidence, row.evidence), cell(row.p_value, "number"), cell(row.q_value, "number"),
        cell(row.verdict, "" if row.verdict == "settled" else "doubt"),
        *(cell(getattr(row, column), "number") for column in COUNTS), "</tr>"])


def write_page(rows: list[Family], path: Path) -> None:
    kinds = [row.evidence for row in rows]
    tally = [f"{kinds.count(kind)} {kind}" for kind in dict.fromkeys(kinds)]
    page = Template(Path(__file__).with_name("overview.html").read_text("utf-8")).substitute(
        title="1 family" if len(rows) == 1 else f"{len(rows)} families",
        tally=escape(", ".join(tally)), rows="\n".join(map(page_row, rows)))
    path.write_text(page, "utf-8", "replace")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", metavar="FOLDER", nargs="+", type=Path)
    parser.add_argument("-o", "--out", metavar="DIR", required=True, type=Path)
    asked = parser.parse_args()
    folders = [Path(os.path.abspath(path)) for path in asked.folders if not path.is_file()]
    if not folders:
        parser.error("name result folders, not files")
    rows = [read_family(name, folder, asked.out)
            for name, folder in zip(family_names(folders), folders)]
    add_q_values(rows)
    place = {kind: rank for rank, kind in enumerate(EVIDENCE)}
    rows.sort(key=lambda row: (place.get(row.evidence, len(place)), row.p_value or 0, row.family))
    try:
        asked.out.mkdir(parents=True, exist_ok=True)
        write_table(rows, asked.out / "families.tsv")
        write_page(rows, asked.out / "index.html")
    except OSError as error:
        parser.exit(1, f"{parser.prog}: error: {error}\n")


if __name__ == "__main__":
    main()
