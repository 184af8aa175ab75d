"""The figures of a folder of results, as Markdown tables."""
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import fmean

from accuracy import calibration_error, find_answer, reliability, score
from families import Family
from jobs import read_costs, read_summary

Figures = dict[str, float]

FORMATS = {"sets": "{:.0f}", "failed": "{:.0f}", "SPS": "{:.3f}", "PPV": "{:.3f}", "F1": "{:.3f}",
           "pk_f1": "{:.3f}", "ece": "{:.3f}", "members kept": "{:.1%}", "strangers kept": "{:.1%}",
           "second family named": "{:.0%}", "converged": "{:.0%}", "CPU s": "{:,.1f}",
           "peak MiB": "{:,.0f}"}
# The other figures are means over sets.
TOTALS: dict[str, Callable[[list[float]], float]] = {"failed": sum, "CPU s": sum, "peak MiB": max}


def set_figures(references: dict[str, Family], results: Path, full: bool) -> dict[str, Figures]:
    costs = read_costs(results)
    rows = {}
    for name, reference in references.items():
        answer = find_answer(results / name, reference, full)
        row = rows[name] = score(reference, answer) | {"failed": float(answer is None)}
        if Path(f"{results / name}.afa").exists():  # an alignment alone claims no structure
            row.pop("F1", None)
            row.pop("pk_f1", None)
        if (results / name / "summary.json").exists():
            row["converged"] = float(read_summary(results / name)["converged"])
        if name in costs:
            row |= {"CPU s": costs[name].seconds, "peak MiB": costs[name].mib}
    return rows


def folder_figures(references: dict[str, Family], results: Path, full: bool = False) -> Figures:
    rows = set_figures(references, results, full).values()
    figures: Figures = {"sets": len(rows)}
    for key in FORMATS:
        values = [row[key] for row in rows if key in row]
        if key == "converged" and values:
            figures[key] = sum(values) / len(rows)  # a failed run has not converged
        elif values:
            figures[key] = TOTALS.get(key, fmean)(values)
    if bins := reliability(references, results, full):
        figures["ece"] = calibration_error(bins)
    return figures


def print_rows(header: list[str], rows: Iterable[list[str]]) -> None:
    for cells in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(cells), "|")
    print()


def print_figures(title: str, rows: dict[str, Figures]) -> None:
    keys = [key for key in FORMATS if any(key in row for row in rows.values())]
    print_rows([title, *keys],
               ([name, *(FORMATS[key].format(row[key]) if key in row else "" for key in keys)]
                for name, row in rows.items()))
