#!/usr/bin/env python3
"""braidfold-gather: collects the homologues of one RNA from a FASTA file, and folds them.

Round 1 searches with nhmmer. Each later round folds the hits so far, and searches with Infernal's
model of that result. A round ends by writing DIR/rounds/N/hits.tsv, which a later call takes up.
"""
import argparse
import fcntl
import gzip
import json
import math
import os
import re
import shutil
import subprocess
import sys
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO, NamedTuple, NoReturn

HELP = """\
Example:
  braidfold-gather mine.fa genomes.fa -o result
  braidfold-gather mine.fa genomes.fa -o result -- --shape mine=mine.shape

Usage: braidfold-gather QUERY DATABASE -o DIR [OPTIONS] [-- OPTIONS OF SAMPLE]

Collects the homologues of the RNA in QUERY from DATABASE (both FASTA) into
DIR/hits.fa, and folds them. It searches with nhmmer, and then with Infernal's
model of the folded hits, until little is added. Then open DIR/report.html.
After Ctrl-C, the same command goes on.

Options:
  -o, --output DIR        the folder for the results
  --e-value E             chance hits to expect in a search, at most (0.05)
  --rounds N              the most searches to make (8)
  --max-hits N            how many of the best hits to keep (1000)
  --threads N             how many to use (all processors)
  --resume                go on from DIR; this is also the default
  -q, --quiet             print only warnings and errors
  --version               show the version
  -h, --help              show this text
"""
PACKAGES = {"nhmmer": "hmmer", "cmbuild": "infernal", "cmsearch": "infernal"}
LITTLE = 0.02  # the search ends when a round adds no more than this share of the hits
SHORT_FOLD = ["--runs", "2", "--samples", "8", "--representatives", "12"]
FIRST_RECORD = "#first"  # its name makes any hit in it a remark of the table
COMPLEMENT = str.maketrans("ACGTRYKMBDHV", "TGCAYRMKVHDB")

# cmsearch needs the distribution of chance scores, and cmcalibrate takes minutes to simulate it.
# A score is a log odds, so chance reaches x bits at a share of at most 2^-x of the positions.
# These lines state that bound: an exponential tail of rate ln 2 from 0, with one hit a position.
SCORE_BOUND = "".join(f"ECM{mode} {math.log(2):.5f} 0 0 1000000 1000000 1\n"
                      for mode in ("LC", "GC", "LI", "GI"))


class Failure(Exception):
    """Its text is for the user."""


class Hit(NamedTuple):
    """Positions count from 1 along the forward strand, and include `last`."""
    contig: str
    first: int
    last: int
    strand: str
    e_value: float

    def overlaps(self, other: "Hit") -> bool:
        return (self.contig == other.contig and self.strand == other.strand
                and self.first <= other.last and other.first <= self.last)


class Parser(argparse.ArgumentParser):
    def format_help(self) -> str:
        return HELP

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"braidfold-gather: error: {message}; see --help\n")


