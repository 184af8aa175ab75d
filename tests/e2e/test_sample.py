"""braidfold sample and score, from the input to the verdict."""
import os
import pty
import re
import resource
import shlex
import subprocess

import pytest
from runs import ALIGNED, TINY, assert_same, contents, pairs, records, summary, table, trace, write

SHORT = ("--samples", 20, "--runs", 2)


def assert_scores_match(braidfold, folder, *options, states=None):
    scores = table(braidfold("score", states or folder / "run-1.sto", *options).stdout)
    assert list(scores) == ["posterior", "likelihood", "tree_prior", "structure_prior",
                            "alignment_prior"]
    for name, values in scores.items():
        assert [float(value) for value in values] == pytest.approx(trace(folder)[name], abs=1e-6)


def test_stops_by_itself_with_a_repeatable_answer(braidfold, tmp_path):
    done = braidfold("sample", write(tmp_path), "-o", tmp_path / "one")
    facts = summary(tmp_path / "one")
    assert facts["converged"] and facts["next_command"] is None and facts["sweeps"] < 1000
    assert facts["min_ess"] >= 100 and facts["max_rhat"] <= 1.05
    assert all(0 <= move["rate"] <= 1 for move in facts["acceptance"] if move["proposed"])
    assert done.stdout == "" and "Settled" in done.stderr and "report.html" in done.stderr
    assert re.search(r"\({4,}\.+\){4,}", done.stderr)

    again = braidfold("sample", write(tmp_path), "-o", tmp_path / "two", "--seed", 2, "--quiet")
    assert all("warning" in line for line in again.stderr.splitlines())
    p, q = pairs(tmp_path / "one"), pairs(tmp_path / "two")
    difference = sum(abs(p.get(key, 0) - q.get(key, 0)) for key in p | q)
    assert 0 < difference < 0.1 * (sum(p.values()) + sum(q.values()))


@pytest.mark.parametrize("model", ["trained", "simulfold"])
def test_threads_change_no_byte_and_score_gives_back_the_trace(braidfold, tmp_path, model):
    for threads in (1, 2, 5):
        braidfold("sample", write(tmp_path), "-o", tmp_path / str(threads), "--model", model,
                  *SHORT, "--thin", 1, "--chains", 3, "--threads", threads)
    assert_same(tmp_path / "1", tmp_path / "2")
    assert_same(tmp_path / "1", tmp_path / "5")
    folder = tmp_path / "1"
    assert trace(folder)["state"] == list(range(20))
    assert trace(folder, 1) != trace(folder, 2)
    assert (folder / "run-2.trees").read_text().rstrip().endswith("END;")
    swaps = summary(folder)["swaps"]
    assert 1 > swaps[0]["beta"] > swaps[1]["beta"] > 0 and swaps[0]["rate"] > 0

    assert_scores_match(braidfold, folder)
    moved = write(tmp_path, (folder / "run-1.sto").read_text(), "states.sto")
    assert_scores_match(braidfold, folder, "--model", model, states=moved)


def test_a_short_run_is_not_settled_and_says_how_to_go_on(braidfold, tmp_path):
    folder = tmp_path / "my result"
    done = braidfold("sample", write(tmp_path), "-o", folder, "--max-sweeps", 10, "--quiet")
    facts = summary(folder)
    assert not facts["converged"] and "too_few_samples" in facts["doubts"]
    assert facts["min_ess"] is None and "too few" in facts["traces"][0]["undefined_because"]
    assert "warning" in done.stderr and not re.search(r"\bnan\b", done.stderr)
    assert facts["next_command"] in done.stderr
    braidfold(*shlex.split(facts["next_command"])[1:])
    assert summary(folder)["sweeps"] == 20


def test_one_run_never_counts_as_settled(braidfold, tmp_path):
    braidfold("sample", write(tmp_path), "-o", tmp_path / "out", "--runs", 1, "--samples", 30)
    facts = summary(tmp_path / "out")
    assert "one_run" in facts["doubts"] and facts["disagreement"] is None


@pytest.mark.parametrize("fixed, held", [
    ("alignment", {"rows"}), ("alignment,structure", {"rows", "pairs"}), ("tree", {"tree"}),
    ("alignment,structure,tree", {"rows", "pairs", "tree"})])
def test_fixed_parts_stay(braidfold, tmp_path, fixed, held):
    folder = tmp_path / "out"
    braidfold("sample", write(tmp_path, ALIGNED), "-o", folder, "--fix", fixed, "--samples", 20,
              "--runs", 2)
    states = records((folder / "run-1.sto").read_text())
    given = records(ALIGNED)[0]
    kept = {"rows": all(state[name] == given[name] for state in states for name in "abcd"),
            "pairs": all(state["#=GC SS_cons"] == given["#=GC SS_cons"] for state in states),
            "tree": trace(folder)["tree_length"] == pytest.approx([0.8] * 20)}
    assert {part for part in kept if kept[part]} - {"pairs"} == held - {"pairs"}
    assert kept["pairs"] or "pairs" not in held
    assert_scores_match(braidfold, folder)


