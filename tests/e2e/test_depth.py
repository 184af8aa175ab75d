"""Deep families: a few representatives are sampled, and the other members are placed."""
import io
import random
import shutil

import pytest
from Bio import Phylo
from made_up import CLOVERLEAF, f1, family, fasta, named, noise, rows, turned
from result_checks import dot_brackets, parse_brackets, project
from runs import assert_same, change_weights, pairs, records, summary, table, trace, write

SHORT = ("--samples", 8, "--runs", 2)
FEW = ("--representatives", 6)
TRUE = parse_brackets(CLOVERLEAF)
MEMBERS = family(CLOVERLEAF, 40)

# Rows of 75 columns. Some have an insertion in the D loop, and some lack two bases of the T loop.
ALIGNED = {name: letters[:17] + ("CU" if k % 9 == 4 else "--") + letters[17:55]
           + ("--" if k % 7 == 3 else letters[55:57]) + letters[57:]
           for k, (name, letters) in enumerate(MEMBERS.items())}
COLUMN_PAIRS = parse_brackets(CLOVERLEAF[:17] + ".." + CLOVERLEAF[17:])
DEEP = {name: row.replace("-", "") for name, row in ALIGNED.items()}
OTHERS = {"stray": noise(1, 80), "minus": turned(family(CLOVERLEAF, 41)["s40"]),
          "part": MEMBERS["s1"][:46]}


def worst_f1(folds):
    return min(f1(folds[name], project(row, COLUMN_PAIRS)) for name, row in ALIGNED.items())


@pytest.fixture(scope="module")
def job(braidfold, tmp_path_factory):
    folder = tmp_path_factory.mktemp("deep")
    done = braidfold("sample", write(folder, fasta(DEEP | OTHERS)), "-o", folder / "out", *SHORT,
                     *FEW, "--export", "all", "--threads", 1)
    assert "36 were not sampled" in " ".join(done.stderr.split())
    return folder / "out"


def test_the_first_is_among_the_sampled_and_only_they_are_in_the_samples(job):
    sampled = named(job, "sampled", "yes")
    assert len(sampled) == 6 and "s0" in sampled and not sampled & {"stray", "part"}
    assert {name for name in records((job / "run-1.sto").read_text())[0]
            if name[0] != "#"} == sampled
    assert "ntax=6" in (job / "network.nex").read_text()


def test_every_member_gets_its_row_and_its_own_pairs(job):
    record, = records((job / "consensus.sto").read_text())
    assert {name: record[name].replace("-", "") for name in DEEP | OTHERS} == DEEP | OTHERS
    folds, probabilities = dot_brackets(job / "structures.dbn"), pairs(job)
    assert worst_f1(folds) > 0.85
    consensus = parse_brackets(record["#=GC SS_cons"])
    for name in DEEP:
        assert f1(project(record[name], consensus), folds[name]) > 0.85
        assert all(0.25 < probabilities[name, i + 1, j + 1] <= 1 for i, j in folds[name])
    assert len(folds["part"] & TRUE) >= 7 and len(folds["part"] - TRUE) <= 2
    assert len(list((job / "export").glob("*.ct"))) == len(DEEP | OTHERS)


@pytest.mark.parametrize("file, form", [("consensus.nwk", "newick"),
                                        ("export/tree.phyloxml", "phyloxml")])
def test_the_tree_tells_who_was_placed_and_has_supports_for_the_sampled_alone(job, file, form):
    tree = Phylo.read(job / file, form)
    assert {leaf.name for leaf in tree.get_terminals()} == set(DEEP | OTHERS)
    marked = {leaf.name for leaf in tree.get_terminals()
              if (leaf.comment == "&&NHX:placed=yes" if form == "newick" else leaf.properties)}
    assert marked == named(job, "sampled", "no") - {"stray"}
    for clade in tree.get_nonterminals()[1:]:
        sampled = {leaf.name for leaf in clade.get_terminals()} - marked
        assert (clade.confidence is None) == (len(sampled) == 1)


def test_our_own_tree_can_be_given_back(braidfold, job):
    braidfold("anneal", job.parent / "tiny.fa", "--tree", job / "consensus.nwk", *FEW,
              "--sweeps", 2, "--runs", 1)


def test_resume_threads_summarize_and_score_agree(braidfold, job, tmp_path):
    again = ("sample", job.parent / "tiny.fa", "-o", tmp_path / "out", *FEW)
    braidfold(*again, "--samples", 3, "--runs", 2, "--threads", 3)
    assert "--representatives" in braidfold(*again[:-1], 7, "--resume", status=1).stderr
    braidfold(*again[:-2], *SHORT, *FEW, "--export", "all", "--resume", "--threads", 3)
    assert_same(job, tmp_path / "out")
    braidfold("summarize", job, "-o", tmp_path / "sum")
    for name in ("consensus.sto", "consensus.nwk", "sequences.tsv", "pairs.tsv", "full.dbn"):
        assert (tmp_path / "sum" / name).read_text() == (job / name).read_text()
    for name, values in table(braidfold("score", job / "run-2.sto").stdout).items():
        assert list(map(float, values)) == pytest.approx(trace(job, 2)[name], abs=1e-6)