def parse_arguments(words: list[str]) -> argparse.Namespace:
    parser = Parser(allow_abbrev=False)
    parser.add_argument("query", type=Path, metavar="QUERY")
    parser.add_argument("database", type=Path, metavar="DATABASE")
    parser.add_argument("-o", "--output", type=Path, required=True)
    parser.add_argument("--e-value", type=float, default=0.05)
    parser.add_argument("--rounds", type=int, default=8)
    parser.add_argument("--max-hits", type=int, default=1000)
    parser.add_argument("--threads", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--resume", action="store_true")
    parser.add_argument("-q", "--quiet", action="store_true")
    parser.add_argument("--version", action="version", version="braidfold-gather @VERSION@")
    end = words.index("--") if "--" in words else len(words)
    asked = parser.parse_args(words[:end], argparse.Namespace(sample_options=words[end + 1:]))
    for option in ("e-value", "rounds", "max-hits", "threads"):
        if not 0 < getattr(asked, option.replace("-", "_")) < math.inf:
            parser.error(f"--{option} must be above 0")
    return asked


def open_text(path: Path) -> IO[str]:
    with path.open("rb") as file:
        if file.read(2) == b"\x1f\x8b":
            return gzip.open(path, "rt", encoding="utf-8-sig", errors="replace")
    return path.open(encoding="utf-8-sig", errors="replace")


def read_fasta(path: Path) -> Iterator[tuple[str, str]]:
    """Each record's first word, and its letters as DNA."""
    name, lines = "", list[str]()
    with open_text(path) as file:
        for number, line in enumerate(file, 1):
            if line.startswith(">"):
                if name:
                    yield name, "".join(lines)
                name, lines = "".join(line[1:].split()[:1]), []
            else:
                lines.append("".join(line.split()).upper().replace("U", "T"))
            if not name and line.strip():
                raise Failure(f"{path}:{number}: expected FASTA, with a line '>name' here")
    if name:
        yield name, "".join(lines)


def read_query(path: Path) -> tuple[str, str]:
    records = list(read_fasta(path))
    if len(records) != 1:
        raise Failure(f"{path} holds {len(records)} sequences; QUERY is one RNA, and comes first")
    name, letters = records[0][0], re.sub("[-.]", "", records[0][1])
    if not re.fullmatch("[ACGTRYKMBDHVSWN]+", letters):
        raise Failure(f"{path}: '{name}' is not a sequence of nucleotides; give a known "
                      "structure after --, as --structure FILE")
    return name, letters


def write_whole(path: Path, lines: Iterable[str]) -> None:
    """The file appears only once it is complete."""
    draft = path.with_name(f".{path.name}.part")
    with draft.open("w", encoding="utf-8") as file:
        file.writelines(lines)
    draft.replace(path)


def whole_hit(contig: str, start: int, end: int, lacks: tuple[int, int], e_value: float) -> Hit:
    """Adds what a hit lacks of the model at its 5' and 3' ends. Screening trims any excess."""
    if start <= end:
        return Hit(contig, max(start - lacks[0], 1), end + lacks[1], "+", e_value)
    return Hit(contig, max(end - lacks[1], 1), start + lacks[0], "-", e_value)


def read_table(path: Path, model_column: int, e_column: int, length: int) -> list[Hit]:
    """In a --tblout file, four columns give the stretch of the model and that of the contig."""
    hits = []
    for words in map(str.split, path.read_text("utf-8", "replace").splitlines()):
        if not words[0].startswith("#"):
            first, last, start, end = map(int, words[model_column:model_column + 4])
            hits.append(whole_hit(words[0], start, end, (first - 1, length - last),
                                  float(words[e_column])))
    return hits


def best_apart(hits: list[Hit], most: int) -> list[Hit]:
    """Two hits may be parts of one RNA, or a hairpin on both strands; the better one stays."""
    kept: list[Hit] = []
    for hit in sorted(hits, key=lambda hit: hit.e_value):
        middle = (hit.first + hit.last) / 2
        if len(kept) < most and not any(
                other.contig == hit.contig and other.first <= middle <= other.last
                for other in kept):
            kept.append(hit)
    return kept


class Search:
    def __init__(self, asked: argparse.Namespace) -> None:
        self.asked = asked
        self.folder: Path = asked.output.absolute()
        self.database: Path = asked.database.absolute()
        self.name, self.letters = read_query(asked.query)
        beside = Path(__file__).resolve().parent
        self.braidfold = shutil.which("braidfold", path=beside) or shutil.which("braidfold") or ""
        if not self.braidfold:
            raise Failure("braidfold is neither beside this program nor on the PATH")
        missing = sorted({package for tool, package in PACKAGES.items() if not shutil.which(tool)})
        if missing:
            names = " ".join(missing)
            raise Failure(f"this needs {' and '.join(missing)}: 'sudo apt install {names}', or "
                          f"'conda install -c bioconda {names}'")
        if not self.database.is_file():
            raise Failure(f"{asked.database}: no such file; DATABASE is read more than once, so "
                          "it cannot be a pipe")
        if next(read_fasta(self.database), None) is None:
            raise Failure(f"{asked.database} holds no sequences")

    def say(self, text: str) -> None:
        if not self.asked.quiet:
            print(text, file=sys.stderr, flush=True)

    def claim_folder(self) -> None:
        """Nothing is written into a folder that holds anything but this very search."""
        status = self.database.stat()
        search = {"query": [self.name, self.letters],
                  "database": [self.database.name, status.st_size, int(status.st_mtime)],
                  "--e-value": self.asked.e_value, "--max-hits": self.asked.max_hits,
                  "--rounds": self.asked.rounds}
        record = self.folder / "gather.json"
        self.folder.mkdir(parents=True, exist_ok=True)
        if not any(self.folder.iterdir()):
            record.write_text(json.dumps(search) + "\n")
        if not record.exists():
            raise Failure(f"{self.asked.output} holds other files; choose a new folder")
        self.lock = record.open()
        try:
            fcntl.flock(self.lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise Failure(f"another search is running in {self.asked.output}") from None
        stored = json.load(self.lock)
        for part, value in search.items():
            if stored.get(part) != value:
                raise Failure(f"{self.asked.output} holds a search with another {part}; choose a "
                              "new folder")

    def run(self, *command: str | Path, folder: Path, stdin: IO[bytes] | None = None) -> None:
        done = subprocess.run(command, cwd=folder, stdin=stdin, text=True, errors="replace",
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        if done.returncode != 0:
            raise Failure(f"{Path(command[0]).name} failed in {folder}:\n{done.stderr.strip()}")

    def plain_database(self) -> Path:
        """nhmmer and cmsearch cannot search all that editors save, or every gzip file."""
        with self.database.open("rb") as file:
            if file.read(1) == b">":
                return self.database
        copy = self.folder / "rounds/database.fa"
        if not copy.exists():
            write_whole(copy, (f">{name}\n{text}\n" for name, text in read_fasta(self.database)))
        return copy

    def search_options(self) -> list[str]:
        workers = self.asked.threads if self.asked.threads > 1 else 0
        return ["--cpu", str(workers), "-E", str(self.asked.e_value), "--tblout", "search.tbl",
                "--tformat", "fasta", "--noali"]

    def search_by_sequence(self, folder: Path) -> list[Hit]:
        (folder / "query.fa").write_text(f">query\n{self.letters}\n")
        # nhmmer guesses the alphabet from the first record, and stops if that lacks a base.
        (folder / "first.fa").write_text(f">{FIRST_RECORD}\n{'ACGT' * 8}\n")
        with subprocess.Popen(["cat", folder / "first.fa", self.plain_database()],
                              stdout=subprocess.PIPE) as both:
            self.run("nhmmer", "--dna", *self.search_options(), "query.fa", "-", folder=folder,
                     stdin=both.stdout)
        return read_table(folder / "search.tbl", 4, 12, len(self.letters))

    def search_by_structure(self, folder: Path, hits: list[Hit]) -> list[Hit]:
        write_whole(folder / "family.fa", self.records(hits))
        self.run(self.braidfold, "sample", "family.fa", "-o", "fold", "--force", *SHORT_FOLD,
                 "--threads", str(self.asked.threads), "--export", "trimmed", folder=folder)
        self.run("cmbuild", "-F", "--hand", "-n", "family", "model.cm", "fold/export/trimmed.sto",
                 folder=folder)
        head, mark, rest = (folder / "model.cm").read_text("latin-1").partition("\nCM\n")
        (folder / "model.cm").write_text(f"{head}\n{SCORE_BOUND}{mark[1:]}{rest}", "latin-1")
        self.run("cmsearch", *self.search_options(), "model.cm", self.plain_database(),
                 folder=folder)
        length = int(re.findall(r"^CLEN +(\d+)", head, re.MULTILINE)[0])
        return read_table(folder / "search.tbl", 5, 15, length)

    def records(self, hits: list[Hit]) -> list[str]:
        """The query and then the hits, as FASTA. On the reverse strand FROM is above TO."""
        by_contig: dict[str, list[Hit]] = {hit.contig: [] for hit in hits}
        for hit in hits:
            by_contig[hit.contig].append(hit)
        found: dict[Hit, str] = {}
        for name, text in read_fasta(self.database) if hits else ():
            for hit in by_contig.get(name, []):
                if hit in found:
                    raise Failure(f"{self.asked.database}: two sequences are named '{name}'; give "
                                  "each its own first word")
                last = min(hit.last, len(text))
                place, letters = f"{hit.first}-{last}", text[hit.first - 1:last]
                if hit.strand == "-":
                    place, letters = f"{last}-{hit.first}", letters[::-1].translate(COMPLEMENT)
                found[hit] = f">{name}/{place} E={hit.e_value:.2g}\n{letters.replace('T', 'U')}\n"
        return [f">{self.name}\n{self.letters.replace('T', 'U')}\n", *map(found.__getitem__, hits)]

    def make_round(self, number: int, before: list[Hit]) -> list[Hit]:
        folder = self.folder / "rounds" / str(number)
        table = folder / "hits.tsv"
        if not table.exists():
            folder.mkdir(parents=True, exist_ok=True)
            self.say(f"Round {number}: " + (
                f"folding {len(before) + 1} and searching with their structure" if number > 1
                else "searching with the sequence"))
            found = (self.search_by_structure(folder, before) if number > 1
                     else self.search_by_sequence(folder))
            rows = [Hit._fields, *best_apart(found, self.asked.max_hits)]
            write_whole(table, ("\t".join(map(str, row)) + "\n" for row in rows))
        return [Hit(contig, int(first), int(last), strand, float(e_value))
                for contig, first, last, strand, e_value
                in map(str.split, table.read_text("utf-8").splitlines()[1:])]

    def collect(self) -> list[Hit]:
        hits: list[Hit] = []
        seen: list[Hit] = []
        for number in range(1, self.asked.rounds + 1):
            hits = self.make_round(number, hits)
            new = [hit for hit in hits if not any(map(hit.overlaps, seen))]
            seen += new
            self.say(f"Round {number}: {len(hits)} found, {len(new)} of them new")
            if number > 1 and len(new) <= LITTLE * len(hits):
                break
            if number == self.asked.rounds:
                warn("the last round still added hits, so more --rounds may find more")
        if len(hits) == self.asked.max_hits:
            warn(f"only the best {len(hits)} hits are kept; see --max-hits")
        if not hits:
            warn("no homologue was found, so the query is folded alone")
        return hits

    def fold(self) -> NoReturn:
        """braidfold takes over the process, so it handles Ctrl-C and gives the exit status."""
        output = os.path.join("." if str(self.asked.output)[0] == "-" else "", self.asked.output)
        start = "--force" if "--force" in self.asked.sample_options else "--resume"
        os.execv(self.braidfold, [
            "braidfold", "sample", os.path.join(output, "hits.fa"), "-o", output, start,
            "--threads", str(self.asked.threads), *["--quiet"] * self.asked.quiet,
            *self.asked.sample_options])


def warn(text: str) -> None:
    print(f"braidfold-gather: warning: {text}", file=sys.stderr, flush=True)


def main() -> None:
    asked = parse_arguments(sys.argv[1:])
    try:
        search = Search(asked)
        search.claim_folder()
        # Once it is there, hits.fa is the user's to edit and the input of a job.
        if not (search.folder / "hits.fa").exists():
            write_whole(search.folder / "hits.fa", search.records(search.collect()))
        (search.folder / "rounds/database.fa").unlink(missing_ok=True)
        search.say(f"Folding {asked.output / 'hits.fa'}")
        search.fold()
    except (Failure, OSError, EOFError, zlib.error, json.JSONDecodeError) as failure:
        sys.exit(f"braidfold-gather: error: {failure}")
    except KeyboardInterrupt:
        sys.exit("braidfold-gather: stopped; the same command goes on")


if __name__ == "__main__":
    main()
