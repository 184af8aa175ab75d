"""SHAPE and DMS reactivities: how they are read, and what they do."""
import pytest
from result_checks import dot_brackets
from runs import pairs, write

# The middle strand can pair with the first or with the last.
SWITCH = "ACCGACGCAAAAGCGUCGGAAAACCGACGCA"
FIRST = {(1 + k, 18 - k) for k in range(7)}
LAST = {(12 + k, 29 - k) for k in range(7)}
INPUT = f">a\n{SWITCH}\n>b\n{SWITCH.replace('AAAAG', 'AUAAG').replace('GAAAA', 'GAUAA')}\n"
SHORT = ("--samples", 20, "--runs", 2, "--quiet")


def profile(helix, scale=1.0, first=1, before="", after="", bases=False):
    paired = {site + len(before) for pair in helix for site in pair}
    return "".join(f"{first + k}\t{scale * (0.03 + k / 500 + (k not in paired)):g}"
                   + (f"\t0.1\t{base}\n" if bases else "\n")
                   for k, base in enumerate(before + SWITCH + after))


@pytest.fixture
def run(braidfold, tmp_path):
    def sample(*profiles, option="--shape", suffix="", status=0):
        files = [write(tmp_path, text, f"profile-{k}") for k, text in enumerate(profiles)]
        done = braidfold("sample", write(tmp_path, INPUT), "-o", tmp_path / "out", "--force",
                         *SHORT, *(f"{option}=a={file}{suffix}" for file in files), status=status)
        return tmp_path / "out", done.stderr
    return sample


def stored(folder):
    line = (folder / "setup/constraints.txt").read_text().splitlines()[2]
    return list(map(float, line.split()[2:]))


@pytest.mark.parametrize("option, suffix",
                         [("--shape", ""), ("--dms", ""), ("--shape", ",2.6,-0.8")])
@pytest.mark.parametrize("helix, rival", [(FIRST, LAST), (LAST, FIRST)])
def test_the_data_choose_between_two_folds(run, option, suffix, helix, rival):
    folder, warnings = run(profile(helix), option=option, suffix=suffix)
    found = dot_brackets(folder / "full.dbn")["a"]
    assert helix <= found and not rival & found
    assert ("profile-0" in warnings) == (option == "--dms")
    i, j = sorted(helix)[3]
    assert pairs(folder)["a", i + 1, j + 1] > 0.6


@pytest.mark.parametrize("scale", [0.004, 900])
def test_raw_values_are_normalised_with_a_note(run, scale):
    usual = stored(run(profile(FIRST))[0])
    folder, warnings = run(profile(FIRST, scale))
    assert "normalised" in warnings and stored(folder) == pytest.approx(usual, rel=0.1)


@pytest.mark.parametrize("first, before, after", [(101, "", ""), (1, "GGAUAUAU", "UUAUA"),
                                                  (-4, "GGAUA", ""), (1, "", "UUAUA")])
def test_bases_say_where_a_profile_fits(run, first, before, after):
    values = stored(run(profile(FIRST, first=first, before=before, after=after, bases=True))[0])
    assert {site for site, value in enumerate(values) if value < 0.5} == {
        site for pair in FIRST for site in pair}


@pytest.mark.parametrize("text, cause", [
    (profile(FIRST, first=101), "add a column with the bases"),
    (profile(FIRST, after=SWITCH, first=50, bases=True), "in 2 places"),
    (profile(FIRST, bases=True).replace("\tU\n", "\tC\n"), "position 16 of 'a' is U, not C"),
])
def test_a_profile_without_one_place_is_refused(run, text, cause):
    assert cause in run(text, status=1)[1]


def test_replicates_and_tiles_are_averaged(run):
    values = stored(run("1 0.2\n2 0.4\n", "2 0.8\n3 1.5\n")[0])
    assert values[:3] == pytest.approx([0.2, 0.6, 1.5])


@pytest.mark.parametrize("helix, rival", [(FIRST, LAST), (LAST, FIRST)])
def test_dms_values_on_g_and_u_choose_between_two_folds(run, helix, rival):
    rows = [row for row in profile(helix, bases=True).splitlines(True) if row[-2] in "GU"]
    found = dot_brackets(run("".join(rows), option="--dms")[0] / "full.dbn")["a"]
    assert helix <= found and not rival & found


def test_the_report_shows_the_data_and_their_agreement(run):
    page = (run(profile(FIRST))[0] / "report.html").read_text()
    assert "<title>Reactivities</title>" in page and "AUC 1.00" in page
