"""report.html in headless Chromium."""
import base64
import json
import os
import random
import re
import shutil
import subprocess

import pytest
from Bio import SeqIO
from Bio.Seq import reverse_complement_rna
from lxml import etree, html
from reports import FIGURES, KNOTTED, NAMES, fasta, sample, sample_knotted
from runs import TINY, table
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.common.utils import is_connectable
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

BASES = set("ACGU")
WIDTH, HEIGHT = 1366, 657  # what a small laptop's browser has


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
        driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": WIDTH, "height": HEIGHT, "deviceScaleFactor": 1, "mobile": False})
        yield driver


@pytest.fixture(scope="module")
def result(braidfold, tmp_path_factory):
    return sample_knotted(braidfold, tmp_path_factory.mktemp("report"))


@pytest.fixture(scope="module")
def hdv(braidfold, examples, tmp_path_factory):
    """Too short a job to settle, so it has rival folds."""
    return sample(braidfold, tmp_path_factory.mktemp("hdv"), (examples / "hdv.fa").read_text())


@pytest.fixture(scope="module")
def hits(braidfold, examples, tmp_path_factory):
    """With flanks and an outlier."""
    text = (examples / "hits.fa").read_text() + f">repeat\n{'CAA' * 30}\n"
    return sample(braidfold, tmp_path_factory.mktemp("hits"), text)


def find(browser, selector):
    return browser.find_element(By.CSS_SELECTOR, selector)


def press(browser, figure, button):
    element = browser.find_element(By.XPATH, f"//figure[@class='{figure}']//button[.='{button}']")
    browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
    element.click()


def box(browser, element):
    return browser.execute_script("return arguments[0].getBoundingClientRect().toJSON()", element)


def holds(outer, inner):
    return all(outer[low] - 1 <= inner[low] < inner[high] <= outer[high] + 1
               for low, high in (("left", "right"), ("top", "bottom")))


def on_screen(browser, selector):
    window = {"left": 0, "top": 0, "right": WIDTH, "bottom": HEIGHT}
    return holds(window, box(browser, find(browser, selector)))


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


VIEWS = {"overview/consensus", "alignment/alignment",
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
    open_page(browser, result)
    figure = find(browser, "figure.consensus svg")
    whole = figure.rect
    press(browser, "consensus", "Zoom in")
    zoomed = figure.rect
    assert zoomed["width"] == pytest.approx(1.6 * whole["width"], abs=1)
    frame = find(browser, "figure.consensus > div")
    ActionChains(browser, 0).click_and_hold(frame).move_by_offset(-30, 0).release().perform()
    assert figure.rect["x"] == pytest.approx(zoomed["x"] - 30, abs=1)
    assert not find(browser, "#pin").is_displayed()
    press(browser, "consensus", "Zoom out")
    assert figure.rect == whole


def test_the_first_screen_has_the_verdicts_the_diagram_and_the_rivals(browser, hdv):
    open_page(browser, hdv)
    for part in (".evidence", ".verdict", ".consensus svg", "#overview a[href='#folds']"):
        assert on_screen(browser, part)
    assert find(browser, ".consensus svg").rect["height"] > 0.8 * HEIGHT
    assert re.search(r"\d folds compete, with \d+%", find(browser, "#overview").text)


def tap(browser, element):
    at = box(browser, element)
    point = {"x": at["x"] + at["width"] / 2, "y": at["y"] + at["height"] / 2}
    for kind, points in (("touchStart", [point]), ("touchEnd", [])):
        browser.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})


@pytest.mark.parametrize("way", ["click", "tap", "label", "key"])
def test_a_highlight_can_be_pinned_and_found_in_the_alignment(browser, result, way):
    open_page(browser, result)
    base = find(browser, "figure.consensus [text-anchor] > text[fill='#d40000']")
    if way == "click":
        ActionChains(browser, 0).click(base).perform()
    elif way == "tap":
        tap(browser, base)
    elif way == "label":
        label = browser.find_element(By.XPATH, "//figure[@class='consensus']//*[text()='P1']")
        ActionChains(browser, 0).click(label).perform()
    else:
        find(browser, "tr[data-helix]").send_keys(Keys.ENTER)
    WebDriverWait(browser, 120, 0.05).until(lambda _: "P1: prob" in find(browser, "#pin").text)
    assert point_at(browser, "tr[data-helix]:last-child").startswith("PK1")
    Select(find(browser, "select")).select_by_index(1)
    assert lit_figures(browser, "faint") == VIEWS and find(browser, ".lit td").text == "P1"
    find(browser, "#pin button").click()
    assert on_screen(browser, ".alignment .glow")
    ActionChains(browser, 0).send_keys(Keys.ESCAPE).perform()
    assert lit_figures(browser, "faint") == set() and browser.get_log("browser") == []


