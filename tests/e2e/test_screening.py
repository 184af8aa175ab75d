"""Raw hits: flanks, fragments, outliers, the other strand and near copies."""
import io
import random
import shutil

import pytest
from Bio import Phylo, SeqIO
from result_checks import dot_brackets
from runs import assert_same, pairs, records, table, trace, write

SHORT = ("--samples", 8, "--runs", 2)
LONGER = ("--samples", 24, "--runs", 2)  # so that no passing helix in the flanks is decoded
FLANKS = {"t0": (0, 0), "t1": (40, 25), "t2": (30, 45), "t3": (22, 30), "t4": (35, 35)}


def fasta(sequences):
    return "".join(f">{name}\n{letters}\n" for name, letters in sequences.items())


def turned(letters):
    return letters[::-1].translate(str.maketrans("ACGU", "UGCA"))


def family(path, prefix, count):
    return {f"{prefix}{k}": str(record.seq)
            for k, record in enumerate(list(SeqIO.parse(path, "fasta"))[:count])}


def rows(folder):
    columns = table((folder / "sequences.tsv").read_text())
    return {name: {key: values[k] for key, values in columns.items()}
            for k, name in enumerate(columns["sequence"])}


@pytest.fixture(scope="module")
def trnas(examples):
    return family(examples / "trna.fa", "t", 8)


@pytest.fixture(scope="module")
def hits(trnas, examples):
    """The outlier comes first, where it shifts every other sequence's number."""
    rng = random.Random(2)

    def noise(length):
        return "".join(rng.choices("ACGU", k=length))
    made = {"=stray": family(examples / "hdv.fa", "h", 1)["h0"]}
    made |= {name: noise(before) + trnas[name] + noise(after)
             for name, (before, after) in FLANKS.items()}
    return made | {"part": trnas["t5"][:46], "minus": turned(trnas["t6"]), "t7": trnas["t7"],
                   "copy": made["t1"][:54] + "A" + made["t1"][54:]}


@pytest.fixture(scope="module")
def job(braidfold, hits, tmp_path_factory):
    folder = tmp_path_factory.mktemp("hits")
    done = braidfold("sample", write(folder, fasta(hits)), "-o", folder / "out", *LONGER,
                     "--export", "trimmed", "--threads", 1)
    return folder / "out", done.stderr


def test_each_sequence_gets_its_role_bounds_and_weight(job, hits, trnas):
    folder, said = job
    found = rows(folder)
    assert [row["length"] for row in found.values()] == [str(len(text)) for text in hits.values()]
    special = {name: row["role"] for name, row in found.items() if row["role"] != "member"}
    assert special == {"'=stray": "outlier", "part": "fragment", "minus": "reversed"}
    for name, (before, _) in FLANKS.items():
        assert abs(int(found[name]["from"]) - 1 - before) <= 8
        assert abs(int(found[name]["to"]) - before - len(trnas[name])) <= 8
    weights = {name: float(row["weight"]) for name, row in found.items()}
    assert sum(weights.values()) == pytest.approx(1, abs=1e-4)
    assert weights["minus"] == weights["'=stray"] == 0
    assert weights["copy"] == weights["t1"] < 0.75 * weights["t2"]
    for text in (said, (folder / "report.html").read_text()):
        assert "=stray' looks unrelated" in text and "reverse complement" in text
    assert "1 is a near copy" in " ".join(said.split())


def test_every_sequence_keeps_its_letters_and_only_homologues_share_columns(job, hits):
    folder, _ = job
    record, = records((folder / "consensus.sto").read_text())
    assert {name: record[name].replace("-", "") for name in hits} == hits
    own = [c for c, mark in enumerate(record["#=GC RF"]) if mark == "x"]
    assert 68 <= len(own) <= 86
    for c in range(len(record["#=GC RF"])):
        filled = [name for name in hits if record[name][c] != "-"]
        if len(filled) > 1:
            assert own[0] - 8 <= c <= own[-1] + 8 and not {"=stray", "minus"} & set(filled)
    trimmed, = records((folder / "export/trimmed.sto").read_text())
    assert trimmed["t2"] == record["t2"][own[0]:own[-1] + 1] and "minus" not in trimmed
    tree = Phylo.read(folder / "consensus.nwk", "newick")
    assert {leaf.name for leaf in tree.get_terminals()} == set(hits)


def test_the_cloverleaf_is_found_and_only_members_get_it(job, trnas):
    folder, _ = job
    folds = dot_brackets(folder / "structures.dbn")
    assert folds["=stray"] == folds["minus"] == set()
    assert not {name for name, _, _ in pairs(folder)} & {"'=stray", "minus"}
    for name, (before, _) in FLANKS.items():
        assert (before + 2, before + len(trnas[name]) - 4) in folds[name]  # the acceptor stem
    assert len(folds["part"]) >= 7
    assert folds["copy"] == {tuple(k + (k >= 54) for k in pair) for pair in folds["t1"]}


def test_samples_hold_every_sequence_and_score_gives_back_the_trace(braidfold, job, hits):
    folder, _ = job
    for record in records((folder / "run-1.sto").read_text()):
        assert {name: record[name].replace("-", "") for name in hits} == hits
    for name, values in table(braidfold("score", folder / "run-1.sto").stdout).items():
        assert list(map(float, values)) == pytest.approx(trace(folder)[name], abs=1e-6)


