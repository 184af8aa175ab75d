"""Fixtures that run the programs in $BRAIDFOLD_BUILD (by default, build/)."""
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("BRAIDFOLD_BUILD", ROOT / "build")).resolve()

# A sanitizer's own exit status is 1, which would pass for a refusal of bad input.
for variable in ("ASAN_OPTIONS", "UBSAN_OPTIONS"):
    os.environ[variable] = os.environ.get(variable, "") + ":exitcode=99"

# Idle threads that spin would take the processors from tests that run side by side.
os.environ.setdefault("OMP_WAIT_POLICY", "passive")


class Program:
    """Calling it runs the program, checks its exit status and returns the CompletedProcess.

    `status=None` accepts any. Other keywords (input, cwd, env, text) go to subprocess.run.
    """

    def __init__(self, path):
        self.path = path

    def __call__(self, *arguments, status=0, **options):
        if "input" not in options:
            options.setdefault("stdin", subprocess.DEVNULL)
        defaults = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 600,
                    "text": not isinstance(options.get("input"), bytes)}
        done = subprocess.run([self.path, *map(str, arguments)], **(defaults | options))
        assert status is None or done.returncode == status, done.stderr
        return done

    def start(self, *arguments, **options):
        """Returns the Popen of the running program."""
        return subprocess.Popen([self.path, *map(str, arguments)], **options)


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def build():
    return BUILD


@pytest.fixture(scope="session")
def sanitized():
    return b"__asan_init" in (BUILD / "braidfold").read_bytes()


@pytest.fixture
def once(sanitized):
    """For slow tests that run no C code beyond what others run under the sanitizers."""
    if sanitized:
        pytest.skip("the plain build tests this")


@pytest.fixture(scope="session")
def examples():
    return ROOT / "examples"


@pytest.fixture(scope="session")
def braidfold():
    return Program(BUILD / "braidfold")


@pytest.fixture(scope="session")
def gather():
    return Program(BUILD / "braidfold-gather")


@pytest.fixture(scope="session")
def bp2bistruc():
    return Program(BUILD / "bp2bistruc")
