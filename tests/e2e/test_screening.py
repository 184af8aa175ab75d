"""Raw hits: flanks, fragments, outliers, other families, the other strand and near copies."""
import io
import random
import shutil

import pytest
from Bio import Phylo
from made_up import (CLOVERLEAF, TWO_HAIRPINS, f1, family, fasta, mutant, named, noise, rows,
                     shuffled, turned)
from result_checks import dot_brackets, parse_brackets
from runs import assert_same, pairs, records, table, trace, write

SHORT = ("--samples", 8, "--runs", 2)
LONGER = ("--samples", 24, "--runs", 2)  # so that no passing helix in the flanks is decoded
FLANKS = {"t0": (0, 0), "t1": (40, 25), "t2": (30, 45), "t3": (22, 30), "t4": (55, 35)}
TRNAS = family(CLOVERLEAF, 10, "t")
TRUE = parse_brackets(CLOVERLEAF)


@pytest.fixture
def sample(braidfold, tmp_path):
    def run(sequences, *options, name="out"):
        """The folder, and what the program said, on one line."""
        done = braidfold("sample", write(tmp_path, fasta(sequences)), "-o", tmp_path / name, *SHORT,
                         *options)
        return tmp_path / name, " ".join(done.stderr.split())
    return run


@pytest.fixture(scope="module")
def hits():
    """The outlier comes first, where it shifts every other sequence's number."""
    made = {"=stray": noise(1, 90)}
    made |= {name: noise(f"{name}<", before) + TRNAS[name] + noise(f"{name}>", after)
             for name, (before, after) in FLANKS.items()}
    return made | {"part": TRNAS["t5"][:46], "minus": turned(TRNAS["t6"] + noise(2, 30)),
                   "t7": TRNAS["t7"], "copy": made["t1"][:54] + "A" + made["t1"][54:]}


@pytest.fixture(scope="module")
def job(braidfold, hits, tmp_path_factory):
    folder = tmp_path_factory.mktemp("hits")
    done = braidfold("sample", write(folder, fasta(hits)), "-o", folder / "out", *LONGER,
                     "--export", "trimmed", "--threads", 1)
    return folder / "out", done.stderr


def test_each_sequence_gets_its_role_bounds_and_weight(job, hits):
    folder, said = job
    found = rows(folder)
    assert [row["length"] for row in found.values()] == [str(len(text)) for text in hits.values()]
    special = {name: row["role"] for name, row in found.items() if row["role"] != "member"}
    assert special == {"'=stray": "outlier", "part": "fragment", "minus": "reversed"}
    assert named(folder, "family", "0") == named(folder, "sampled", "no") == {"'=stray"}
    for name, (before, _) in (FLANKS | {"minus": (30, 0)}).items():
        assert abs(int(found[name]["from"]) - 1 - before) <= 8
        assert abs(int(found[name]["to"]) - before - len(CLOVERLEAF)) <= 8
    weights = {name: float(row["weight"]) for name, row in found.items()}
    assert sum(weights.values()) == pytest.approx(1, abs=1e-4)
    assert weights["'=stray"] == 0
    assert max(weights["copy"], weights["t1"]) < 0.75 * min(weights["t2"], weights["minus"])
    for text in (said, (folder / "report.html").read_text()):
        assert "=stray' looks unrelated" in text and "reverse complement" in text
    assert "1 is not of the family" in " ".join(said.split())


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
    assert TRNAS["t2"][3:-3] in trimmed["t2"].replace("-", "") and "=stray" not in trimmed
    assert TRNAS["t6"][3:-3] in trimmed["_R_minus"].replace("-", "")
    tree = Phylo.read(folder / "consensus.nwk", "newick")
    assert {leaf.name for leaf in tree.get_terminals()} == set(hits)


def test_the_cloverleaf_is_found_and_only_members_get_it(job):
    folder, _ = job
    folds = dot_brackets(folder / "structures.dbn")
    assert folds["=stray"] == folds["minus"] == set()
    assert not {name for name, _, _ in pairs(folder)} & {"'=stray", "minus"}
    for name, (before, _) in FLANKS.items():
        assert f1({(i - before, j - before) for i, j in folds[name]}, TRUE) > 0.85
        assert (before + 1, before + 70) in folds[name]  # the closing helix is not cut
    assert len(folds["part"]) >= 7
    assert f1(folds["copy"], {tuple(k + (k >= 54) for k in pair) for pair in folds["t1"]}) > 0.9


def test_samples_hold_the_sampled_sequences_and_score_gives_back_the_trace(braidfold, job, hits):
    folder, _ = job
    sampled = hits | {"minus": turned(hits["minus"])}
    del sampled["=stray"]
    for record in records((folder / "run-1.sto").read_text()):
        assert {name: row.replace("-", "") for name, row in record.items()
                if name[0] != "#"} == sampled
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
    stored.write_text(text.replace("\n0 0 0 0 ", "\n2 0 0 0 "))
    assert "differ in their screening" in braidfold("summarize", job[0], folder, "-o",
                                                    tmp_path / "x", status=1).stderr
    stored.write_text(text.replace("\n0 0 0 0 ", "\n0 2 0 0 "))
    assert "screening.txt:6" in braidfold("sample", "--resume", "-o", folder, status=1).stderr


