"""The report and its figures as files, without a browser."""
import re

import pytest
from lxml import etree, html
from reports import FIGURES, NAMES, fasta, sample, sample_knotted
from runs import table


@pytest.fixture(scope="module")
def result(braidfold, tmp_path_factory):
    return sample_knotted(braidfold, tmp_path_factory.mktemp("report"))


def test_the_linked_files_exist(result):
    links = html.parse(result / "report.html").xpath("//*[@id='files']//a/@href")
    assert len(links) > 10 and all((result / link).exists() for link in links)


def test_names_stay_text_in_the_figures(result):
    assert {path.stem for path in (result / "figures").iterdir()} == FIGURES
    for name in ("alignment", "tree", "network-length", "network-probability"):
        assert set(NAMES) <= set(etree.parse(result / "figures" / f"{name}.svg").xpath("//text()"))
    assert len(html.parse(result / "report.html").xpath("//script")) == 1


def test_a_pseudoknot_is_drawn_in(result):
    curves = "".join(etree.parse(result / "figures" / "structure.svg").xpath("//@d"))
    assert curves.count("Q") == 4


def test_a_large_family_shows_a_few_rows_and_says_so(braidfold, tmp_path):
    stems = ["GGGCAGC", "GGACAGC", "GGGCUGC", "CGGCAGC"]
    back = [stem[::-1].translate(str.maketrans("ACGU", "UGCA")) for stem in stems]
    rows = [f"AUA{stem}UUCG{other}AACAU" for stem, other in zip(stems, back)] * 100
    out = sample(braidfold, tmp_path, fasta(rows), "--reference", "s399")
    listed = table((out / "sequences.tsv").read_text())
    sampled = {name for name, flag in zip(listed["sequence"], listed["sampled"]) if flag == "yes"}
    for name in ("alignment", "tree", "network-length", "network-probability"):
        labels = etree.parse(out / "figures" / f"{name}.svg").xpath("//text()")
        shown = {label for label in labels if re.fullmatch(r"s\d+", label)}
        if name.startswith("network"):
            assert shown == sampled
            assert any(f"Shows {len(sampled)} sampled sequences" in label for label in labels)
        else:
            assert len(shown) == 50 and shown >= sampled | {"s399"}
            assert any("Shows 50 of 400 members" in label for label in labels)
    page = html.parse(out / "report.html")
    assert page.xpath("//*[@id='chosen']/h3/text()") == ["s399"]
    assert "50 of the 400 sequences are drawn" in page.xpath("string(//*[@id='sequences'])")
    assert (out / "report.html").stat().st_size < 1_500_000


def test_the_same_input_gives_the_same_bytes(braidfold, result, tmp_path):
    again = sample_knotted(braidfold, tmp_path)
    for path in [result / "report.html", *(result / "figures").iterdir()]:
        assert (again / path.relative_to(result)).read_bytes() == path.read_bytes()


@pytest.mark.parametrize("rows", [["AAAAAAAAAAAA", "AAAAAAAAAAA"], ["A", "N", "CA"],
                                  ["GGGGAAAACCCC"] * 32])
def test_odd_families_give_sound_figures(braidfold, tmp_path, rows):
    out = sample(braidfold, tmp_path, fasta(rows))
    for name in FIGURES:
        figure = etree.parse(out / "figures" / f"{name}.svg").getroot()
        assert 0 < float(figure.get("width")) < 2000 and 0 < float(figure.get("height")) < 2000
        assert not re.search(r"nan|\binf|\d{8}", " ".join(figure.xpath("//@* | //text()")))
    assert len(html.parse(out / "report.html").xpath("//template")) == len(rows) - 1