def test_fixed_topology_frees_the_lengths(braidfold, tmp_path):
    tree = write(tmp_path, "((a,c),b,d);", "tree.nwk")
    braidfold("sample", write(tmp_path), "-o", tmp_path / "out", "--tree", tree, "--fix",
              "topology", *SHORT)
    trees = [state["#=GF NH"] for state in records((tmp_path / "out/run-1.sto").read_text())]
    assert len(set(trees)) > 1 and len({re.sub(r":[^,)]+", "", tree) for tree in trees}) == 1


@pytest.mark.parametrize("part", ["structure", "tree"])
def test_cannot_fix_what_is_not_given(braidfold, tmp_path, part):
    done = braidfold("sample", write(tmp_path), "-o", tmp_path / "out", "--fix", part, status=1)
    assert "--fix" in done.stderr and not (tmp_path / "out").exists()


def test_constraints_are_kept_with_the_run(braidfold, tmp_path):
    source = write(tmp_path, TINY.replace(">b", ".x............... #S\n>b"))
    shape = write(tmp_path, "3\t2.5\n4\t0.01\n5\t0.02\n", "c.shape")
    folder = tmp_path / "out"
    braidfold("sample", source, "-o", folder, "--shape", f"c={shape},2,-1", *SHORT)
    assert not [key for key in pairs(folder) if key[0] == "a" and 2 in key[1:]]
    assert_scores_match(braidfold, folder)
    moved = write(tmp_path, (folder / "run-1.sto").read_text(), "states.sto")
    assert_scores_match(braidfold, folder, "--run", folder, states=moved)
    assert_scores_match(braidfold, folder, "--constraints", source, "--shape", f"c={shape},2,-1",
                        states=moved)
    assert braidfold("score", moved).stdout != braidfold("score", folder / "run-1.sto").stdout
    other = write(tmp_path, TINY.replace(">d", ">e"), "other.fa")
    assert "not those of" in braidfold("score", moved, "--constraints", other, status=1).stderr


@pytest.mark.parametrize("text", [">a\nGGGAAACCC\n>b\nGGGAAACCC\n", ">a\nA\n>b\nC\n>c\nAA\n"])
def test_degenerate_families_give_no_nan(braidfold, tmp_path, text):
    done = braidfold("sample", "-", "-o", tmp_path / "out", "--max-sweeps", 100, input=text)
    assert not re.search(r"\b(nan|inf)\b", done.stderr)
    for figure in summary(tmp_path / "out")["traces"]:
        assert None not in (figure["rhat"], figure["bulk_ess"], figure["tail_ess"]) \
            or figure["undefined_because"]


def test_a_result_is_replaced_only_on_request(braidfold, tmp_path):
    folder = tmp_path / "out"
    braidfold("sample", write(tmp_path), "-o", folder, "--samples", 5, "--export", "all")
    write(folder, "mine", "run-1.txt")
    before = contents(folder)
    done = braidfold("sample", write(tmp_path), "-o", folder, status=1)
    assert "--resume" in done.stderr and "--force" in done.stderr
    braidfold("sample", write(tmp_path, ">a\nAC!U\n", "bad.fa"), "-o", folder, "--force", status=1)
    assert contents(folder) == before

    braidfold("sample", write(tmp_path), "-o", folder, "--force", *SHORT)
    braidfold("sample", write(tmp_path), "-o", tmp_path / "fresh", *SHORT)
    write(tmp_path / "fresh", "mine", "run-1.txt")
    assert_same(folder, tmp_path / "fresh")


def test_a_job_too_big_for_memory_is_refused_early(braidfold, tmp_path):
    source = write(tmp_path, "".join(f">s{k}\n{'ACGGU' * 2000}\n" for k in range(200)))

    def cap_time():
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))
    done = braidfold("sample", source, "-o", tmp_path / "out", "--runs", 256, "--chains", 32,
                     status=1, preexec_fn=cap_time)
    assert re.search(r"need about \d+ MiB", done.stderr) and not (tmp_path / "out").exists()


def test_a_terminal_gets_a_progress_line(braidfold, tmp_path):
    ours, theirs = pty.openpty()
    braidfold("sample", write(tmp_path), "-o", tmp_path / "out", *SHORT, stderr=theirs)
    os.close(theirs)
    shown = subprocess.run(["cat"], stdin=ours, capture_output=True).stdout.decode()
    os.close(ours)
    assert re.search(r"\r\x1b\[KSampling: sweep 38 of 38; about 0 s left", shown)
