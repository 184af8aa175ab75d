"""braidfold-gather, with the real nhmmer and Infernal."""
import gzip
import os
import random
import shutil
import sys

import pytest
from Bio import SeqIO
from Bio.Seq import reverse_complement
from runs import contents, summary, table, write

SHORT = ("--threads", 1, "--", "--samples", 4, "--runs", 1)


@pytest.fixture(scope="module")
def haystack(examples, tmp_path_factory):
    """The first tRNA as a query. Each other one lies at 201 of a contig, or of its reverse."""
    folder, rng = tmp_path_factory.mktemp("haystack"), random.Random(1)
    query, *others = (str(record.seq.back_transcribe())
                      for record in SeqIO.parse(examples / "trna.fa", "fasta"))
    contigs = {f"empty{k}": "".join(rng.choices("ACGT", k=500)) for k in range(10)}
    for k, letters in enumerate([query, *others]):
        text = "".join([*rng.choices("ACGT", k=200), letters, *rng.choices("ACGT", k=200)])
        contigs[f"trna{k}"] = reverse_complement(text) if k % 2 else text
    contigs["edge"] = query[12:] + "".join(rng.choices("ACGT", k=100))
    write(folder, f">mine a tRNA\n{query}\n", "query.fa")
    write(folder, "".join(f">{name} text\n{text}\n" for name, text in contigs.items()), "db.fa")
    return folder


@pytest.fixture(scope="module")
def gathered(gather, haystack):
    return gather("query.fa", "db.fa", "-o", "out", *SHORT, cwd=haystack), haystack / "out"


def test_structure_finds_what_the_sequence_misses(gathered, haystack):
    done, out = gathered
    contigs = SeqIO.to_dict(SeqIO.parse(haystack / "db.fa", "fasta"))
    query, *hits = SeqIO.parse(out / "hits.fa", "fasta")
    assert query.id == "mine"
    for hit in hits:
        name, place = hit.id.split("/")
        start, end = map(int, place.split("-"))
        stretch = contigs[name].seq[min(start, end) - 1:max(start, end)]
        assert hit.seq == (stretch if start < end else stretch.reverse_complement()).transcribe()
        if name != "edge":
            assert (start > end) == (int(name.removeprefix("trna")) % 2 == 1)
            assert abs(min(start, end) - 201) < 10
    assert len(hits) >= 9 and any(hit.id.startswith("edge/1-") for hit in hits)
    assert len(table((out / "rounds/1/hits.tsv").read_text())["contig"]) < len(hits) - 1
    assert "Round 2: " in done.stderr and "0 of them new" in done.stderr
    assert table((out / "sequences.tsv").read_text())["sequence"] == [
        record.id for record in (query, *hits)]


def test_it_goes_on_after_the_last_whole_round(gather, gathered, haystack, tmp_path):
    out = tmp_path / "out"
    shutil.copytree(gathered[1] / "rounds", out / "rounds")
    shutil.copy(gathered[1] / "gather.json", out)
    (out / "rounds/3/hits.tsv").unlink()
    done = gather("query.fa", "db.fa", "-o", out, *SHORT, cwd=haystack)
    assert "Round 2: folding" not in done.stderr and "Round 3: folding" in done.stderr
    assert (out / "hits.fa").read_text() == (gathered[1] / "hits.fa").read_text()
    edited = "".join((out / "hits.fa").read_text().splitlines(True)[:6])
    (out / "hits.fa").write_text(edited)
    assert "cannot resume" in gather("query.fa", "db.fa", "-o", out, *SHORT, cwd=haystack,
                                     status=1).stderr
    assert (out / "hits.fa").read_text() == edited
    gather("query.fa", "db.fa", "-o", out, *SHORT, "--force", cwd=haystack)
    assert len(table((out / "sequences.tsv").read_text())["sequence"]) == 3


def test_files_as_users_save_them_give_the_same_hits(gather, gathered, haystack, tmp_path):
    for name in ("query.fa", "db.fa"):
        text = "\ufeff" + (haystack / name).read_text().lower().replace("\n", "\r\n")
        (tmp_path / f"my {name}").write_bytes(gzip.compress(text.encode()))
    gather("my query.fa", "my db.fa", "-o", "out", *SHORT, cwd=tmp_path)
    assert (tmp_path / "out/hits.fa").read_text() == (gathered[1] / "hits.fa").read_text()


def test_without_hits_the_query_is_folded_alone(gather, haystack, tmp_path):
    done = gather(haystack / "query.fa", write(tmp_path, f">a\n{'CAA' * 100}\n"), "-o",
                  tmp_path / "out", "--quiet", *SHORT)
    assert "no homologue was found" in done.stderr and "Round" not in done.stderr
    assert summary(tmp_path / "out")["evidence"]["sequences"] == 1


def test_other_folders_are_left_alone(gather, gathered, haystack, tmp_path):
    before = contents(gathered[1])
    done = gather("query.fa", "db.fa", "-o", "out", "--e-value", 1, cwd=haystack, status=1)
    assert "holds a search with another --e-value" in done.stderr
    assert contents(gathered[1]) == before
    write(tmp_path, "mine", "hits.fa")
    done = gather("query.fa", "db.fa", "-o", tmp_path, cwd=haystack, status=1)
    assert "holds other files" in done.stderr and contents(tmp_path) == {"hits.fa": b"mine"}


@pytest.mark.parametrize("query, database, message", [
    (">a\nACGU\n>b\nACGU\n", ">a\nACGT\n", "holds 2 sequences"),
    (">a\nMKVLAE\n", ">a\nACGT\n", "not a sequence of nucleotides"),
    (">a\nACGU\n", "LOCUS a\n", "db:1: expected FASTA"),
    (">a\nACGU\n", "", "holds no sequences"),
])
def test_bad_input_is_refused_before_a_folder_is_made(gather, tmp_path, query, database, message):
    done = gather(write(tmp_path, query), write(tmp_path, database, "db"), "-o", tmp_path / "out",
                  status=1)
    assert message in done.stderr and not (tmp_path / "out").exists()


def test_a_missing_program_is_named_with_its_package(gather, haystack, tmp_path):
    os.symlink(sys.executable, tmp_path / "python3")
    os.symlink(shutil.which("nhmmer"), tmp_path / "nhmmer")
    done = gather("query.fa", "db.fa", "-o", tmp_path / "out", cwd=haystack, status=1,
                  env={"PATH": str(tmp_path)})
    assert "'sudo apt install infernal'" in done.stderr
