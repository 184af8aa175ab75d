"""braidfold summarize, and the diagnostics that it shares with sample."""
import random
import shlex
import shutil
import subprocess

import pytest
from runs import ALIGNED, TINY, contents, pairs, summary, trace, write

RESULTS = ("consensus.sto", "pairs.tsv", "structures.dbn", "consensus.nwk", "network.nex")


@pytest.fixture(scope="module")
def sampled(braidfold, tmp_path_factory):
    """Folders for seeds 1 and 2, with 2 runs of 40 and 80 samples."""
    top = tmp_path_factory.mktemp("sampled")
    for seed in (1, 2):
        braidfold("sample", write(top), "-o", top / str(seed), "--seed", seed, "--runs", 2,
                  "--samples", 40 * seed, "--burn-in", 0.5)
    return top / "1", top / "2"


@pytest.fixture
def copy(sampled, tmp_path):
    return shutil.copytree(sampled[0], tmp_path / "copy")


def test_summarising_again_gives_the_same_result(braidfold, sampled, tmp_path):
    braidfold("summarize", sampled[0], "-o", tmp_path / "again")
    for name in RESULTS:
        assert (tmp_path / "again" / name).read_bytes() == (sampled[0] / name).read_bytes()
    assert summary(tmp_path / "again")["traces"] == summary(sampled[0])["traces"]
    assert "--force" in braidfold("summarize", sampled[0], "-o", tmp_path / "again",
                                  status=1).stderr


def test_options_reach_the_summary_in_place(braidfold, copy):
    before = contents(copy)
    braidfold("summarize", copy, "-o", copy, "--burn-in", 0, "--pair-threshold", 1, "--decode",
              "columns", "--network-weight", "probability", "--export", "ct")
    after = contents(copy)
    assert summary(copy)["samples_summarised"] == 80 and (copy / "export").is_dir()
    assert b"(" not in after["structures.dbn"] and after["network.nex"] != before["network.nex"]
    assert all(after[name] == before[name] for name in before if name.startswith(("run", "check")))


def test_pooling_weighs_every_sample_alike(braidfold, sampled, tmp_path):
    braidfold("summarize", *sampled, "-o", tmp_path / "pooled")
    facts = summary(tmp_path / "pooled")
    assert (facts["seeds"], facts["runs"], facts["samples_summarised"]) == ([1, 2], 4, 120)
    one, two, pooled = pairs(sampled[0]), pairs(sampled[1]), pairs(tmp_path / "pooled")
    for key in one | two:
        assert pooled[key] == pytest.approx((one.get(key, 0) + 2 * two.get(key, 0)) / 3, abs=2e-3)


def test_the_advice_for_a_summary_works(braidfold, copy, tmp_path):
    braidfold("summarize", copy, "-o", tmp_path / "out")
    for command in summary(tmp_path / "out")["next_command"].split(" && "):
        braidfold(*shlex.split(command)[1:])
    assert summary(tmp_path / "out")["samples"] > 40


@pytest.mark.parametrize("text, options, named", [
    (TINY, (), "seed 1"), (TINY.replace("CCU", "CCA"), ("--seed", 5), "sequences"),
    (TINY, ("--seed", 5, "--model", "simulfold"), "model"),
    (ALIGNED, ("--seed", 5, "--fix", "tree"), "--fix")])
def test_pooling_refuses_unlike_folders(braidfold, sampled, tmp_path, text, options, named):
    braidfold("sample", write(tmp_path, text), "-o", tmp_path / "other", "--samples", 1, "--runs",
              1, *options)
    done = braidfold("summarize", sampled[0], tmp_path / "other", "-o", tmp_path / "out", status=1)
    assert named in done.stderr and not (tmp_path / "out").exists()


def test_refuses_other_folders(braidfold, sampled, copy, tmp_path):
    assert "not a folder" in braidfold("summarize", tmp_path, "-o", copy, status=1).stderr
    assert "another job" in braidfold("summarize", sampled[1], "-o", copy, "--force",
                                      status=1).stderr


