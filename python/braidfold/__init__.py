"""The common secondary structure, alignment and tree of unaligned RNAs.

    result = braidfold.sample("family.fa")
    result.consensus, result.evidence.verdict, result.pair_probabilities("name")
"""
import os
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from ._job import BraidfoldWarning, Interrupted, Job, Progress
from ._library import decode, lib
from ._request import Sequences, encode_input, encode_options
from ._values import ValueFiles
from .results import (Alignment, Evidence, Helix, Region, Result, Role, Scan, TestedPair,
                      read_alignment, read_result, read_scan)

__all__ = ["sample", "align", "scan", "Result", "Alignment", "Scan", "Evidence", "Helix", "Region",
           "Role", "TestedPair", "BraidfoldWarning", "Interrupted"]
__version__ = decode(lib.bf_version())


def sample(sequences: Sequences | None = None, output: str | os.PathLike[str] | None = None, *,
           progress: Progress | None = None, **options: object) -> Result:
    """Does what `braidfold sample` does.

    `sequences` is a path, a dict from names to sequences, or Biopython records. The report, the
    samples and the checkpoint are kept only if `output` names a folder. `progress(sweeps,
    max_sweeps)` is called about twice a second. Other keywords are the command's options:
    `max_time="10m"`, `drop_outliers=True`, `shape={"name": "name.shape"}`. In the place of a file,
    `shape` and `dms` take a number for each residue, `structure` takes brackets or a dict of them
    by name, and `tree` takes Newick or a Biopython tree.

    Bad input or options raise ValueError, and a failed write OSError. Ctrl-C saves the job and
    raises Interrupted; `sample(output=..., resume=True)` goes on.
    """
    source = encode_input(sequences)
    folder = None if output is None else Path(output).absolute()
    with TemporaryDirectory(prefix="braidfold-", ignore_cleanup_errors=True) as scratch:
        words = encode_options({"output": Path(scratch, "result") if output is None else output,
                                **ValueFiles(scratch).replace(options)})
        read = partial(read_result, folder=folder)
        return Job(lib.bf_job_sample, source, words, read).run(progress)


def align(sequences: Sequences, **options: object) -> Alignment:
    """Does what `braidfold align` does: a quick alignment and structures, without sampling.

    The arguments are as for `sample`.
    """
    with TemporaryDirectory(prefix="braidfold-", ignore_cleanup_errors=True) as scratch:
        words = encode_options(ValueFiles(scratch).replace(options))
        return Job(lib.bf_job_align, encode_input(sequences), words, read_alignment).run()


def scan(sequences: Sequences, output: str | os.PathLike[str] | None = None,
         **options: object) -> Scan:
    """Does what `braidfold scan` does: finds the conserved structures of long RNAs, and folds each.

    The arguments are as for `sample`. With `find_only=True` the regions are not folded.
    """
    source = encode_input(sequences)
    read = partial(read_scan, folder=None if output is None else Path(output).absolute())
    with TemporaryDirectory(prefix="braidfold-", ignore_cleanup_errors=True) as scratch:
        place = Path(scratch, "result") if output is None else output
        words = encode_options({"output": place, **ValueFiles(scratch).replace(options)})
        return Job(lib.bf_job_scan, source, words, read).run()