def tips_of_bases(browser, selector):
    """For each drawing, what is said of each base: {number: (partner's number or None, words)}."""
    drawings = browser.execute_script("""
        return Array.from(document.querySelectorAll(arguments[0] + " [data-view]"), (view) =>
          Array.from(view.parentNode.querySelectorAll("text"))
            .filter((text) => /^[ACGU]$/i.test(text.textContent)).map((text) => {
              const { x, y, width, height } = text.getBoundingClientRect();
              text.dispatchEvent(new PointerEvent("pointermove",
                { bubbles: true, clientX: x + width / 2, clientY: y + height / 2 }));
              return document.getElementById("tip").textContent;
            }));""", selector)
    found = [filter(None, (re.match(r".(\d+)(?: with .(\d+))?: (.*)", tip) for tip in tips))
             for tips in drawings]
    return [{int(m[1]): (m[2] and int(m[2]), m[3]) for m in matches} for matches in found]


def drawn_pairs(view):
    """The numbers at the ends of each bond of a drawing."""
    sites = view.xpath("string(//main/@data-sites)").split()
    places = view.get("data-places").split()
    number = dict(zip(sites[::6], map(int, sites[1::6])))
    at = {(x, y): number[key] for key, x, y in zip(places[::3], places[1::3], places[2::3])}
    bonds = "".join(view.xpath("../path[@stroke-width='2.6' or @stroke-width='0.9']/@d"))
    ends = [re.findall(r"(-?[\d.]+) (-?[\d.]+)", bond) for bond in bonds.split("M")[1:]]
    return {(at[points[0]], at[points[-1]]) for points in ends}


def test_a_rival_fold_tells_its_own_partners(browser, hdv):
    open_page(browser, hdv)
    told = [{(i, j) for i, (j, _) in tips.items() if j and i < j}
            for tips in tips_of_bases(browser, "figure.folds")]
    views = html.parse(hdv / "report.html").xpath("//figure[@class='folds']//*[@data-view]")
    assert told[0] != told[1] and told == list(map(drawn_pairs, views))


def test_a_conserved_pair_has_the_probability_of_being_conserved(browser, hdv):
    def probabilities(file):
        rows = zip(*table((hdv / file).read_text()).values())
        return {(int(i), int(j)): float(p) for own, i, j, p in rows if own == name}

    open_page(browser, hdv)
    name = find(browser, "#chosen h3").text
    conserved, full = probabilities("pairs.tsv"), probabilities("full-pairs.tsv")
    tips, = tips_of_bases(browser, "#chosen .structure")
    said = {(i, j): list(map(float, re.findall(r"\d\.\d\d", words)))
            for i, (j, words) in tips.items() if words.startswith("conserved") and i < j}
    assert any(full[pair] > conserved[pair] + 0.1 for pair in said)
    for pair, numbers in said.items():
        assert numbers[0] == pytest.approx(conserved[pair], abs=0.006)
        assert numbers[-1] == pytest.approx(full[pair], abs=0.006)


def test_the_page_agrees_with_the_table_of_sequences(browser, hits):
    listed = table((hits / "sequences.tsv").read_text())
    rows = list(zip(*(listed[key] for key in ("sequence", "length", "role", "from", "to"))))
    trimmed = [row for row in rows if 0 < int(row[4]) - int(row[3]) < int(row[1]) - 1]
    outliers = [name for name, _, role, _, _ in rows if role == "outlier"]
    open_page(browser, hits)
    assert find(browser, "h1").text == "braidfold: 22 RNAs of 73–113 nt"
    assert f"; {len(trimmed)} with flanks" in find(browser, "#overview").text
    text = find(browser, "#input").text
    standing = dict(zip(listed["sequence"], zip(listed["family"], listed["sampled"])))
    for name, length, role, first, last in trimmed:
        assert f"{name} {length} {role} {' '.join(standing[name])} {first}–{last}" in text
    menu = Select(find(browser, "select"))
    marked = [option.text for option in menu.options if option.text.endswith(" (outlier)")]
    assert outliers and marked == [f"{name} (outlier)" for name in outliers]
    name, length, _, first, last = trimmed[0]
    menu.select_by_visible_text(name)
    assert f"Positions {first}–{last} belong to the family" in find(browser, "#chosen").text
    flanks = browser.find_elements(By.CSS_SELECTOR, "#chosen .flank")
    assert sum(len(piece.text.split()[-1]) for piece in flanks) == (
        int(length) - int(last) + int(first) - 1)


