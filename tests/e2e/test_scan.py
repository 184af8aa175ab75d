"""braidfold scan, on made-up genomes with two known structures."""
import os
import random

import lxml.html
import pytest
from made_up import CLOVERLEAF, TWO_HAIRPINS, f1, family, fasta, turned
from result_checks import parse_brackets
from runs import table

BRIEF = ("--max-sweeps", 8, "--representatives", 3)
QUICK = (*BRIEF, "--threads", 2)
STRUCTURE = "." * 50 + CLOVERLEAF + "." * 180 + TWO_HAIRPINS + "." * 50
PLACES = [(51, 122), (306, 374)]
GENOMES = family(STRUCTURE, 6, rate=0.25)


def called(folder):
    rows = table((folder / "regions.tsv").read_text())
    return [(int(start), int(end)) for start, end, q in
            zip(rows.get("from", []), rows.get("to", []), rows.get("q_value", []))
            if float(q) <= 0.05]


def assert_near(found, expected):
    assert len(found) == len(expected)
    for (start, end), (first, last) in zip(sorted(found), expected):
        assert abs(start - first) <= 30 and abs(end - last) <= 30


def scan(braidfold, sequences, folder, *options, **keywords):
    return braidfold("scan", "-", "-o", folder, *options, input=fasta(sequences), **keywords)


@pytest.fixture(scope="module")
def profile(tmp_path_factory):
    path = tmp_path_factory.mktemp("probing") / "s1.shape"
    path.write_text("".join(f"{k}\t{(0.9 if mark == '.' else 0.1) + k % 7 / 100}\n"
                            for k, mark in enumerate(STRUCTURE, 1)))
    return ("--shape", f"s1={path}")


@pytest.fixture(scope="module")
def result(braidfold, profile, tmp_path_factory):
    folder = tmp_path_factory.mktemp("scan")
    scan(braidfold, GENOMES, folder, *QUICK, *profile)
    return folder


def test_regions_have_the_structures_ends_and_pairs(result):
    assert_near(called(result), PLACES)
    for number, (start, end) in enumerate(called(result), 1):
        name, letters, brackets = (result / f"regions/{number}/structures.dbn").read_text(
        ).splitlines()[:3]
        assert name.split()[0] == f">s0/{start}-{end}"
        assert letters == GENOMES["s0"][start - 1:end]
        found = {(i + start - 1, j + start - 1) for i, j in parse_brackets(brackets.split()[0])}
        assert f1(found, {pair for pair in parse_brackets(STRUCTURE)
                          if start - 30 <= pair[0] <= end}) > 0.7


def test_bed_counts_from_zero_in_the_order_of_the_genome(result):
    rows = [line.split("\t") for line in (result / "regions.bed").read_text().splitlines()]
    assert [(row[0], int(row[1]) + 1, int(row[2])) for row in rows] == [
        ("s0", *place) for place in sorted(called(result))]
    assert all(0 <= int(row[4]) <= 1000 for row in rows)


def test_report_shows_and_links_each_region(result):
    page = lxml.html.parse(str(result / "report.html"))
    targets = page.xpath("//section//a/@href | //section//img/@src")
    assert len(targets) == 4 and all((result / target).is_file() for target in targets)
    assert page.xpath("//svg//a/@href") == ["#region-1", "#region-2"]


def test_probing_data_reach_the_regions(result):
    for number in (1, 2):
        page = lxml.html.parse(str(result / f"regions/{number}/report.html"))
        assert page.xpath("//figure[@class='reactivities']")


def test_a_stopped_scan_resumes_to_the_same_result(braidfold, result, profile, tmp_path, once):
    done = scan(braidfold, GENOMES, tmp_path, *QUICK, *profile, "--max-time", "0.001")
    assert "0 of 2 regions done" in done.stderr
    assert "--resume" in scan(braidfold, GENOMES, tmp_path, status=1).stderr
    other = {name: letters[:170] for name, letters in GENOMES.items()}
    assert "cannot resume" in scan(braidfold, other, tmp_path, "--resume", status=1).stderr
    scan(braidfold, GENOMES, tmp_path, *BRIEF, "--threads", 1, *profile, "--resume")
    for name in ("regions.tsv", "regions/1/pairs.tsv", "regions/2/pairs.tsv"):
        assert (tmp_path / name).read_text() == (result / name).read_text()


def test_force_clears_the_old_regions_but_no_file_of_the_users(braidfold, tmp_path):
    part = {name: letters[:170] for name, letters in GENOMES.items()}
    scan(braidfold, part, tmp_path, *QUICK)
    notes, pairs = tmp_path / "regions/1/notes.txt", tmp_path / "regions/1/pairs.tsv"
    notes.write_text("mine")
    pairs.write_text("edited")
    assert "did not write" in scan(braidfold, part, tmp_path, "--force", status=1).stderr
    assert pairs.read_text() == "edited" and (tmp_path / "regions/1/report.html").exists()
    pairs.unlink()
    scan(braidfold, part, tmp_path, "--force", "--find-only")
    assert list((tmp_path / "regions/1").iterdir()) == [notes]


def test_tiles_place_fragments_and_the_other_strand(braidfold, tmp_path, once):
    long = family("." * 3900 + CLOVERLEAF + "." * 100, 4)
    long["s1"] = turned(long["s1"])
    long["s2"] = long["s2"][3400:]
    done = scan(braidfold, long, tmp_path, *QUICK)
    assert "reverse complement: s1" in done.stderr
    assert_near(called(tmp_path), [(3901, 3972)])
    (start, end), = called(tmp_path)
    names = (tmp_path / "regions/1/setup/sequences.fa").read_text().split()
    assert f">s1/{4074 - start}-{4074 - end}" in names
    assert f">s2/{start - 3400}-{end - 3400}" in names


def test_codons_alone_are_no_structure(braidfold, tmp_path, once):
    rng = random.Random(1)
    starts = rng.choices(["GC", "GG", "CC", "GU", "AC", "CU"], k=200)
    genes = {f"s{k}": "".join(start + rng.choice("GGCCAU") for start in starts) for k in range(6)}
    assert "No region" in scan(braidfold, genes, tmp_path, "--find-only").stderr
    assert (tmp_path / "regions.bed").read_text() == ""


def test_an_alignment_needs_no_aligner_and_may_be_of_genomes(braidfold, tmp_path, once):
    rows = {name: "N" * 33000 + "-" + letters[:170] for name, letters in GENOMES.items()}
    rows["s1"] = "-" * 1000 + rows["s1"][1000:]
    bare = os.environ | {"PATH": str(tmp_path)}
    scan(braidfold, rows, tmp_path / "a", "--find-only", "--reference", "s1", env=bare)
    assert_near(called(tmp_path / "a"), [(32051, 32122)])
    assert "apt install kalign" in scan(braidfold, GENOMES, tmp_path / "b", env=bare,
                                        status=1).stderr


def test_one_sequence_is_refused_and_copies_show_nothing(braidfold, tmp_path):
    letters = GENOMES["s0"][:170]
    assert "two or more" in scan(braidfold, {"a": letters}, tmp_path, status=1).stderr
    assert "100% identical" in scan(braidfold, {"a": letters, "b": letters}, tmp_path).stderr
    assert called(tmp_path) == []


@pytest.mark.parametrize("length", [3000, 13000])
def test_sample_sends_long_input_here(braidfold, tmp_path, length):
    done = braidfold("sample", "-", "-o", tmp_path, "--fix", "tree", status=1,
                     input=fasta(family("." * length, 2)))
    assert "'braidfold scan'" in done.stderr
