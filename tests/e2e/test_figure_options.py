"""--region, --labels, --outgroup, and the exports for papers and for 3D predictors."""
import re

import pytest
from Bio import Phylo, SeqIO
from diagram_checks import overlaps
from lxml import etree
from runs import contents, write

JOB = ("--fix", "alignment,structure,tree", "--samples", 2, "--runs", 1, "--threads", 1)
# In a, P1 is 2-5 with 29-32, P2 7-10 with 15-18, and P3 20-22 with 26-28.
FAMILY = """# STOCKHOLM 1.0
#=GF NH ((a:0.1,b:0.2):0.4,c:0.3,('d,1':0.15,e:0.25):0.6);
a   AGGCGAGCGCUUCGGCGCA--GGCAAAGCCCGCCAUGA
b   AGACGAGCGCUUCGGCGCACUGGCAAAGCCCGUCAUGA
c   AGGCGAGUGCUUCGGCACA--GGCAAAGCCCGCCAUG-
d,1 AGGUGAGCGCUUCGGCGCA--GACA-AGUCCACCAUGA
e   -GGCGAGCACUUCGGUGCA--GGCAAAGCCCGCCAUGA
#=GC SS_cons .<<<<.<<<<....>>>>...<<<...>>>>>>>....
//
"""
LABELS = "P1 closing stem\nP2\t=<b>&\n33-35 start codon\n"


@pytest.fixture(scope="module")
def job(braidfold, tmp_path_factory):
    folder = tmp_path_factory.mktemp("figures")
    shape = write(folder, "".join(f"{i} {2 if i == 12 else 0}\n" for i in range(1, 37)), "a.shape")
    braidfold("sample", write(folder, FAMILY), "-o", folder / "out", *JOB, "--reference", "a",
              f"--shape=a={shape}")
    return folder / "out"


@pytest.fixture
def summarize(braidfold, job, tmp_path):
    def run(*options, **keywords):
        return braidfold("summarize", job, "-o", tmp_path / "out", "--force", *options, **keywords)
    return run


def texts(path):
    return etree.parse(path).xpath("//*[local-name() = 'text']/text()")


def places(path):
    """Where a drawing has its bases, by column."""
    words = etree.parse(path).xpath("string(//@data-places)").split()
    return {int(words[k]): (float(words[k + 1]), float(words[k + 2]))
            for k in range(0, len(words), 3)}


def letters(path):
    return sorted(text for text in texts(path) if re.fullmatch("[ACGU]", text))


def test_labels_name_helices_and_stretches(summarize, tmp_path):
    summarize("--labels", "-", "--export", "svg", input=LABELS)
    out = tmp_path / "out"
    names = [line.split("\t")[0] for line in (out / "helices.tsv").read_text().splitlines()]
    assert names[1:] == ["closing stem", "'=<b>&", "P3"]
    assert {"closing stem", "=<b>&", "P3", "start codon", "Named stretch"} <= set(
        texts(out / "figures/consensus.svg"))
    assert overlaps(out / "figures/consensus.svg") == []
    # The mark follows the alignment into a sequence whose positions differ.
    for figure in ("figures/consensus.svg", "export/1-a.svg", "export/2-b.svg"):
        band = etree.parse(out / figure).xpath("//*[@stroke='#ffd0e0'][@stroke-width>12]/@d")[0]
        points = re.findall(r"[ML](-?[\d.]+) (-?[\d.]+)", band)
        assert [tuple(map(float, p)) for p in points] == [places(out / figure)[c]
                                                          for c in (34, 35, 36)]


@pytest.mark.parametrize("text", [
    "helix,name\r\n\"P1\",\"closing stem\",\r\n,,\r\n\"33\",\"35\",\"start codon\"\r\n",
    "# mine\n  p1:  closing stem \n\n33 – 35;start codon", "33..35\tstart codon\nP1\tclosing stem"])
def test_labels_as_people_type_them(summarize, tmp_path, text):
    summarize("--labels", write(tmp_path, "P1 closing stem\n33-35 start codon\n", "clean"))
    clean = contents(tmp_path / "out/figures")
    summarize("--labels", write(tmp_path, text, "typed"))
    assert contents(tmp_path / "out/figures") == clean


