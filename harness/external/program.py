"""A running program: its pipes, its time limit, and the ways in which it fails."""

import math
import subprocess
import threading
from collections import deque
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from pathlib import Path

import psutil

from harness.external.command import find_program
from harness.external.process_groups import ProcessGroup, ending
from procedures import ProcedureError, trace

LONGEST_LINE = 1 << 16

_TIDYING_SECONDS = 0.2
_EXIT_SECONDS = 5
_STDERR_LINES, _STDERR_CHARACTERS = 8, 400


class ProgramFailure(ProcedureError):
    """The program broke down, as opposed to declining to answer."""

    def __init__(self, message: str, status: str = "error") -> None:
        super().__init__(message)
        self.status = status


class Program(ProcessGroup):
    """Reads and writes block. A thread keeps the end of its stderr."""

    def __init__(self, words: Sequence[str], timeout: float | None) -> None:
        self.name, self._timeout = Path(words[0]).name, timeout or math.inf
        try:
            super().__init__(
                [find_program(words[0]) or words[0], *words[1:]], stderr=subprocess.PIPE
            )
        except OSError as error:
            raise ProgramFailure(f"cannot start {words[0]}: {error.strerror}") from error
        self._stderr: deque[str] = deque(maxlen=_STDERR_LINES)
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def _listen(self) -> None:
        assert self.leader.stderr
        with self.leader.stderr as stderr:
            for line in iter(partial(stderr.readline, LONGEST_LINE), b""):
                if text := line.decode(errors="replace").strip():
                    self._stderr.append(text)
                    trace("%s: %s", self.name, text)

    def _waiting(self, operation: Callable[[], object]) -> bytes:
        self.seconds_left = self._timeout
        try:
            result = operation()
        except OSError:  # it has gone, and its exit status will say why
            result = None
        finally:
            self.seconds_left = math.inf
        if self.timed_out:
            raise self.failure(
                "timed_out",
                f"was stopped after timeout={self._timeout:g} s without progress. Have it flush "
                "its output, or raise timeout",
            )
        return result if isinstance(result, bytes) else b""

    def read_line(self) -> bytes:
        """It lacks the newline if the output ended first, or if the line is too long."""
        return self._waiting(lambda: self.stdout.readline(LONGEST_LINE))

    def read_some(self) -> bytes:
        """Empty at the end of the output."""
        return self._waiting(lambda: self.stdout.read1(LONGEST_LINE))

    def write(self, data: bytes | memoryview) -> None:
        self._waiting(lambda: self.stdin.write(data))
        self._waiting(self.stdin.flush)

    def end_input(self) -> None:
        self.stdin.raw.close()  # flushing what an interrupted write left could block

    @cached_property
    def _processes(self) -> list[psutil.Process]:
        leader = psutil.Process(self.leader.pid)
        return [leader, *leader.children(recursive=True)]

    def cpu_seconds(self) -> float:
        """The CPU time of it and its children so far, or NaN if one of them has gone."""
        try:
            return sum(sum(process.cpu_times()[:4]) for process in self._processes)
        except psutil.Error:
            return math.nan

    def require_clean_exit(self) -> None:
        """Call at the end of its output."""
        try:
            code = self.leader.wait(_EXIT_SECONDS)
        except subprocess.TimeoutExpired:
            raise self.failure("invalid", "closed its output but did not exit") from None
        if code:
            raise self.failure("crashed", f"crashed ({ending(code)})")

    def nonsense(self, line: bytes, expected: str) -> ProgramFailure:
        shown = line[:80].decode(errors="replace").rstrip()
        return self.failure("invalid", f"printed {shown!r} where {expected} was expected")

    def failure(self, status: str, what: str) -> ProgramFailure:
        """Ends the program, so that all its stderr has arrived."""
        self.kill()
        self.close()
        tail = " | ".join(self._stderr.copy())[-_STDERR_CHARACTERS:]
        said = f". Its stderr ends: {tail}" if tail else ""
        return ProgramFailure(f"{self.name} {what}{said}", status)

    def close(self) -> None:
        """A program that finds its pipes closed can tidy up, as R does its temporary folder."""
        self.end_input()
        self.stdout.close()
        self._listener.join(_TIDYING_SECONDS)
        super().close()
        self._listener.join(_EXIT_SECONDS)