def test_names_and_ruler_stay_in_view_of_a_zoomed_alignment(browser, hits):
    open_page(browser, hits)
    press(browser, "alignment", "Zoom in")
    press(browser, "alignment", "Zoom in")
    frame = find(browser, ".alignment > div")
    assert browser.execute_async_script("""const [frame, done] = arguments;
        frame.addEventListener("scrollend", () => done([frame.scrollLeft, frame.scrollTop]));
        frame.scrollIntoView();
        frame.scrollTo(600, 300);""", frame) == [600, 300]
    names, ruler = (box(browser, find(browser, f"[data-frozen={side}] > g"))
                    for side in ("left", "top"))
    outer = box(browser, frame)
    assert outer["left"] <= names["left"] < outer["left"] + 200
    assert outer["top"] - 1 <= ruler["top"] < outer["top"] + 20


def test_a_tooltip_stays_within_the_window(browser, result):
    open_page(browser, result)
    row = find(browser, "tr[data-helix]")
    browser.execute_script("arguments[0].scrollIntoView({block: 'end'})", row)
    ActionChains(browser, 0).move_to_element(row).perform()
    assert on_screen(browser, "#tip")


def test_commands_and_structures_can_be_copied(browser, hits):
    def copied(selector):
        button = find(browser, f"{selector} + span button")
        browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", button)
        button.click()
        WebDriverWait(browser, 120, 0.05).until(lambda _: button.text == "Copied")
        return browser.execute_script("return navigator.clipboard.readText()")

    open_page(browser, hits)
    browser.execute_cdp_cmd("Browser.grantPermissions",
                            {"permissions": ["clipboardReadWrite", "clipboardSanitizedWrite"]})
    Select(find(browser, "select")).select_by_index(1)
    name, letters, brackets = copied("#chosen pre").split()
    lines = [line.split()[0] for line in (hits / "full.dbn").read_text().splitlines()]
    assert lines[lines.index(name):][:3] == [name, letters, brackets]
    assert copied("#methods code").startswith("braidfold sample in")
    assert copied("#sampling code").startswith("braidfold sample --resume -o out")


def test_print_keeps_things_together_and_undoes_the_zoom(browser, hits):
    def printed():
        document = browser.execute_cdp_cmd("Page.printToPDF", {})["data"]
        return subprocess.run(["pdftotext", "-layout", "-", "-"], input=base64.b64decode(document),
                              capture_output=True, check=True).stdout.decode()

    open_page(browser, hits)
    Select(find(browser, "select")).select_by_index(1)
    text = printed()
    headings = {heading.text for heading in browser.find_elements(By.CSS_SELECTOR, "h2, h3")}
    assert not {page.strip().splitlines()[-1].strip() for page in text.split("\f")[:-1]} & headings
    lines = re.findall(r"^ *([ACGU]{20,})\n+ *([][().]+)$", text.replace(" ", ""), re.MULTILINE)
    assert len(lines) > 1 and all(len(bases) == len(brackets) for bases, brackets in lines)
    for figure in ("consensus", "alignment", "tree"):
        press(browser, figure, "Zoom in")
    assert printed() == text and browser.get_log("browser") == []


def overview_of(browser, out):
    """The words beside the diagram, once the first screen has proved whole."""
    open_page(browser, out)
    assert all(on_screen(browser, part) for part in (".verdict", ".consensus svg", "#overview dd"))
    assert browser.get_log("browser") == []
    return find(browser, "#overview > div").text


def test_the_page_of_an_unsupported_job(braidfold, browser, tmp_path):
    rng = random.Random(1)
    ancestor = rng.choices("ACGU", k=70)
    rows = ["".join(rng.choice("ACGU") if rng.random() < 0.25 else base for base in ancestor)
            for _ in range(8)]
    assert "Evidence: unsupported" in overview_of(browser, sample(braidfold, tmp_path, fasta(rows)))
    assert "did not support a conserved structure (p = " in find(browser, "blockquote").text


