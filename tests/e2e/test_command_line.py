"""What all commands share: help, typos, exit statuses and closed pipes."""
import os
import re

import pytest
from runs import ALIGNED


def test_every_command_has_short_help_that_leads_with_an_example(braidfold):
    commands = re.findall(r"^  (\w+) {2,}", braidfold("--help").stdout, re.MULTILINE)
    assert {"sample", "summarize", "anneal", "score"} <= set(commands)
    for command in commands:
        text = braidfold(command, "--help").stdout
        assert text.startswith("Example:\n") and f"braidfold {command} " in text.splitlines()[1]
        assert len(text.splitlines()) <= 70
    assert braidfold("help", "sample").stdout == braidfold("sample", "-h").stdout


def test_version(braidfold):
    assert re.fullmatch(r"braidfold \d+\.\d+\.\d+\n", braidfold("--version").stdout)
    assert braidfold("sample", "--version").stdout == braidfold("--version").stdout


@pytest.mark.parametrize("line, message", [
    ("", "Usage"), ("smaple", "did you mean 'sample'"), ("summarise", "'summarize'"),
    ("xyzzy", "unknown command"), ("sample a.fa", "--output DIR is missing"),
    ("sample -o out", "INPUT is missing"), ("score", "too few arguments"),
    ("sample a.fa -o out --threads 0", "at least 1"),
    ("sample a.fa -o out --samples 5 --max-sweeps 5", "exclude each other"),
    ("sample a.fa -o out --samples 5 --until tree", "--until exclude each other"),
    ("sample a.fa -o out --until fold", "structure"),
    ("sample a.fa -o out --resume --force", "exclude each other"),
    ("sample a.fa -o out --decode accuracy,columns", "one word")])
def test_wrong_usage(braidfold, tmp_path, line, message):
    done = braidfold(*line.split(), status=2, cwd=tmp_path)
    assert message in done.stderr and done.stdout == "" and not list(tmp_path.iterdir())


@pytest.mark.parametrize("arguments", [("--help",), ("score", "-")])
def test_a_closed_pipe_is_an_error(braidfold, arguments):
    reading, writing = os.pipe()
    os.close(reading)
    done = braidfold(*arguments, input=ALIGNED, stdout=writing, status=1)
    os.close(writing)
    assert "standard output" in done.stderr