def test_a_shuffle_changes_neither_the_screening_nor_a_probability(sample, hits):
    mixed = {"t8": TRNAS["t8"]} | hits | family(TWO_HAIRPINS, 4, "h", seed=2)
    mixed["sister"] = mutant(TRNAS["t8"], CLOVERLEAF, 0.15, random.Random(1))  # a firm clade
    first, _ = sample(mixed, "--representatives", 9, name="first")
    for seed in (1, 2):
        other, _ = sample(shuffled(mixed, seed), "--representatives", 9, name=str(seed))
        assert list(rows(other)) != list(rows(first))
        assert rows(other) == rows(first) and pairs(other) == pairs(first)
        assert supports(other) == supports(first) != {}


def supports(folder):
    tree = Phylo.read(folder / "consensus.nwk", "newick")
    return {frozenset(leaf.name for leaf in clade.get_terminals()): clade.confidence
            for clade in tree.get_nonterminals() if clade.confidence is not None}


def test_options_turn_and_drop_sequences(braidfold, sample, hits):
    folder, said = sample(hits, "--adjust-direction", "--drop-outliers")
    assert "left out as not of the family: =stray" in said
    record, = records((folder / "consensus.sto").read_text())
    assert record["_R_minus"].replace("-", "") == turned(hits["minus"]) and "=stray" not in record
    assert f1(dot_brackets(folder / "structures.dbn")["_R_minus"], TRUE) > 0.85
    dropped, = records(braidfold("align", "-", "--drop-outliers", input=fasta(hits)).stdout)
    assert set(hits) - set(dropped) == {"=stray"}


def test_half_may_be_reversed_and_the_first_sets_the_strand(sample):
    given = {name: turned(letters) if k % 2 else letters
             for k, (name, letters) in enumerate(list(TRNAS.items())[:6])}
    plain, said = sample(given, name="plain")
    assert named(plain, "role", "reversed") == {"t1", "t3", "t5"} and "--adjust-direction" in said
    assert named(plain, "family", "1") == named(plain, "sampled", "yes") == set(given)
    shown, _ = sample(given, "--adjust-direction", name="shown")
    assert list(rows(shown)) == ["t0", "_R_t1", "t2", "_R_t3", "t4", "_R_t5"]
    assert all(f1(found, TRUE) > 0.9 for found in dot_brackets(shown / "structures.dbn").values())
    assert {key: p for key, p in pairs(shown).items() if key[0] in given} == pairs(plain)


def test_where_a_reversed_member_is_shown_turned_its_name_says_so(sample):
    given = {name: TRNAS[name] for name in FLANKS}
    given |= {"chr/1-103": turned(TRNAS["t6"] + noise(2, 30)), "chr/273-201": turned(TRNAS["t7"])}
    folder, said = sample(given, "--export", "all", "--reference", "chr/1-103", "--outgroup",
                          "chr/273-201")
    assert "reference 'chr/1-103' is on the other strand" in said and "no member" not in said
    trimmed, = records((folder / "export/trimmed.sto").read_text())
    name, = (name for name in trimmed if name.startswith("_R_chr/") and name.endswith("-103"))
    first = int(name.split("/")[1].split("-")[0])
    assert first > 20 and trimmed[name].replace("-", "") == turned(given["chr/1-103"][first - 1:])
    for file in ("export/alignment.a3m", "figures/alignment.svg"):
        assert ">_R_chr/273-201" in (folder / file).read_text()
    assert "chr/273-201" in [clade.name for clade in Phylo.read(folder / "consensus.nwk", "newick")
                             .root.clades]


def test_dropping_keeps_a_given_alignment(braidfold, sample, tmp_path):
    given = {name: TRNAS[name] + "-" for name in FLANKS} | {"stray": "-" + noise(1, 73)}
    folder, _ = sample(given, "--drop-outliers", "--fix", "alignment")
    assert list(rows(folder)) == list(FLANKS)
    text = fasta(given | {"minus": turned(TRNAS["t6"]) + "-"})
    assert "needs aligned input" in braidfold("anneal", "-", "--adjust-direction", "--fix",
                                              "alignment", input=text, status=1).stderr


@pytest.mark.parametrize("command", [("align",), ("anneal", "--sweeps", 10, "--runs", 1)])
def test_align_and_anneal_screen_too(braidfold, hits, command):
    record, = records(braidfold(*command, "-", input=fasta(hits)).stdout)
    assert {name: record[name].replace("-", "") for name in hits} == hits
    assert set(record["#=GR minus SS"]) == {"."} and record["#=GR t2 SS"].count("<") >= 15
    assert record["part"].strip("-").count("-") < 20  # its last base is not pulled to the end
    if command[0] == "anneal":
        tree = Phylo.read(io.StringIO(record["#=GF NH"]), "newick")
        assert len(tree.get_terminals()) == len(hits)