def test_a_restart_keeps_the_screening_and_every_sample(braidfold, job, tmp_path):
    folder = shutil.copytree(job, tmp_path / "out")
    change_weights(folder)
    assert "earlier model" in braidfold("sample", "--resume", "-o", folder).stderr
    assert (folder / "earlier-1/run-1.sto").read_text() == (job / "run-1.sto").read_text()
    assert (folder / "setup/screening.txt").read_text() == (job / "setup/screening.txt").read_text()
    assert worst_f1(dot_brackets(folder / "structures.dbn")) > 0.85


@pytest.mark.parametrize("command", [("align",), ("align", "--gap-factor", 1),
                                     ("anneal", "--sweeps", 10, "--runs", 1)])
def test_align_and_anneal_place_too(braidfold, command):
    record, = records(braidfold(*command, "-", *FEW, input=fasta(DEEP | OTHERS)).stdout)
    assert {name: record[name].replace("-", "") for name in DEEP | OTHERS} == DEEP | OTHERS
    assert worst_f1({name: project(record[name], parse_brackets(record[f"#=GR {name} SS"]))
                     for name in DEEP}) > 0.75
    if command[0] == "anneal":
        tree = Phylo.read(io.StringIO(record["#=GF NH"]), "newick")
        assert len(tree.get_terminals()) == len(DEEP | OTHERS)


def test_a_fixed_alignment_keeps_every_row_and_samples_no_broken_one(braidfold, tmp_path):
    broken = {f"part{k}": ALIGNED[f"s{k}"][:30] + "-" * 45 for k in range(4)}
    broken |= {f"junk{k}": noise(k, 75) for k in range(4)}
    broken |= {f"minus{k}": turned(ALIGNED[f"s{k}"]) for k in range(4)}
    given, folder = ALIGNED | broken, tmp_path / "out"
    braidfold("sample", write(tmp_path, fasta(given)), "-o", folder, *SHORT, *FEW, "--fix",
              "alignment")
    record, = records((folder / "consensus.sto").read_text())
    assert {name: record[name] for name in given} == given
    assert len(named(folder, "sampled", "yes") & set(ALIGNED)) == 6
    assert worst_f1(dot_brackets(folder / "structures.dbn")) > 0.85
    before = pairs(folder)
    braidfold("summarize", folder, "-o", tmp_path / "sum")
    assert pairs(tmp_path / "sum") == before
    braidfold("sample", "--resume", "-o", folder, "--samples", 10)
    for name, values in table(braidfold("score", folder / "run-1.sto").stdout).items():
        assert list(map(float, values)) == pytest.approx(trace(folder)[name], abs=1e-6)


def test_a_given_alignment_is_a_start_for_the_sampled_rows(braidfold, tmp_path):
    braidfold("sample", write(tmp_path, fasta(ALIGNED)), "-o", tmp_path / "out", *SHORT, *FEW)
    assert worst_f1(dot_brackets(tmp_path / "out/structures.dbn")) > 0.85


def test_whoever_has_a_known_structure_or_probing_data_is_sampled(braidfold, tmp_path):
    rng, probed = random.Random(1), [f"s{k}" for k in range(10, 18)]
    shape = "".join(f"{i} {rng.random() * (1.5 if mark == '.' else 0.2):.2f}\n"
                    for i, mark in enumerate(CLOVERLEAF, 1))
    options = [f"--shape={name}={write(tmp_path, shape, 'own.shape')}" for name in probed]
    text = fasta(MEMBERS).replace(MEMBERS["s30"], f"{MEMBERS['s30']}\n{CLOVERLEAF} #FS")
    braidfold("sample", write(tmp_path, text), "-o", tmp_path / "out", *SHORT, *FEW, *options)
    assert named(tmp_path / "out", "sampled", "yes") == {"s0", "s30", *probed}
    folds = dot_brackets(tmp_path / "out/structures.dbn")
    assert folds["s30"] == TRUE and all(f1(found, TRUE) > 0.85 for found in folds.values())


def test_thousands_of_sequences_need_no_option(braidfold, tmp_path, once):
    stem = "..((((((.......))))))...((((((....))))))."
    given = family(stem, 2500)
    braidfold("sample", write(tmp_path, fasta(given)), "-o", tmp_path / "out", *SHORT)
    assert list(rows(tmp_path / "out")) == list(given)
    assert len(named(tmp_path / "out", "family", "1")) > 2450
    assert len(named(tmp_path / "out", "sampled", "yes")) < 50
    folds = dot_brackets(tmp_path / "out/structures.dbn").values()
    assert sum(f1(found, parse_brackets(stem)) for found in folds) > 0.9 * len(given)
    assert summary(tmp_path / "out")["evidence"]["verdict"] == "supported"
