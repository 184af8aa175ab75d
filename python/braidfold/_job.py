"""Runs a bf_job on a thread of its own, since Python sees no Ctrl-C while its main one is in C."""
import sys
import threading
import warnings
from collections.abc import Callable
from ctypes import c_char_p, c_void_p
from queue import SimpleQueue
from typing import Any, Generic, TypeVar

from ._library import Listener, OnProgress, OnWarning, checked, decode, lib
from ._request import Options, Rows
from .results import Alignment, Scan

Answer = TypeVar("Answer", bound=Alignment | Scan)
Progress = Callable[[int, int], object]


class BraidfoldWarning(UserWarning):
    """What the program would print as a warning."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a job. `result` is what it had found by then, or None."""

    def __init__(self, result: Alignment | Scan | None = None) -> None:
        super().__init__()
        self.result = result


class Job(Generic[Answer]):
    def __init__(self, command: Any, source: bytes | Rows | None, options: Options,
                 read: Callable[[c_void_p], Answer]) -> None:
        self.command, self.source, self.options, self.read = command, source, options, read
        self.events: SimpleQueue[str | tuple[int, int] | None] = SimpleQueue()
        self.stopping = False
        self.finished = threading.Event()
        self.answer: Answer | None = None
        self.failure: Exception | None = None

    def on_warning(self, _: object, message: bytes) -> None:
        self.events.put(decode(message))

    def on_progress(self, _: object, sweeps: int, max_sweeps: int) -> bool:
        self.events.put((sweeps, max_sweeps))
        return not self.stopping

    def call_library(self) -> Answer:
        job, result = c_void_p(), c_void_p()
        try:
            checked(lib.bf_job_create, job)
            if isinstance(self.source, bytes):
                checked(lib.bf_job_set_file, job, self.source)
            elif self.source is not None:
                texts = c_char_p * len(self.source)
                checked(lib.bf_job_set_sequences, job, len(self.source),
                        texts(*(name for name, _ in self.source)),
                        texts(*(letters for _, letters in self.source)))
            for name, value in self.options:
                checked(lib.bf_job_add_option, job, name, value)
            listener = Listener(OnWarning(self.on_warning), OnProgress(self.on_progress))
            checked(self.command, job, listener, result)
            return self.read(result)
        finally:
            lib.bf_result_free(result)
            lib.bf_job_free(job)

    def work(self) -> None:
        try:
            self.answer = self.call_library()
        except Exception as failure:
            self.failure = failure
        finally:
            self.finished.set()
            self.events.put(None)

    def run(self, progress: Progress | None = None) -> Answer:
        """Any exception in the caller's thread stops the job, and waits until it is saved."""
        threading.Thread(target=self.work, name="braidfold", daemon=True).start()
        try:
            while (event := self.events.get()) is not None:
                if isinstance(event, str):
                    warnings.warn(event, BraidfoldWarning, stacklevel=3)
                elif progress is not None:
                    progress(*event)
        except BaseException as cause:
            self.stopping = True
            if not isinstance(cause, KeyboardInterrupt):
                self.finished.wait()
                raise
            print("Stopping in good order; interrupt once more to leave at once.", file=sys.stderr)
            self.finished.wait()
            raise Interrupted(self.answer) from None
        if self.failure is not None:
            raise self.failure
        assert self.answer is not None
        return self.answer