def test_a_second_family_is_named_and_changes_nothing(sample):
    own, others = dict(list(TRNAS.items())[:4]), family(TWO_HAIRPINS, 6, "h", seed=2)
    alone, _ = sample(own, name="alone")
    mixed, said = sample(shuffled(own | others, 1), name="mixed")
    assert "2 families. Family 1, that of the first sequence, is folded: t0" in said
    assert "family 2 needs a job of its own: h" in said
    assert named(mixed, "family", "2") == named(mixed, "role", "outlier") == set(others)
    for folder in (alone, mixed):
        assert f1(dot_brackets(folder / "structures.dbn")["t0"], TRUE) > 0.9


def test_the_largest_family_is_folded_if_the_first_sequence_has_none(braidfold):
    given = {"stray": noise(1, 90)} | family(TWO_HAIRPINS, 3, "h", seed=2) | TRNAS
    said = braidfold("align", "-", input=fasta(given)).stderr
    assert "Family 1, the largest, is folded: t0, t1" in said and ": h0, h1, h2" in said


def test_a_flood_of_chance_hits_takes_no_member_away(sample):
    distant = family(CLOVERLEAF, 10, "t", rate=0.3)
    folder, said = sample(distant | {f"r{k}": noise(k, 73) for k in range(100)})
    members = named(folder, "family", "1")
    assert members >= set(distant) and len(members) <= 12 and "in all," in said
    for name in distant:
        assert int(rows(folder)[name]["to"]) - int(rows(folder)[name]["from"]) >= 70


def test_an_rna_before_two_kinds_of_gene_is_the_family(sample):
    genes = [*family("." * 120, 4, seed=3).values(), *family("." * 120, 3, seed=4).values(),
             *(noise(k, 120) for k in range(3))]
    given = {name: noise(name, 90 + 3 * k) + TRNAS[name] + gene
             for k, (name, gene) in enumerate(zip(TRNAS, genes))}
    folder, _ = sample(given)
    assert named(folder, "family", "1") == set(given)
    for k, found in enumerate(dot_brackets(folder / "structures.dbn").values()):
        assert len({(i - 90 - 3 * k, j - 90 - 3 * k) for i, j in found} & TRUE) >= 17


def test_a_rotated_circle_gets_a_warning_and_a_fragment_none(braidfold):
    given = dict(list(TRNAS.items())[:4]) | {"circle": TRNAS["t4"][30:] + TRNAS["t4"][:30],
                                             "part": TRNAS["t5"][30:] + noise(1, 30)}
    warning, = braidfold("align", "-", input=fasta(given)).stderr.splitlines()
    assert "'circle' looks rotated" in warning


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


def test_a_reversed_hit_with_probing_data_is_not_taken_for_a_member_as_it_is(sample, tmp_path):
    given = {name: TRNAS[name] for name in FLANKS} | {"minus": turned(TRNAS["t6"])}
    shape = write(tmp_path, "".join(f"{i} 0.{i % 9}\n" for i in range(1, 74)), "minus.shape")
    folder, said = sample(given, f"--shape=minus={shape}", "--adjust-direction")
    assert "'minus' fits the others far better as its reverse complement" in said
    assert named(folder, "sampled", "no") == named(folder, "weight", "0") == {"minus"}


def test_near_copies_take_nothing_away_and_keep_their_own_bases(sample):
    """One copy cannot form the anticodon stem. Two others share five changes in the loops."""
    few, rng = dict(list(TRNAS.items())[:5]), random.Random(1)
    copies = {f"c{k}": mutant(few["t1"], CLOVERLEAF, 0.03, rng) for k in range(12)}
    twin = "".join(turned(base) if k in (15, 17, 33, 35, 56) else base
                   for k, base in enumerate(few["t1"]))
    copies |= {"twin1": twin, "twin2": twin,
               "broken": few["t1"][:26] + few["t1"][38:43][::-1] + few["t1"][31:]}
    folder, _ = sample(few | copies)
    folds = dot_brackets(folder / "structures.dbn")
    assert all(f1(folds[name], TRUE) > 0.9 for name in folds if name != "broken")
    assert not folds["broken"] & {(26 + k, 42 - k) for k in range(5)}
    assert supports(folder)[frozenset({"twin1", "twin2"})] > 0.9


def test_the_papers_model_only_names_what_it_finds(sample):
    chosen = {"t0": TRNAS["t0"], "t1": TRNAS["t1"], "minus": turned(TRNAS["t2"]), "x": noise(1, 73)}
    folder, said = sample(chosen, "--model", "simulfold")
    assert "this job does not turn it" in said and "still counts in this job" in said
    assert [(row["role"], row["sampled"]) for row in rows(folder).values()] == [
        (role, "yes") for role in ("member", "member", "reversed", "outlier")]


def test_of_two_on_different_strands_the_second_is_named(braidfold):
    text = fasta({"a": TRNAS["t0"], "b": turned(TRNAS["t0"])})
    done = braidfold("align", "-", "--drop-outliers", input=text)
    assert "'b' is on the other strand" in done.stderr
    record, = records(done.stdout)
    assert record["b"].replace("-", "") == turned(TRNAS["t0"])