@pytest.mark.parametrize("text, cause", [
    ("P1 stem\nstart codon 33-35\n", "labels:2: expected"), ("35-33 start\n", "labels:1: expected"),
    ("P1\n", "labels:1: expected"), ("0-3 x\n", "labels:1: expected"), ("# none\n", "no labels"),
    ("P1,stem,checked\n", "no further cell"), ("P1\tstem\tchecked\n", "no further cell"),
    ("P1 " + "x" * 61, "at most 60 bytes"), ("1-2 a stretch\n" * 2000, "bytes in all")],
    ids=range(9))
def test_bad_labels_are_refused(summarize, tmp_path, text, cause):
    assert cause in summarize("--labels", write(tmp_path, text, "labels"), status=1).stderr
    assert not (tmp_path / "out").exists()


def test_labels_that_find_nothing_are_named(summarize):
    told = summarize("--labels", "-", input="P9 lost\n90-95 far\n").stderr
    assert "no helix P9" in told and "'far', at 90-95, lies outside" in told


def test_the_labels_are_an_input(braidfold, job, tmp_path):
    labels = write(tmp_path, LABELS, "helices.tsv")
    done = braidfold("summarize", job, "-o", tmp_path, "--force", "--labels", labels, status=1)
    assert "is an input" in done.stderr and labels.read_text() == LABELS


def test_a_region_crops_the_figures_alone(summarize, job, tmp_path):
    summarize("--region", "7-30", "--export", "svg")
    out = tmp_path / "out"
    columns = [*range(6, 19), *range(21, 32)]
    for figure in ("figures/consensus.svg", "figures/structure.svg", "figures/arcs.svg",
                   "figures/dot-plot.svg", "export/1-a.svg"):
        assert list(places(out / figure)) == columns
    assert letters(out / "export/2-b.svg") == sorted("GCGCUUCGGCGCACUGGCAAAGCCCG")
    shown = texts(out / "figures/consensus.svg")
    assert {"P2", "P3", "P1, with 4-5", "Pairs outside the region"} <= set(shown)
    assert "P1" not in shown
    for name in ("pairs.tsv", "helices.tsv", "consensus.sto"):
        assert (out / name).read_bytes() == (job / name).read_bytes()
    # The one reactive base, U12, keeps its colour.
    red = etree.parse(out / "export/1-a.shape.svg").xpath("//*[@stroke='#d6281e']/@d")[-1]
    assert red == "M%g %gh.01" % places(out / "export/1-a.shape.svg")[11]


@pytest.mark.parametrize("region, cause", [("9-3", "FROM-TO"), ("7", "FROM-TO"), ("0-9", "FROM-TO"),
                                           ("3-9x", "FROM-TO"), ("40-50", "has only 36 nt")])
def test_bad_regions_are_refused(summarize, region, cause):
    assert cause in summarize("--region", region, status=2).stderr


def leaves(clade):
    return sorted(leaf.name for leaf in clade.get_terminals())


@pytest.mark.parametrize("names, side, length", [
    ("c", ["c"], 0.3), ("b,a", ["a", "b"], 0.4), ("e, d,1", ["d,1", "e"], 0.6), ("a", ["a"], 0.1),
    ("a,b,c", ["a", "b", "c"], 0.6)])
def test_an_outgroup_roots_the_tree(summarize, job, tmp_path, names, side, length):
    assert "--outgroup" not in summarize("--outgroup", names, "--export", "phyloxml").stderr
    before = Phylo.read(job / "consensus.nwk", "newick")
    xml = Phylo.read(tmp_path / "out/export/tree.phyloxml", "phyloxml")
    for tree in (xml, Phylo.read(tmp_path / "out/consensus.nwk", "newick")):
        assert side in map(leaves, tree.root.clades)
        assert [half.branch_length for half in tree.root.clades] == pytest.approx([length / 2] * 2)
        for x in leaves(before):
            assert [tree.distance(x, y) for y in leaves(before)] == pytest.approx(
                [before.distance(x, y) for y in leaves(before)])
    assert xml.rooted and "Rooted on" in texts(tmp_path / "out/figures/tree.svg")[-1]


