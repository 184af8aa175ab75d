"""braidfold anneal."""
import pytest
from runs import ALIGNED, TINY, records, table, trace, write


@pytest.mark.parametrize("model", ["trained", "simulfold"])
def test_finds_a_state_better_than_any_sample(braidfold, tmp_path, model):
    source = write(tmp_path)
    best = braidfold("anneal", source, "--model", model, "--threads", 1).stdout
    assert braidfold("anneal", source, "--model", model, "--threads", 2).stdout == best
    assert "<<<<" in records(best)[0]["#=GR a SS"]
    score = float(table(braidfold("score", "-", "--model", model, input=best).stdout)
                  ["posterior"][0])
    assert f"log posterior {score:.4f}," in best
    braidfold("sample", source, "-o", tmp_path / "out", "--model", model, "--samples", 30,
              "--runs", 1)
    assert score > max(trace(tmp_path / "out")["posterior"])


def test_keeps_a_fixed_alignment(braidfold):
    best = records(braidfold("anneal", "-", "--fix", "alignment", "--sweeps", 5,
                             input=ALIGNED).stdout)[0]
    assert all(best[name] == records(ALIGNED)[0][name] for name in "abcd")


def test_reports_a_known_structure_as_given(braidfold):
    best = records(braidfold("anneal", "-", "--sweeps", 5,
                             input=TINY + ".((..........)). #FS\n").stdout)[0]
    of_residues = [mark for base, mark in zip(best["d"], best["#=GR d SS"]) if base != "-"]
    assert "".join(of_residues) == ".<<..........>>."
