"""The man pages and the bash completion say what --help says, and the source package installs."""
import os
import re
import shutil
import subprocess
import sys

import pytest


@pytest.fixture(scope="module")
def helps(braidfold, bp2bistruc, gather):
    """The words that start each command, with its help."""
    listed = braidfold("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
    names = [line.split()[0] for line in listed.splitlines()]
    assert "sample" in names
    found = {("braidfold", name): braidfold(name, "--help").stdout for name in names}
    return found | {("bp2bistruc",): bp2bistruc("--help").stdout,
                    ("braidfold-gather",): gather("--help").stdout}


def complete(root, build, *words):
    script = """source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                _braidfold "$1" "${@: -1}"; echo "${COMPREPLY[@]}" """
    command = ["bash", "-c", script, "bash", root / "packaging/completion.bash",
               build / words[0], *words[1:]]
    return subprocess.check_output(command, text=True).split()


def test_completion_offers_each_command_and_option(root, build, helps):
    commands = [words[1] for words in helps if len(words) == 2]
    assert complete(root, build, "braidfold", "") == [*commands, "--help", "--version"]
    for words, text in helps.items():
        options = re.findall(r"^  (?:-\w, )?(--\S+)", text, re.MULTILINE)
        assert "--help" in options
        assert complete(root, build, *words, "--") == options


def test_completion_narrows_and_leaves_files_to_bash(root, build):
    assert complete(root, build, "braidfold", "sam") == ["sample"]
    assert complete(root, build, "braidfold", "sample", "--resu") == ["--resume"]
    assert complete(root, build, "braidfold", "sample", "fam") == []


def test_man_pages_hold_every_line_of_the_help(root, build, helps, tmp_path):
    subprocess.run([root / "packaging/man_pages.sh", build, "1.2.3", tmp_path], check=True)
    for words, text in helps.items():
        page = subprocess.check_output(
            ["man", "--local-file", tmp_path / f"{'-'.join(words)}.1"], text=True,
            env={"PATH": os.environ["PATH"], "LC_ALL": "C", "MANWIDTH": "1000"})
        shown = " ".join(page.split())
        assert "braidfold 1.2.3" in shown
        for line in re.sub(r"^(Example|Usage|Options):", "", text, flags=re.M).splitlines():
            assert " ".join(line.split()) in shown


def test_a_missing_library_is_named(root, tmp_path):
    for package in ("openblas", "libxml-2.0", "zlib"):
        (tmp_path / f"{package}.pc").write_text("Name: a\nDescription: b\nVersion: 1\n")
    env = {"PATH": os.environ["PATH"], "PKG_CONFIG_LIBDIR": str(tmp_path)}

    def make(*words):
        return subprocess.run(["make", "--dry-run", *words], cwd=root, env=env, text=True,
                              capture_output=True)
    assert "cannot find: gsl jansson. On Debian, run scripts/install-deps.sh" in make().stderr
    assert "cannot find: gsl jansson lapacke." in make("CPPFLAGS=-nostdinc").stderr
    assert "cannot find: no-such-cc." in make("CC=no-such-cc").stderr
    assert make("clean").returncode == 0


@pytest.mark.usefixtures("once")
def test_the_python_source_package_installs(root, tmp_path):
    tree = shutil.copytree(root, tmp_path / "tree", symlinks=True, ignore=shutil.ignore_patterns(
        ".*", "build", "tests", "*.egg-info", "*.so"))
    # It is built afresh, whatever make was told for the tests; unoptimised, to save time.
    env = {name: value for name, value in os.environ.items()
           if name not in ("MAKEFLAGS", "BUILD", "WERROR")} | {"CFLAGS": "-O0"}

    def python(*words, cwd=tmp_path):
        subprocess.run([sys.executable, *words], cwd=cwd, env=env, check=True)
    python("-c", "from setuptools import build_meta; build_meta.build_sdist('..')", cwd=tree)
    shutil.rmtree(tree)
    archive, = tmp_path.glob("braidfold-*.tar.gz")
    python("-m", "pip", "install", "--quiet", "--no-index", "--no-deps", "--no-build-isolation",
           "--no-cache-dir", "--target", "site", archive)
    python("-c", """import braidfold
found = braidfold.sample({"a": "GGGCGCAAGCCC", "b": "GGACGCAAGUCC"}, runs=1, samples=4)
assert "(((" in found.consensus and "/site/" in braidfold.__file__""", cwd=tmp_path / "site")
