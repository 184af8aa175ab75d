"""report.html in headless Chromium, and the figures as files."""
import json
import os
import re
import shutil

import pytest
from lxml import etree, html
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.common.utils import is_connectable
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

SHORT = ("--samples", 8, "--thin", 1, "--runs", 2, "--chains", 1, "--quiet")
FIGURES = {"consensus", "structure", "arcs", "dot-plot", "folds", "alignment", "tree",
           "network-length", "network-probability", "traces", "agreement"}
NAMES = ["<script>a&b'(c)", "=1+1", "</template>\"]]>", "é" * 199 + "z"]
BASES = set("ACGU")
KNOTTED = """# STOCKHOLM 1.0
{} GGGCAAGCGCAGCCCAAAGCGCA
{} GGACAAGCGCAGUCCA-AGCGCA
{} GGGCUAGCGUAGCCCAAUACGC-
{} GCGCAAGGGCAGCGCAAAGCCCA
#=GC SS_cons <<<<..AAAA.>>>>...aaaa.
//
"""


class Driver(Service):
    """Goes by the loopback address, since a bare Debian root cannot resolve "localhost"."""

    @property
    def service_url(self):
        return f"http://127.0.0.1:{self.port}"

    def is_connectable(self):
        return is_connectable(self.port, "127.0.0.1")


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                 "--disable-background-networking", "--disable-component-update", "--disable-sync",
                 "--remote-debugging-pipe",  # the driver too would look up "localhost"
                 f"--user-data-dir={tmp_path_factory.mktemp('profile')}"):
        options.add_argument(flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(service=Driver(shutil.which("chromedriver")), options=options) as driver:
        yield driver


def sample(braidfold, folder, text, *options):
    (folder / "in").write_text(text, encoding="utf-8")
    braidfold("sample", "in", "-o", "out", *SHORT, *options, cwd=folder)
    return folder / "out"


@pytest.fixture(scope="module")
def result(braidfold, tmp_path_factory):
    return sample(braidfold, tmp_path_factory.mktemp("report"), KNOTTED.format(*NAMES),
                  "--fix", "alignment,structure")


def open_page(browser, result):
    browser.get("about:blank")
    browser.get_log("performance")
    browser.get((result / "report.html").as_uri())


def requested(browser):
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    urls = [event["params"]["request"]["url"] for event in events
            if event["method"] == "Network.requestWillBeSent"]
    return [url for url in urls if not url.startswith("data:")]


def drawn_letters(browser):
    labels = browser.execute_script("""return Array.from(
        document.querySelectorAll("#chosen .structure text"), (text) => text.textContent);""")
    return sorted(label for label in labels if label in BASES)


@pytest.mark.usefixtures("once")
def test_choosing_a_sequence_changes_the_drawing_without_errors_or_requests(browser, result):
    open_page(browser, result)
    chooser = Select(browser.find_element(By.TAG_NAME, "select"))
    assert [option.text for option in chooser.options] == NAMES
    rows = [line.split()[1].replace("-", "") for line in KNOTTED.splitlines()[1:5]]
    for index in (2, 1, 0):
        chooser.select_by_index(index)
        assert browser.find_element(By.CSS_SELECTOR, "#chosen h3").text == NAMES[index]
        assert drawn_letters(browser) == sorted(rows[index])
    assert browser.get_log("browser") == []
    assert requested(browser) == [(result / "report.html").as_uri()]


def test_a_chosen_sequence_can_be_saved(browser, result, tmp_path):
    open_page(browser, result)
    browser.execute_cdp_cmd("Browser.setDownloadBehavior",
                            {"behavior": "allow", "downloadPath": str(tmp_path)})
    Select(browser.find_element(By.TAG_NAME, "select")).select_by_index(1)
    browser.find_element(By.CSS_SELECTOR, "#chosen .structure button").click()
    saved = tmp_path / "_1_1-structure.svg"
    WebDriverWait(browser, 120, 0.05).until(lambda _: saved.exists() and saved.stat().st_size)
    labels = etree.parse(saved).xpath("//text()")
    assert sorted(label for label in labels if label in BASES) == drawn_letters(browser)


def point_at(browser, selector):
    element = browser.find_element(By.CSS_SELECTOR, selector)
    browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
    ActionChains(browser, 0).move_to_element(element).perform()
    return browser.find_element(By.ID, "tip").text


def lit_figures(browser, kind):
    return set(browser.execute_script("""return Array.from(
        document.querySelectorAll(".glow." + arguments[0]), (glow) =>
            glow.closest("section").id + "/" + glow.closest("figure").className);""", kind))


VIEWS = {"structure/consensus", "alignment/alignment",
         *(f"{section}/{figure}" for section in ("structure", "sequences")
           for figure in ("structure", "arcs", "dot-plot"))}


def test_pointing_at_a_base_lights_its_pair_in_every_view(browser, result):
    open_page(browser, result)
    said = point_at(browser, "figure.consensus [text-anchor] > text[fill='#d40000']")
    assert said.startswith("G1 with C15: probability 1.00\nP1: probability 1.00; ")
    assert lit_figures(browser, "strong") == lit_figures(browser, "faint") == VIEWS
    assert point_at(browser, "h1") == "" and lit_figures(browser, "strong") == set()
    assert browser.get_log("browser") == []


def test_pointing_at_a_helix_lights_it(browser, result):
    open_page(browser, result)
    assert point_at(browser, "tr[data-helix]:last-child").startswith("PK1: probability 1.00")
    assert lit_figures(browser, "faint") == VIEWS and lit_figures(browser, "strong") == set()


def test_a_figure_can_be_zoomed_and_panned(browser, result):
    def view():
        return list(map(float, figure.get_dom_attribute("viewBox").split()))

    open_page(browser, result)
    figure = browser.find_element(By.CSS_SELECTOR, "figure.consensus svg")
    whole = view()
    browser.find_element(By.XPATH, "//figure[@class='consensus']//button[.='Zoom in']").click()
    zoomed = view()
    assert zoomed[2] == pytest.approx(whole[2] / 1.6)
    ActionChains(browser, 0).click_and_hold(figure).move_by_offset(-30, 0).release().perform()
    assert view()[0] > zoomed[0] and view()[2:] == pytest.approx(zoomed[2:])


def test_the_alignment_can_be_coloured_in_three_ways(browser, result):
    open_page(browser, result)
    for name in ("base", "helix", "confidence"):
        browser.find_element(By.XPATH, f"//*[@id='alignment']//button[.='{name}']").click()
        shown = browser.find_elements(By.CSS_SELECTOR, "[data-shading][display=inline]")
        assert {layer.get_dom_attribute("data-shading") for layer in shown} == {name}


def test_the_linked_files_exist(result):
    links = html.parse(result / "report.html").xpath("//*[@id='files']//a/@href")
    assert len(links) > 10 and all((result / link).exists() for link in links)


def test_every_label_lies_within_its_figure(browser, result):
    open_page(browser, result)
    assert browser.execute_script("""
        return [...document.querySelectorAll("svg text")].filter((text) => {
          const inner = text.getBoundingClientRect();
          const outer = text.ownerSVGElement.getBoundingClientRect();
          return inner.left < outer.left || inner.right > outer.right ||
                 inner.top < outer.top || inner.bottom > outer.bottom;
        }).map((text) => text.textContent);""") == []


def test_the_page_is_readable_without_javascript(browser, result):
    browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": True})
    try:
        open_page(browser, result)
        assert browser.find_elements(By.TAG_NAME, "select") == []
        assert "Evidence" in browser.find_element(By.CLASS_NAME, "evidence").text
        assert "Not converged" in browser.find_element(By.CLASS_NAME, "verdict").text
        assert browser.find_element(By.CSS_SELECTOR, "#chosen h3").text == NAMES[0]
        for name in FIGURES - {"folds"}:
            assert browser.find_element(By.CSS_SELECTOR, f"figure.{name} svg").is_displayed()
    finally:
        browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": False})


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
    fasta = "".join(f">s{k}\nAUA{stems[k % 4]}UUCG{back[k % 4]}AACAU\n" for k in range(400))
    out = sample(braidfold, tmp_path, fasta, "--reference", "s399")
    for name in ("alignment", "tree", "network-length", "network-probability"):
        labels = etree.parse(out / "figures" / f"{name}.svg").xpath("//text()")
        assert {label for label in labels if re.fullmatch(r"s\d+", label)} == {
            f"s{k}" for k in (*range(49), 399)}
        assert any(label.startswith("Shows 50 of 400 members") for label in labels)
    page = html.parse(out / "report.html")
    assert page.xpath("//*[@id='chosen']/h3/text()") == ["s399"]
    assert "50 of the 400 sequences are drawn" in page.xpath("string(//*[@id='sequences'])")
    assert (out / "report.html").stat().st_size < 1_500_000


def test_the_same_input_gives_the_same_bytes(braidfold, result, tmp_path):
    again = sample(braidfold, tmp_path, KNOTTED.format(*NAMES), "--fix", "alignment,structure")
    for path in [result / "report.html", *(result / "figures").iterdir()]:
        assert (again / path.relative_to(result)).read_bytes() == path.read_bytes()


@pytest.mark.parametrize("rows", [["AAAAAAAAAAAA", "AAAAAAAAAAA"], ["A", "N", "CA"],
                                  ["GGGGAAAACCCC"] * 32])
def test_odd_families_give_sound_figures(braidfold, tmp_path, rows):
    fasta = "".join(f">s{index}\n{row}\n" for index, row in enumerate(rows))
    out = sample(braidfold, tmp_path, fasta)
    for name in FIGURES:
        figure = etree.parse(out / "figures" / f"{name}.svg").getroot()
        assert 0 < float(figure.get("width")) < 2000 and 0 < float(figure.get("height")) < 2000
        assert not re.search(r"nan|\binf|\d{8}", " ".join(figure.xpath("//@* | //text()")))
    assert len(html.parse(out / "report.html").xpath("//template")) == len(rows) - 1
