"""braidfold train, on simulated families."""
import xml.etree.ElementTree as ElementTree

import pytest

QUICK = ("--contrast", 2, "--sharpen", 1, "--calibrate", 1, "--sweeps", 2)


def weights(path, term, name):
    found = ElementTree.parse(path).find(f"term[@name='{term}']/weight[@name='{name}']")
    return [float(word) for word in found.get("value").split()]


@pytest.fixture(scope="module")
def trusted(braidfold, tmp_path_factory):
    folder = tmp_path_factory.mktemp("trusted")
    for seed in range(4):
        braidfold("simulate", "--sequences", 4, "--length", 40, "--knots", seed % 2,
                  "--seed", seed, "-o", folder / f"family{seed}")
    return folder


@pytest.fixture(scope="module")
def start(root):
    return root / "models" / "training-start.xml"


def test_weights_repeat_on_any_threads_and_make_a_model(braidfold, trusted, start, tmp_path):
    for threads in (1, 2):
        done = braidfold("train", trusted, "--model", start, *QUICK, "--threads", threads,
                         "-o", tmp_path / f"{threads}.xml")
    fitted = tmp_path / "1.xml"
    assert "epoch 4 of 4" in done.stderr
    assert fitted.read_bytes() == (tmp_path / "2.xml").read_bytes()
    for term in ("pairs", "loops", "links"):
        assert weights(fitted, term, "base") != weights(start, term, "base")
    assert weights(fitted, "loops", "min_hairpin") == [3]
    assert weights(fitted, "knowledge", "known_pair") == weights(start, "knowledge", "known_pair")
    scores = braidfold("score", trusted / "family0.sto", "--model", fitted).stdout.splitlines()
    assert len(scores) == 2


def test_a_weight_that_is_far_off_moves_back(braidfold, trusted, start, tmp_path):
    prior = ElementTree.parse(start)
    prior.find("term[@name='links']/weight[@name='gapped_column']").set("value", "2")
    prior.write(tmp_path / "gappy.xml")
    braidfold("train", trusted, "--model", tmp_path / "gappy.xml", "--contrast", 6, "--sharpen", 0,
              "--calibrate", 0, "--rate", 0.1, "--hold-zeros", "--hold-likelihood", "--quiet",
              "-o", tmp_path / "out.xml")
    assert weights(tmp_path / "out.xml", "links", "gapped_column")[0] < 1.8
    assert not any(weights(tmp_path / "out.xml", "pairs", "inner_bases"))
    held = ElementTree.parse(tmp_path / "out.xml").find("likelihood").attrib
    assert held == prior.find("likelihood").attrib


def test_refusals_name_the_cause_and_write_nothing(braidfold, trusted, tmp_path):
    out = tmp_path / "out.xml"

    def refusal(*arguments):
        return braidfold("train", *arguments, "-o", out, status=1).stderr

    assert "cannot be read as a folder" in refusal(tmp_path / "absent")
    assert "holds no Stockholm files" in refusal(tmp_path)
    assert "no weights that can be trained" in refusal(trusted, "--model", "simulfold")
    (tmp_path / "bare.sto").write_text("# STOCKHOLM 1.0\na GGGAAACCC\nb GGGAAUCCC\n//\n")
    assert "bare.sto: training needs a #=GC SS_cons line" in refusal(tmp_path)
    assert not out.exists()
    out.write_text("mine")
    assert "--force" in refusal(trusted)
    assert out.read_text() == "mine"


def test_a_stored_prior_file_with_the_trained_terms_still_opens(braidfold, root, trusted):
    stored = root / "tests" / "data" / "trained-v1.xml"
    header, row = braidfold("score", trusted / "family1.sto", "--model", stored).stdout.splitlines()
    scores = dict(zip(header.split("\t"), map(float, row.split("\t"))))
    assert scores["structure_prior"] != 0 and scores["alignment_prior"] != 0
    assert 2 * scores["posterior"] == pytest.approx(sum(scores.values()), abs=1e-3)
