"""The Python package, as pip installs it around the library that make has built."""
import importlib
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
from base64 import b64decode
from io import StringIO

import lxml.html
import numpy as np
import pytest
from Bio import AlignIO, Phylo, SeqIO
from made_up import CLOVERLEAF, family
from runs import ALIGNED, TINY, summary, table, trace, wait_for_samples, write

pytestmark = pytest.mark.filterwarnings("ignore:.*not converged")
SHORT = {"runs": 2, "samples": 8}
HAIRPINS = {record.id: str(record.seq) for record in SeqIO.parse(StringIO(TINY), "fasta")}


@pytest.fixture(scope="module")
def site(root, build, sanitized, tmp_path_factory):
    if sanitized:
        pytest.skip("a library built with ASan loads only into a program that was, unlike Python")
    folder = tmp_path_factory.mktemp("site")
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-deps",
                    "--no-build-isolation", "--no-cache-dir", "--target", folder, root],
                   env=os.environ | {"BUILD": os.path.relpath(build, root)}, check=True)
    return folder


@pytest.fixture(scope="module")
def package(site):
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(site)
        yield importlib.import_module("braidfold")


@pytest.fixture(scope="module")
def hits(examples, tmp_path_factory):
    """Four tRNAs, one with a flank and one reversed, and a stranger."""
    records = list(SeqIO.parse(examples / "trna.fa", "fasta"))[:4]
    records[0].seq = "ACAAUAACAAACAUAACCAAAUACAAACAA" + records[0].seq
    records[3].seq = records[3].seq.reverse_complement_rna()
    text = "".join(f">{record.id}\n{record.seq}\n" for record in records)
    return write(tmp_path_factory.mktemp("hits"), text + ">stranger\n" + "CAAUUC" * 10 + "\n")


@pytest.fixture(scope="module")
def result(package, hits, tmp_path_factory):
    with pytest.warns(package.BraidfoldWarning) as told:
        found = package.sample(hits, tmp_path_factory.mktemp("result"), seed=5, **SHORT)
    assert [str(warning.message) for warning in told] == found.warnings
    assert {warning.filename for warning in told} == {__file__}
    return found


def test_the_folder_is_the_programs(braidfold, package, hits, result, tmp_path):
    braidfold("sample", hits, "-o", tmp_path, "--seed", 5, "--runs", 2, "--samples", 8)
    for name in ("run-2.sto", "consensus.sto", "full-pairs.tsv", "helices.tsv"):
        assert (result.folder / name).read_bytes() == (tmp_path / name).read_bytes()
    assert braidfold("--version").stdout.split()[1] == package.__version__


def test_the_texts_are_those_of_the_folder(result):
    folder, facts = result.folder, summary(result.folder)
    rows = AlignIO.read(StringIO(result.stockholm), "stockholm")
    assert {row.id: str(row.seq).upper() for row in rows} == result.alignment
    assert {leaf.name for leaf in Phylo.read(StringIO(result.tree), "newick").get_terminals()} \
        == set(result.sequences)
    for name, structures in (("structures.dbn", result.structures),
                             ("full.dbn", result.full_structures)):
        assert (folder / name).read_text() == "".join(
            f">{name} predicted-by-braidfold\n{text}\n{structures[name]}\n"
            for name, text in result.sequences.items())
    assert result.diagram == (folder / "figures/consensus.svg").read_text()
    assert result.settled == facts["settled"]
    assert (result.converged, result.verdict, result.warnings) == \
        (facts["converged"], facts["verdict"], facts["warnings"])
    assert result.evidence._asdict() == pytest.approx(
        {key: facts["evidence"][key] for key in result.evidence._fields}, rel=1e-5)


@pytest.mark.parametrize("file, full", [("pairs.tsv", False), ("full-pairs.tsv", True)])
def test_the_matrices_are_the_tables_of_pairs(result, file, full):
    expected = {name: np.zeros((len(text),) * 2) for name, text in result.sequences.items()}
    for name, i, j, probability in zip(*table((result.folder / file).read_text()).values()):
        expected[name][int(i) - 1, int(j) - 1] = float(probability)
    assert sum(matrix.sum() for matrix in expected.values()) > 20
    for name, matrix in expected.items():
        np.testing.assert_allclose(result.pair_probabilities(name, full), matrix + matrix.T, 1e-5)


def test_the_tested_pairs_are_those_of_the_file(result):
    rows = table((result.folder / "covariation.tsv").read_text())
    assert len(result.covariation) == len(rows["i"]) > 0
    for pair, (i, j, e_value, probability, given, reported, verdict, can_pair) in zip(
            result.covariation, zip(*rows.values())):
        assert pair == (int(i) - 1, int(j) - 1, pytest.approx(float(e_value), 1e-5),
                        pytest.approx(float(probability), 1e-5), given == "yes", reported == "yes",
                        verdict, pytest.approx(float(can_pair), 1e-2))


