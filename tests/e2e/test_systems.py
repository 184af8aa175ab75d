"""Systems unlike this one: tight on memory, with a threaded OpenBLAS, or without file locks."""
import os
import resource
import subprocess

import pytest

FAMILY = ">a\nGGGCGCAAGCCUAUGCGCCC\n>b\nGGCCGCGAAACUAUGCGGCC\n>c\nGGACGCAAGUCAUGCGUCC\n"

# Reads its setting when a threaded OpenBLAS does: as it loads.
THREADED_OPENBLAS = """
#include <stdio.h>
#include <stdlib.h>
int openblas_get_parallel(void) { return 1; }
__attribute__((constructor)) static void start(void)
{
    fprintf(stderr, "pool of %s, %s", getenv("OPENBLAS_NUM_THREADS"), getenv("OTHER"));
}
"""
NO_LOCKS = """
#include <errno.h>
int flock(int file, int operation) { errno = ENOLCK; return -1; }
"""


def preloading(code, folder):
    """An environment in which the C code replaces functions of the system's libraries."""
    library = folder / "stand-in.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-", "-o", library], input=code, text=True,
                   check=True)
    return os.environ | {"LD_PRELOAD": str(library),
                         "ASAN_OPTIONS": os.environ["ASAN_OPTIONS"] + ":verify_asan_link_order=0"}


@pytest.mark.parametrize("kind, mebibytes", [(resource.RLIMIT_AS, 195), (resource.RLIMIT_DATA, 99)])
def test_no_room_for_the_buffer_of_openblas_is_an_error(braidfold, sanitized, tmp_path, kind,
                                                        mebibytes):
    if sanitized:
        pytest.skip("ASan reserves terabytes of addresses")

    def limit():
        resource.setrlimit(resource.RLIMIT_CPU, (5, 5))
        resource.setrlimit(kind, (mebibytes << 20, mebibytes << 20))
    done = braidfold("simulate", "-o", tmp_path / "family", status=1, preexec_fn=limit)
    assert "OpenBLAS needs a buffer" in done.stderr
    done = braidfold("sample", "-", "-o", tmp_path / "out", "--threads", 1, input=FAMILY, status=1,
                     preexec_fn=limit)
    assert "need about" in done.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("setting", [{}, {"OPENBLAS_NUM_THREADS": "16"}])
def test_a_threaded_openblas_starts_no_pool(braidfold, tmp_path, setting):
    env = preloading(THREADED_OPENBLAS, tmp_path) | setting | {"OTHER": "kept"}
    done = braidfold("align", "-", input=FAMILY, env=env)
    assert done.stderr.startswith("pool of 1, kept") and done.stderr.count("pool of") == 1
    assert done.stdout.startswith("# STOCKHOLM")


def test_a_folder_that_cannot_be_locked_is_used_with_a_warning(braidfold, tmp_path):
    env, out = preloading(NO_LOCKS, tmp_path), tmp_path / "out"
    for words in (["sample", "-", "--samples", 2, "--runs", 1], ["summarize", out]):
        done = braidfold(*words, "-o", out, input=FAMILY, env=env)
        assert f"warning: {out} cannot be locked (No locks available)" in done.stderr
    assert "locked" not in braidfold("summarize", out, "-o", out).stderr
