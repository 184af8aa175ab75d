"""Whether strangers, copies, depth and the order of the input leave the answer as it was."""
import csv
import random
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path
from statistics import fmean

from Bio import SeqIO

from families import Family, write_fasta
from frequencies import structure_difference, tree_difference
from jobs import read_summary
from settings import Bench
from tables import Figures, folder_figures, print_figures, print_rows

KINDS = ("clean", "fragments", "intruders", "flanks", "hits", "crowded", "mixed", "chance")
# References leave out these members: near copies, which would swamp the count, and a reversed hit.
NEAR_COPY_NAME, REVERSED_NAME = r"c\d+", "turned"
DEPTHS = {"8": 8, "32": 32, "128": 128, "all": None}
SHUFFLES = 5


def screening_figures(references: dict[str, Family], results: Path) -> Figures:
    """The shares of the members and of the strangers in family 1, and of jobs that name another."""
    counts: Counter[tuple[str, bool]] = Counter()
    for name, reference in references.items():
        with open(results / name / "sequences.tsv") as table:
            for row in csv.DictReader(table, delimiter="\t"):
                if not re.fullmatch(NEAR_COPY_NAME, row["sequence"]):
                    is_member = row["sequence"] in [*reference, REVERSED_NAME]
                    counts["members kept" if is_member else "strangers kept",
                           row["family"] == "1"] += 1
        warnings = read_summary(results / name)["warnings"]
        counts["second family named", any("family 2" in warning for warning in warnings)] += 1
    return {key: counts[key, True] / (counts[key, True] + counts[key, False]) for key, _ in counts}


def messy(bench: Bench) -> None:
    """Accuracy and who is kept, in --sets or its folders clean, hits, mixed, chance and so on."""
    folders = [bench.sets / kind for kind in KINDS if (bench.sets / kind).is_dir()] or [bench.sets]
    rows = {}
    for folder in folders:
        own, results = replace(bench, sets=folder, job="sample"), bench.out / folder.name
        references = own.references()
        for name in references:
            own.run(name, folder.name)
        rows[folder.name] = (folder_figures(references, results, bench.full)
                             | screening_figures(references, results))
    print_figures("input", rows)


def read_input(bench: Bench, name: str) -> list[tuple[str, str]]:
    return [(record.id, str(record.seq))
            for record in SeqIO.parse(bench.sets / f"{name}.fa", "fasta")]


def run_rows(bench: Bench, name: str, variant: str, rows: list[tuple[str, str]],
             *options: str) -> None:
    source = bench.input_file(f"{name}-{variant}.fa")
    write_fasta(source, dict(rows))
    bench.braidfold.run("sample", source, bench.out / variant, name, *options)


def depth(bench: Bench) -> None:
    """The first 8, 32, 128 and all rows of aligned sets, without gaps and with --fix alignment."""
    references = bench.references()
    for name in references:
        aligned = read_input(bench, name)
        ungapped = [(key, re.sub("[-.]", "", row)) for key, row in aligned]
        for label, count in DEPTHS.items():
            run_rows(bench, name, f"unaligned-{label}", ungapped[:count])
            run_rows(bench, name, f"fixed-{label}", aligned[:count], "--fix", "alignment")
    variants = [f"{way}-{label}" for way in ("unaligned", "fixed") for label in DEPTHS]
    bench.compare(references, {variant: bench.out / variant for variant in variants})


def order(bench: Bench) -> None:
    """How far a shuffle of all but the first sequence moves the answer, and how far a seed does."""
    names = list(bench.references())
    other_seed = replace(bench, braidfold=replace(bench.braidfold, seed=2))
    for name in names:
        first, *rest = given = read_input(bench, name)
        run_rows(bench, name, "given", given)
        run_rows(other_seed, name, "seed", given)
        run_rows(bench, name, "shuffle", [first, *random.Random(name).sample(rest, len(rest))])
    rows = []
    for change in ("seed", "shuffle"):
        means = (fmean(difference(bench.out / "given" / name, bench.out / change / name)
                       for name in names) for difference in (structure_difference, tree_difference))
        rows.append([change, str(len(names)), *(f"{mean:.3f}" for mean in means)])
    print_rows(["change", "sets", "pair probabilities", "split supports"], rows)


def shuffles(bench: Bench) -> None:
    """Accuracy under five shuffles, which may put another sequence first."""
    references = bench.references()
    variants = [f"shuffle-{k + 1}" for k in range(SHUFFLES)]
    for name in references:
        given = read_input(bench, name)
        for variant in variants:
            run_rows(bench, name, variant, random.Random(variant).sample(given, len(given)))
    bench.compare(references, {variant: bench.out / variant for variant in variants})


EXPERIMENTS = (messy, depth, order, shuffles)