def test_roles_and_helices_count_from_zero(result):
    rows = table((result.folder / "sequences.tsv").read_text())
    assert {"member", "outlier", "reversed"} <= set(rows["role"])
    assert list(result.roles.values()) == [
        (role, max(int(first) - 1, 0), int(last), pytest.approx(float(weight), 1e-5), int(family),
         sampled == "yes")
        for _, _, role, first, last, weight, family, sampled in zip(*rows.values())]
    rows = table((result.folder / "helices.tsv").read_text())
    assert len(result.helices) == len(rows["name"]) > 0
    for helix, row in zip(result.helices, zip(*rows.values())):
        assert row[:3] == (helix.name, f"{helix.start_5 + 1}-{helix.end_5}",
                           f"{helix.start_3 + 1}-{helix.end_3}")
        assert [float(value) for value in row[3:]] == pytest.approx(
            [helix.pairs, helix.probability, helix.covarying_pairs, helix.p_value], 1e-5)
        assert result.consensus[helix.start_5] + result.consensus[helix.end_3 - 1] in ("()", "[]")


def test_every_kind_of_input_aligns_as_the_program_does(braidfold, package, tmp_path):
    path = write(tmp_path)
    expected = braidfold("align", path, "--gap-factor", 0.5).stdout.partition("\na ")[2]
    for given in (path, str(path), HAIRPINS, HAIRPINS.items(), SeqIO.parse(path, "fasta"),
                  SeqIO.to_dict(SeqIO.parse(path, "fasta"))):
        assert package.align(given, gap_factor=0.5).stockholm.partition("\na ")[2] == expected != ""


@pytest.mark.filterwarnings("ignore:turned", "ignore:left out")
def test_names_follow_the_curation(package, hits):
    names = [record.id for record in SeqIO.parse(hits, "fasta")]
    found = package.align(hits, adjust_direction=True, drop_outliers=np.True_, quiet=False)
    assert list(found.alignment) == [*names[:3], "_R_" + names[3]]
    assert len(found.warnings) == 2


@pytest.mark.filterwarnings("ignore:.*edges without a length")
def test_options_take_pythons_values(package, tmp_path):
    rows = AlignIO.read(StringIO(ALIGNED), "stockholm")
    shape = write(tmp_path, "".join(f"{k + 1} {k % 5 / 4}\n" for k in range(17)), "a.shape")
    tree = write(tmp_path, "((a,b),c,d);", "tree.nwk")
    found = package.sample(rows, tmp_path / "out", runs=np.int64(1), samples=2e0, tree=tree,
                           fix=["alignment", "topology"], shape={"a": shape}, reference=None)
    assert found.alignment == {row.id: str(row.seq) for row in rows}
    assert summary(found.folder)["fixed"] == ["alignment", "topology"]
    assert f"--shape=a={shape}" in summary(found.folder)["command"]


def test_the_options_of_the_figures(package, tmp_path):
    found = package.sample(HAIRPINS, tmp_path / "out", **SHORT, outgroup=["c"], region="2-12",
                           labels=write(tmp_path, "7-9 loop\n", "labels"), export="svg")
    assert found.tree.startswith("(c:")
    assert found.tree == (found.folder / "consensus.nwk").read_text()
    assert ">loop<" in (found.folder / "export/1-a.svg").read_text()


@pytest.mark.parametrize("given, options, kind, message", [
    (HAIRPINS, {"max_sweep": 5}, ValueError, "did you mean --max-sweeps"),
    (HAIRPINS, {"runs": 0}, ValueError, "at least 1"),
    (HAIRPINS, {"model": True}, ValueError, "needs a value"),
    (HAIRPINS | {"e": "MEEPQ"}, {}, ValueError, "sequences:5: 'E' at position 2 of 'e'"),
    (HAIRPINS | {"e": "AC\0GU"}, {}, ValueError, "null character"),
    (HAIRPINS | {"e": float("nan")}, {}, TypeError, "'e' is float"),
    (list(HAIRPINS.values()), {}, TypeError, "need names"),
    ({}, {}, ValueError, "no sequences"),
    (None, {}, ValueError, "INPUT is missing"),
    ("-missing.fa", {}, OSError, "-missing.fa")])