def test_resuming_threads_and_summarize_change_nothing(braidfold, job, tmp_path):
    folder, _ = job
    again = ("sample", folder.parent / "tiny.fa", "-o", tmp_path / "out")
    braidfold(*again, "--samples", 3, "--runs", 2, "--threads", 3)
    braidfold(*again, *LONGER, "--export", "trimmed", "--resume")
    assert_same(folder, tmp_path / "out")
    braidfold("summarize", folder, "-o", tmp_path / "sum")
    for name in ("consensus.sto", "sequences.tsv", "pairs.tsv", "network.nex"):
        assert (tmp_path / "sum" / name).read_text() == (folder / name).read_text()


def test_a_damaged_or_changed_screening_is_refused(braidfold, job, tmp_path):
    folder = shutil.copytree(job[0], tmp_path / "out")
    stored = folder / "setup/screening.txt"
    text = stored.read_text()
    stored.write_text(text.replace("reversed", "outlier"))
    assert "screening" in braidfold("summarize", job[0], folder, "-o", tmp_path / "x",
                                    status=1).stderr
    stored.write_text(text.replace("reversed", "turned"))
    assert "screening.txt:10" in braidfold("sample", "--resume", "-o", folder, status=1).stderr


def test_options_turn_and_drop_sequences(braidfold, hits, trnas, tmp_path):
    source = write(tmp_path, fasta(hits))
    done = braidfold("sample", source, "-o", tmp_path / "both", *SHORT, "--adjust-direction",
                     "--drop-outliers")
    assert "left out as unrelated or reversed: =stray" in done.stderr
    record, = records((tmp_path / "both/consensus.sto").read_text())
    assert record["_R_minus"].replace("-", "") == trnas["t6"] and "=stray" not in record
    assert len(dot_brackets(tmp_path / "both/structures.dbn")["_R_minus"]) >= 18
    dropped, = records(braidfold("align", source, "--drop-outliers").stdout)
    assert set(hits) - set(dropped) == {"=stray", "minus"}


def test_dropping_keeps_a_given_alignment(braidfold, job, tmp_path):
    given = job[0] / "run-1.sto"
    first = write(tmp_path, given.read_text().split("//\n")[0] + "//\n", "given.sto")
    braidfold("sample", first, "-o", tmp_path / "out", *SHORT, "--drop-outliers", "--fix",
              "alignment,tree")
    assert "minus" not in rows(tmp_path / "out") and len(rows(tmp_path / "out")) == 8
    assert "needs aligned input" in braidfold("anneal", first, "--adjust-direction", "--fix",
                                              "alignment", status=1).stderr


@pytest.mark.parametrize("command", [("align",), ("anneal", "--sweeps", 10, "--runs", 1)])
def test_align_and_anneal_screen_too(braidfold, hits, command):
    record, = records(braidfold(*command, "-", input=fasta(hits)).stdout)
    assert {name: record[name].replace("-", "") for name in hits} == hits
    assert set(record["#=GR minus SS"]) == {"."} and record["#=GR t2 SS"].count("<") >= 15
    assert record["part"].strip("-").count("-") < 20  # its last base is not pulled to the end
    if command[0] == "anneal":
        tree = Phylo.read(io.StringIO(record["#=GF NH"]), "newick")
        assert len(tree.get_terminals()) == len(hits)


def test_two_families_are_named(braidfold, trnas, examples):
    said = braidfold("align", "-", input=fasta(family(examples / "hdv.fa", "h", 3) | trnas)).stderr
    largest, second = said.splitlines()
    assert "2 families" in largest and "t0, t1" in largest and "h0, h1, h2" in second


def test_what_the_user_knows_is_kept(braidfold, hits, tmp_path):
    """A hairpin in a flank, and one in the outlier."""
    told = dict(hits, t2="GGGGAAAACCCC" + hits["t2"])
    text = fasta(told)
    for name in ("t2", "=stray"):
        known = "((((....))))".ljust(len(told[name]), ".")
        text = text.replace(f"{told[name]}\n", f"{told[name]}\n{known} #FS\n")
    braidfold("sample", write(tmp_path, text), "-o", tmp_path / "out", *SHORT)
    folds = dot_brackets(tmp_path / "out/structures.dbn")
    assert folds["t2"] == folds["=stray"] == {(k, 11 - k) for k in range(4)}


def test_near_copies_change_no_sample_of_the_others(braidfold, trnas, tmp_path):
    few = {name: trnas[name] for name in ("t0", "t1", "t2", "t3")}
    letters = few["t1"]
    copies = {f"c{k}": letters[:k] + turned(letters[k]) + letters[k + 1:] for k in range(5, 65, 5)}
    for name, sequences in (("few", few), ("many", few | copies)):
        braidfold("sample", write(tmp_path, fasta(sequences)), "-o", tmp_path / name, *SHORT)
    found = pairs(tmp_path / "many")
    assert {key: p for key, p in found.items() if key[0] in few} == pairs(tmp_path / "few")


def test_the_papers_model_only_names_what_it_finds(braidfold, hits, tmp_path):
    chosen = {name: hits[name] for name in ("t0", "t7", "minus", "part")}
    done = braidfold("sample", write(tmp_path, fasta(chosen)), "-o", tmp_path / "out", *SHORT,
                     "--model", "simulfold")
    assert "still counts in this job" in done.stderr
    assert rows(tmp_path / "out")["minus"] | {"from": 0, "to": 0} == {
        "sequence": "minus", "length": str(len(hits["minus"])), "role": "reversed", "from": 0,
        "to": 0, "weight": "0.25"}


def test_of_two_on_different_strands_the_second_is_named(braidfold, trnas):
    text = fasta({"a": trnas["t0"], "b": turned(trnas["t0"])})
    assert "'b' fits the others far better" in braidfold("align", "-", input=text).stderr
    assert "add --adjust-direction" in braidfold("align", "-", "--drop-outliers", input=text,
                                                 status=1).stderr
