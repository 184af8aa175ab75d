"""A program built against the first release's header, with today's library."""
import json
import re
import subprocess

from conftest import Program
from runs import TINY, pairs, records, summary, write


def test_it_needs_just_the_released_symbols(root, build):
    declared = re.findall(r"\b(bf_\w+)\(", (root / "tests/compat/braidfold.h").read_text())
    symbols = subprocess.check_output(["nm", "-D", "-u", build / "released_client"], text=True)
    assert set(re.findall(r"bf_\S+", symbols)) == {f"{name}@BRAIDFOLD_0" for name in declared}


def test_it_samples_and_reads_the_result(build, tmp_path):
    folder = tmp_path / "out"
    folder.mkdir()
    write(folder, "an earlier result", "report.html")
    ragged = write(tmp_path, TINY.replace("GGU", "GG-U", 1))
    done = Program(build / "released_client")(ragged, folder)
    assert "unequal width" in done.stderr and "ended at sweep 6" in done.stderr
    options = json.loads((folder / "setup/options.json").read_text())
    assert (options["seed"], options["runs"], options["results"]["gap_factor"]) == (9, 2, 0.5)

    facts, stockholm = summary(folder), records((folder / "consensus.sto").read_text())[0]
    version, converged, consensus, probability, *rows, rest = done.stdout.split("\n", 8)
    assert (version, converged) == (facts["version"], "0")
    assert float(probability) == pairs(folder)["a", 3, 14]
    assert consensus.count("(") == len(re.findall(r"[(<]", stockholm["#=GC SS_cons"])) > 0
    for name, letters, structure, row in map(str.split, rows):
        assert f">{name}\n{letters}\n{structure}\n" in (folder / "structures.dbn").read_text()
        assert row == stockholm[name].upper().replace(".", "-")
    assert rest == (folder / "consensus.nwk").read_text() + facts["verdict"]


def test_it_reads_an_error(build, tmp_path):
    done = Program(build / "released_client")(write(tmp_path, ">a\nACGU\n"), tmp_path, status=1)
    assert done.stderr.startswith(f"1 {tmp_path}/tiny.fa:1: only one sequence")
