"""The consensus diagram."""
import pytest
from diagram_checks import overlaps
from lxml import etree, html
from runs import write

FIXED = ("--fix", "alignment,structure", "--samples", 2, "--runs", 1)
# Column 2 covaries, and the commonest bases of column 3 and its partner are both C.
FAMILY = """# STOCKHOLM 1.0
#=GF ID a<b
a GGCGAAGCGCAUUUUUUUUUCGCCAAAGCGCA
b GACGAAGCGCA-------CGCGUCAAAGCGCA
c GCGGUAGCGCA--AGGACACCCGCAAUGCGCA
d GUGGCAGCGCA----CAGUACCACAAGGCGCA
e GUCGGAGCGCA---GCUCGGCUACAACGCGCA
f GAUGGAGCGCA-----GCAACCUCAACGCGCA
#=GC SS_cons <<<<..AAAA..........>>>>...aaaa.
//
"""


@pytest.fixture(scope="module")
def result(braidfold, tmp_path_factory):
    folder = tmp_path_factory.mktemp("diagram")
    braidfold("sample", write(folder, FAMILY), "-o", folder / "out", *FIXED)
    return folder / "out"


def test_it_has_the_marks_of_the_convention(result):
    diagram = etree.parse(result / "figures/consensus.svg")
    labels = diagram.xpath("//*[local-name() = 'text']/text()")
    assert (labels.count("P1"), labels.count("PK1")) == (1, 3) and {"2–9 nt", "a<b"} <= set(labels)
    assert diagram.xpath("//*[@fill='#d40000']/text()")[:2] == ["G", "G"]
    assert diagram.xpath("count(//*[@fill='#b4e2a8'])") == 2  # one pair, and the key
    assert overlaps(result / "figures/consensus.svg") == []


def test_a_drawn_pair_is_one_that_some_sequence_has(result):
    pieces = html.parse(result / "report.html").xpath("(//pre)[1]/span/text()")
    _, letters, brackets = map("".join, zip(*(piece.split("\n") for piece in pieces)))
    assert (letters[2] + letters[brackets.rindex(")") - 2]).upper() in ("CG", "GC")


@pytest.mark.parametrize("seed", range(1, 7))
def test_nothing_overlaps_in_branched_and_knotted_structures(braidfold, sanitized, tmp_path, seed):
    if sanitized and seed > 2:
        pytest.skip("the plain build tests the long ones")
    braidfold("simulate", "--length", 60 * seed, "--knots", seed // 2, "--sequences", 4,
              "--seed", seed, "--indel-rate", 0.3, "-o", tmp_path / "family")
    name = (tmp_path / "family.fa").read_text().split()[0][1:]
    braidfold("sample", tmp_path / "family.sto", "-o", tmp_path / "out", *FIXED,
              "--reference", name)
    assert overlaps(tmp_path / "out/figures/consensus.svg") == []


def test_the_key_explains_the_marks_that_are_there(result):
    labels = etree.parse(result / "figures/consensus.svg").xpath("//*[local-name()='text']/text()")
    assert {"Significant covariation, E ≤ 0.05", "Name of a helix", "Pseudoknot, also drawn apart",
            "Variable region, and its length"} <= set(labels)
    assert not {"Goes on in the next row", "Named stretch"} & set(labels)


@pytest.mark.parametrize("closed", [False, True])
def test_a_long_rna_wraps_to_the_width_of_a_page(braidfold, tmp_path, closed):
    """So it does if a long-range helix closes its domains into a ring."""
    letters = "GGAC" + "AGCGCAUUCGUGCGCAACA" * 18 + "GUCC"
    pairs = ("<<<<%s>>>>" if closed else "....%s....") % (".<<<<<....>>>>>...." * 18)
    text = f"# STOCKHOLM 1.0\na {letters}\nb {letters}\n#=GC SS_cons {pairs}\n//\n"
    braidfold("sample", write(tmp_path, text), "-o", tmp_path / "out", *FIXED, "--model",
              "simulfold")
    figure = etree.parse(tmp_path / "out/figures/consensus.svg").getroot()
    assert float(figure.get("width")) < 1000 and float(figure.get("height")) < 700
    labels = figure.xpath("//*[local-name() = 'text']/text()")
    assert "Goes on in the next row" in labels and labels.count("P1") == (3 if closed else 1)
    assert ("Long-range helix, drawn apart" in labels) == closed
    assert overlaps(tmp_path / "out/figures/consensus.svg") == []


def test_the_check_sees_an_overlap(tmp_path):
    text = """<svg font-size="10" viewBox="-9 -9 30 12"><text x="0" y="0">P1</text>
              <circle cx="8" cy="0" r="4"/></svg>"""
    assert overlaps(write(tmp_path, text)) == [("dot", "edge"), ("P1", "dot")]