def test_files_that_end_in_mid_sample(braidfold, copy, tmp_path):
    for name, lost in (("run-1.sto", 1000), ("run-2.log", 10), ("checkpoint", 1)):
        (copy / name).write_bytes((copy / name).read_bytes()[:-lost])
    done = braidfold("summarize", copy, "-o", tmp_path / "out")
    assert "acceptance rates are left out" in done.stderr
    assert summary(tmp_path / "out")["samples"] == 39


def state(rows, structure, tree):
    lines = [f"{name} {row}" for name, row in zip("abcd", rows)]
    return "\n".join(["# STOCKHOLM 1.0", f"#=GF NH {tree};", *lines, f"#=GC SS_cons {structure}",
                      "//\n"])


ROWS = ["AGGCGCUUCGGCGCCA-U", "AGACGCUUCGGCGUCAAU", "-GGUGCGAAAGCACCA-U", "AGGCACUACGGUGCC--U"]
HAIRPIN = ".<<<<<....>>>>>..."
TREE = "((a:1,b:1):1,c:1,d:1)"


@pytest.mark.parametrize("rival, doubts, words", [
    (state(ROWS, HAIRPIN, TREE), [], "Settled"),
    (state(ROWS, ".<<........" + "..>>...", TREE), ["structure"], "helix 4-6 with 11-13 of a"),
    (state(ROWS[:3] + ["--AGGCACUACGGUGCCU"], HAIRPIN, TREE), ["structure", "alignment"],
     "differ most on d"),
    (state(ROWS, HAIRPIN, "((a:1,c:1):1,b:1,d:1)"), ["tree"], "Tree:")], ids=range(4))
def test_flat_traces_do_not_hide_runs_that_disagree(braidfold, copy, rival, doubts, words):
    header = (copy / "run-1.log").read_text().splitlines()[0]
    for run, record in ((1, state(ROWS, HAIRPIN, TREE)), (2, rival)):
        write(copy, record * 40, f"run-{run}.sto")
        write(copy, header + "\n" + "".join(f"{k}" + "\t1.0" * 8 + "\n" for k in range(40)),
              f"run-{run}.log")
    braidfold("summarize", copy, "-o", copy)
    assert summary(copy)["doubts"] == doubts and words in summary(copy)["verdict"]


def made_up_trace(chance, run, length):
    """Slow, fast, alternating, heavy-tailed, shifted, wider, tied and drifting columns."""
    walks = [0.0] * 3
    for k in range(length):
        walks = [weight * walk + chance.gauss(0, 1)
                 for weight, walk in zip((0.97, 0.3, -0.6), walks)]
        yield [*walks, chance.gauss(0, 1) / chance.gauss(0, 1), chance.gauss(run, 2),
               chance.gauss(0, run ** 2), round(walks[1] * 2), round(chance.gauss(k / 50, 2))]


POSTERIOR = """
logs <- lapply(commandArgs(TRUE), read.delim)
for (name in names(logs[[1]])[-1]) {
  x <- sapply(logs, function(log) log[[name]])
  cat(posterior::rhat(x), posterior::ess_bulk(x), posterior::ess_tail(x), "\\n")
}"""


@pytest.mark.parametrize("length", [None, 301])
def test_diagnostics_equal_those_of_the_posterior_package(braidfold, copy, length):
    logs = [copy / f"run-{run}.log" for run in (1, 2)]
    chance = random.Random(3)
    for run, log in enumerate(logs if length else [], 1):
        rows = ([k, *row] for k, row in enumerate(made_up_trace(chance, run, length)))
        lines = ["\t".join(map(str, row)) for row in [trace(copy, run), *rows]]
        log.write_text("\n".join(lines) + "\n")
    braidfold("summarize", copy, "-o", copy, "--burn-in", 0)
    theirs = subprocess.run(["Rscript", write(copy, POSTERIOR, "check.R"), *logs], check=True,
                            capture_output=True, text=True).stdout.splitlines()
    compared = 0
    for ours, line in zip(summary(copy)["traces"], theirs, strict=True):
        for name, value in zip(("rhat", "bulk_ess", "tail_ess"), line.split()):
            if value != "NA":
                assert ours[name] == pytest.approx(float(value), rel=1e-4), (ours, name)
                compared += 1
    assert compared >= (24 if length else 18)
