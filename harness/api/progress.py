"""Notes and progress on standard error: a bar in a terminal or a notebook, and lines in a log."""

import sys
import threading
import warnings
from typing import Any

from tqdm import tqdm

from harness.text.formatting import printable

_SECONDS_BETWEEN_LINES = 30
_LONGEST_NAME = 32


class _Bar(tqdm):
    monitor_interval = 0  # tqdm's watcher thread would outlive the bar


# tqdm's own lock would fix multiprocessing's start method for the user's whole program.
_Bar.set_lock(threading.RLock())


class _Log:
    """Turns each redrawing of a bar into a line of its own."""

    def write(self, text: str) -> None:
        if text.strip():
            print(text.strip(), file=sys.stderr, flush=True)


def progress_bar(name: str, unit: str, total: int | None = None, done: int = 0) -> tqdm:
    """With no `total`, it appears only once something has been counted."""
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    options: dict[str, Any] = {"leave": in_notebook, "miniters": 1, "smoothing": 0}
    if in_notebook or (sys.stderr and sys.stderr.isatty()):
        options["delay"] = 0 if total else 0.1
    else:
        pause = _SECONDS_BETWEEN_LINES
        options |= {"file": _Log(), "position": 0, "delay": pause, "mininterval": pause}
    label = printable(name)[:_LONGEST_NAME]
    return _Bar(desc=label, unit=f" {unit}", total=total, initial=done, **options)


def print_note(text: str) -> None:
    _Bar.write(f"note: {printable(text)}", file=sys.stderr)


class Observer:
    """Is told how a run goes. This one keeps quiet."""

    def note(self, text: str) -> None:
        """Something the user should know."""

    def start(self, name: str, reused: int, total: int) -> None:
        """Counts are of rows."""

    def advance(self, rows: int) -> None:
        """More rows are done."""

    def stop(self) -> None:
        """The computing is over, finished or not."""


class Progress(Observer):
    """For a call from Python, where notes are warnings."""

    def note(self, text: str) -> None:
        warnings.warn(printable(text), stacklevel=2)

    def start(self, name: str, reused: int, total: int) -> None:
        self._bar = progress_bar(name, "runs", total, reused)

    def advance(self, rows: int) -> None:
        self._bar.update(rows)

    def stop(self) -> None:
        self._bar.close()


class CommandProgress(Progress):
    def note(self, text: str) -> None:
        print_note(text)

    def start(self, name: str, reused: int, total: int) -> None:
        if reused:
            self.note(f"{reused:,} of {total:,} runs are already stored and are reused.")
        super().start(name, reused, total)
