"""Experiments with probing data."""
import csv
import subprocess
import sys
from pathlib import Path

from families import make_member, write_fasta
from settings import Bench

SCRIPTS = Path(__file__).resolve().parents[1]
SHARED_STRETCH = 24


def shape(bench: Bench) -> None:
    """With and without NAME.shape, the SHAPE reactivities of each set's first sequence."""
    references = bench.references()
    for name, reference in references.items():
        profile = bench.sets / f"{name}.shape"
        bench.run(name, bench.job)
        bench.run(name, f"{bench.job}-shape", "--shape", f"{next(iter(reference))}={profile}")
    bench.compare(references, {"sequences alone": bench.out / bench.job,
                               "with SHAPE": bench.out / f"{bench.job}-shape"})


def alone(bench: Bench) -> None:
    """As `shape`, for the first sequence of each set without its homologues."""
    references = {name: dict(list(family.items())[:1])
                  for name, family in bench.references().items()}
    for name, reference in references.items():
        family, first = bench.input_file(f"{name}.fa"), next(iter(reference))
        family.write_text(">" + (bench.sets / f"{name}.fa").read_text().split(">")[1])
        bench.braidfold.run("sample", family, bench.out / "alone", name)
        bench.braidfold.run("sample", family, bench.out / "alone-shape", name, "--shape",
                            f"{first}={bench.sets / name}.shape")
    bench.compare(references, {"one sequence": bench.out / "alone",
                               "with SHAPE": bench.out / "alone-shape"})


def fit_without(left_out: dict[str, str], rows: list[dict[str, str]], bench: Bench) -> Path:
    """One RNA may be there in several constructs, which share the middle of their sequences."""
    middle = left_out["sequence"][len(left_out["sequence"]) // 2:][:SHARED_STRETCH]
    table, prior = (bench.input_file(left_out["name"] + ending) for ending in (".tsv", ".xml"))
    with table.open("w") as file:
        writer = csv.DictWriter(file, list(left_out), delimiter="\t")
        writer.writeheader()
        writer.writerows(row for row in rows if middle not in row["sequence"])
    prior.write_bytes(subprocess.check_output(
        [sys.executable, SCRIPTS / "fit_probing.py", table, SCRIPTS.parent / "priors/trained.xml"]))
    return prior


def dms(bench: Bench) -> None:
    """Each DMS profile of the table --sets, on its RNA alone, which is left out of the fit."""
    with bench.sets.open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    references = {}
    for row in [row for row in rows if row["probe"] == "DMS"][::bench.every]:
        name = row["name"]
        references[name] = {"a": make_member("a", row["sequence"], row["structure"])}
        family, profile = (bench.input_file(name + ending) for ending in (".fa", ".dms"))
        write_fasta(family, {"a": row["sequence"]})
        values = enumerate(row["reactivities"].split(","), 1)
        profile.write_text("".join(f"{position} {value}\n" for position, value in values))
        bench.braidfold.run("sample", family, bench.out / "alone", name)
        bench.braidfold.run("sample", family, bench.out / "dms", name, "--dms", f"a={profile}",
                            "--model", fit_without(row, rows, bench))
    bench.compare(references,
                  {"sequence alone": bench.out / "alone", "with DMS": bench.out / "dms"})


EXPERIMENTS = (shape, alone, dms)