def test_refusals_name_the_cause(package, tmp_path, given, options, kind, message):
    with pytest.raises(kind, match=message):
        package.sample(given, tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()


def test_results_draw_themselves_and_keep_names_as_text(package, result):
    page = lxml.html.fromstring(result._repr_html_())
    assert b64decode(page.find("img").get("src").split(",")[1]).decode() == result.diagram
    assert result.evidence.text in page.text_content()
    with pytest.warns(package.BraidfoldWarning, match="cannot have blanks"):
        found = package.align(HAIRPINS | {"<b>é & co": HAIRPINS["a"]})
    assert "<b>é_&_co" in lxml.html.fromstring(found._repr_html_()).text


def test_forked_workers_send_back_results(package, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    options = SHORT | {"threads": 2}
    here = package.sample(HAIRPINS, **options)
    assert here.folder is None and not list(tmp_path.iterdir())
    with multiprocessing.get_context("fork").Pool(1) as workers:
        there = workers.apply_async(package.sample, [HAIRPINS], options).get(300)
    for found in (there, pickle.loads(pickle.dumps(here))):
        assert (found.tree, found.helices) == (here.tree, here.helices)
        assert np.array_equal(found.pair_probabilities("b"), here.pair_probabilities("b"))


def test_the_manuals_example_runs(package, root, tmp_path, monkeypatch, capsys):
    example = (root / "docs/library.md").read_text().split("```python")[1].split("```")[0]
    (tmp_path / "examples").mkdir()
    write(tmp_path / "examples", name="trna.fa")
    monkeypatch.chdir(tmp_path)
    exec(example, {})
    assert capsys.readouterr().out.count("pairs expected") == len(HAIRPINS)


def test_a_failing_callback_stops_the_job(package, tmp_path):
    def give_up(sweeps, max_sweeps):
        if sweeps > 0:
            raise LookupError(max_sweeps)
    with pytest.raises(LookupError, match="1999998"):
        package.sample(HAIRPINS, tmp_path, runs=1, samples=1e6, checkpoint_every=0.01,
                       progress=give_up)
    assert summary(tmp_path)["interrupted"]


def test_ctrl_c_saves_and_summarises(package, site, tmp_path):
    script = f"""import braidfold, signal
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts without it
try:
    braidfold.sample({HAIRPINS}, "out", runs=1, samples=1e7, checkpoint_every=0.02)
except KeyboardInterrupt as stop:
    print(stop.result.consensus)"""
    process = subprocess.Popen([sys.executable, "-c", script], cwd=tmp_path, text=True,
                               env=os.environ | {"PYTHONPATH": str(site)}, stdout=subprocess.PIPE)
    folder = tmp_path / "out"
    try:
        wait_for_samples(process, folder, 3)
        process.send_signal(signal.SIGINT)
        assert "(((" in process.communicate(timeout=300)[0]
    finally:
        process.kill()
    facts = summary(folder)
    assert facts["interrupted"]
    resumed = package.sample(output=folder, resume=True, samples=facts["samples"] + 1)
    assert resumed.sequences == HAIRPINS and len(trace(folder)["state"]) == facts["samples"] + 1


def test_reactivities_may_be_values(package, tmp_path):
    values = [0.9, None, 0.1, 0, 0.05, 0.1, 1.2, 0.8, 0.9, 0.7, 0.1, 0, 0.1, 0.2, np.nan, 1, 1.1]
    path = write(tmp_path, "".join(f"{k} {value}\n" for k, value in enumerate(values, 1)
                                   if value is not None), "a.shape")
    by_file = package.sample(HAIRPINS, shape={"a": path}, **SHORT).pair_probabilities("a", True)
    bare = package.sample(HAIRPINS, **SHORT).pair_probabilities("a", True)
    assert not np.array_equal(by_file, bare)
    array = np.array(values, dtype=float)
    for given in (values, array, np.ma.masked_invalid(array), [values, path], np.stack([array])):
        result = package.sample(HAIRPINS, shape={"a": given}, **SHORT)
        assert np.array_equal(result.pair_probabilities("a", True), by_file)
    with pytest.raises(ValueError, match="17"):
        package.align(HAIRPINS, dms={"a": values[:5]})
    with pytest.raises(TypeError, match="needs the name"):
        package.sample(HAIRPINS, shape=values)


def test_structures_and_trees_may_be_values(package, tmp_path):
    known = "..((((....))))..."
    for command in (package.align, package.sample):
        with pytest.warns(package.BraidfoldWarning, match="cannot have blanks"):
            result = command({"my rna": HAIRPINS["a"]}, structure={"my rna": known})
        assert result.structures == {"my_rna": known}
    rows = {record.id: str(record.seq) for record in AlignIO.read(StringIO(ALIGNED), "stockholm")}
    text = "((a,d),b,c);"
    for tree in (text, Phylo.read(StringIO(text), "newick")):
        with pytest.warns(package.BraidfoldWarning, match="edges without a length"):
            result = package.sample(rows, structure=known + ".", tree=tree,
                                    fix="alignment,structure,topology", **SHORT)
        assert result.consensus == known + "."
        inner, = Phylo.read(StringIO(result.tree), "newick").get_nonterminals()[1:]
        assert {leaf.name for leaf in inner.get_terminals()} == {"b", "c"}
    with pytest.raises(ValueError, match="unbalanced"):
        package.align(HAIRPINS, structure={"a": "(" + known[1:]})


def test_scan_finds_and_folds_a_region(package):
    genomes = family("." * 60 + CLOVERLEAF + "." * 60, 6)
    found = package.scan(genomes, max_sweeps=20)
    best = found.regions[0]
    assert best.q_value < 0.05 and best.start < 70 and best.end > 120
    assert len(best.structure) == best.end - best.start and "(((((" in best.structure
    assert package.scan(genomes, find_only=True).regions[0] == best._replace(structure=None,
                                                                             settled=False)