def test_the_page_of_an_unsettled_job(browser, hdv):
    assert "Not converged" in overview_of(browser, hdv)
    find(browser, ".verdict a").click()
    assert on_screen(browser, "#sampling code")
    assert "did not pass braidfold's checks of convergence." in find(browser, "blockquote").text


def test_the_page_of_a_fixed_job(browser, result):
    said = overview_of(browser, result)
    assert said.count("Held fixed, not estimated") == 2 and "so it has no rival" in said
    assert "Probing" not in said


def test_the_page_of_a_job_with_a_reversed_sequence(braidfold, browser, examples, tmp_path):
    rows = [str(record.seq) for record in SeqIO.parse(examples / "trna.fa", "fasta")][:6]
    rows[5] = reverse_complement_rna(rows[5])
    overview_of(browser, sample(braidfold, tmp_path, fasta(rows)))
    assert "s5 (reversed)" in [option.text for option in Select(find(browser, "select")).options]
    assert re.search(r"s5 \d+ reversed", find(browser, "#input").text)


def test_a_warning_keeps_the_case_of_a_name(browser, result):
    open_page(browser, result)
    assert browser.execute_script("""const warning = document.querySelector(".warnings p");
        return getComputedStyle(warning, "::first-letter").textTransform""") == "none"


def test_the_page_of_a_job_probed_with_dms(braidfold, browser, tmp_path):
    (tmp_path / "b.dms").write_text("1 0.9\n3 0.1\n4 0.1\n6 0.0\n9 1.0\n16 0.8\n17 0.9\n")
    out = sample(braidfold, tmp_path, TINY, "--dms", "b=b.dms")
    assert "DMS data were used, for b." in overview_of(browser, out)
    assert find(browser, "#chosen h3").text == "b"
    assert "DMS reactivities." in find(browser, "#chosen .reactivities").text


def test_the_page_of_one_sequence(braidfold, browser, tmp_path):
    (tmp_path / "shape").write_text("0 0 0 0 0 0.9 1.1 0.8 1 0 0 0 0 0 1 1\n")
    out = sample(braidfold, tmp_path, ">mine\nGGCGCGAAAGCGCCAA\n", "--shape", "mine=shape")
    said = overview_of(browser, out)
    assert find(browser, "h1").text == "braidfold: 1 RNA of 16 nt"
    assert "no homologue" in said and "SHAPE data were used, for mine." in said
    assert "5 pairs" in said and "Tree" not in said and "conserved in" not in said
    assert find(browser, "nav").text.split("\n") == [
        "Structure", "Rival folds", "Sampling", "Methods", "Files"]
    assert "SHAPE reactivities." in find(browser, "#chosen .reactivities").text
    assert "onserved" not in find(browser, "#chosen").text
    assert "No homologue was used" in find(browser, "blockquote").text
    base = browser.find_element(By.XPATH, "//*[@id='chosen']//*[name()='text'][.='C']")
    browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", base)
    ActionChains(browser, 0).click(base).perform()
    assert re.match(r"C3 with G12: probability [01]\.\d\d", find(browser, "#pin").text)
    assert "alignment" not in find(browser, "#pin").text
    assert not [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"]
    assert not {"alignment.svg", "tree.svg"} & set(os.listdir(out / "figures"))


def test_a_region_with_labels_is_linked_too(braidfold, browser, tmp_path):
    (tmp_path / "labels").write_text("P1 5' hairpin\n")
    open_page(browser, sample(braidfold, tmp_path, KNOTTED.format(*"abcd"), "--fix",
                              "alignment,structure", "--region", "1-16", "--labels", "labels"))
    assert "8 consensus pairs" in find(browser, "#overview").text
    label = browser.find_element(By.XPATH, "//*[name()='text'][.=\"5' hairpin\"]")
    ActionChains(browser, 0).click(label).perform()
    assert find(browser, "#pin").text.startswith("5' hairpin: probability 1.00")
    assert lit_figures(browser, "faint") == VIEWS


def test_the_alignment_can_be_coloured_in_three_ways(browser, result):
    open_page(browser, result)
    for name in ("base", "helix", "confidence"):
        browser.find_element(By.XPATH, f"//*[@id='alignment']//button[.='{name}']").click()
        shown = browser.find_elements(By.CSS_SELECTOR, "[data-shading][display=inline]")
        assert {layer.get_dom_attribute("data-shading") for layer in shown} == {name}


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