def test_an_outgroup_that_will_not_do(summarize, tmp_path):
    assert "no sequence is named 'x'" in summarize("--outgroup", "a,x", status=2).stderr
    assert "no edge of the consensus tree" in summarize("--outgroup", "a,e").stderr
    assert "every member" in summarize("--outgroup", "a,b,c,d,1,e").stderr
    assert "Unrooted" in texts(tmp_path / "out/figures/tree.svg")[-1]


def test_two_sequences_can_be_rooted(braidfold, tmp_path):
    braidfold("sample", write(tmp_path, ">a\nGGCGCUUCGGCGCC\n>b\nGACGCUUCGGCGUC\n"), "-o",
              tmp_path / "out", *JOB[2:], "--outgroup", "b")
    assert re.fullmatch(r"\(.:([\d.e-]+),.:\1\);\n", (tmp_path / "out/consensus.nwk").read_text())


def test_a3m_has_the_columns_of_the_reference(summarize, tmp_path):
    summarize("--export", "a3m", "--reference", "e")
    rows = [(r.id, str(r.seq)) for r in SeqIO.parse(tmp_path / "out/export/alignment.a3m", "fasta")]
    assert rows == [("e", "GGCGAGCACUUCGGUGCAGGCAAAGCCCGCCAUGA"),
                    ("a", "GGCGAGCGCUUCGGCGCAGGCAAAGCCCGCCAUGA"),
                    ("b", "GACGAGCGCUUCGGCGCAcuGGCAAAGCCCGUCAUGA"),
                    ("c", "GGCGAGUGCUUCGGCACAGGCAAAGCCCGCCAUG-"),
                    ("d,1", "GGUGAGCGCUUCGGCGCAGACA-AGUCCACCAUGA")]


def test_flanks_and_outliers(braidfold, examples, tmp_path):
    """A3M keeps its query whole and drops outliers, which cannot root a tree either."""
    trnas = list(SeqIO.parse(examples / "trna.fa", "fasta"))[:4]
    query = "CA" * 15 + str(trnas[0].seq) + "AAC" * 10
    text = f">q\n{query}\n>stray\n{'AAUAAC' * 12}\n" + "".join(r.format("fasta") for r in trnas[1:])
    told = braidfold("sample", write(tmp_path, text), "-o", tmp_path / "out", *JOB[2:], "--export",
                     "a3m,svg", "--outgroup", "stray", "--reference", "q", "--labels", "-",
                     input="2-4 flank\n").stderr
    assert "'stray' is no member" in told and "flank" in texts(tmp_path / "out/export/1-q.svg")
    rows = [str(r.seq) for r in SeqIO.parse(tmp_path / "out/export/alignment.a3m", "fasta")]
    assert len(rows) == 4 and rows[0] == query.replace("T", "U")
    for row in rows[1:]:
        assert len(re.sub("[a-z]", "", row)) == len(query) and row.startswith("-" * 20)


def test_a_resumed_job_remembers_them(braidfold, tmp_path):
    labels, out = write(tmp_path, LABELS, "labels"), tmp_path / "out"
    braidfold("sample", write(tmp_path, FAMILY), "-o", out, *JOB, "--labels", labels, "--region",
              "7-38", "--outgroup", "a", "--outgroup", "b", "--export", "svg,a3m")
    names = ("figures/consensus.svg", "consensus.nwk", "export/alignment.a3m")
    before = [(out / name).read_text() for name in names]
    labels.unlink()
    braidfold("sample", "--resume", "-o", out, "--samples", 3)
    assert [(out / name).read_text() for name in names] == before
    assert "start codon" in texts(out / "export/1-a.svg")
    braidfold("summarize", out, "-o", out, "--labels=none", "--region=none", "--outgroup=none")
    assert "P1" in texts(out / names[0]) and len(Phylo.read(out / names[1], "newick").root) == 3
