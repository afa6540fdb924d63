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


class Observer:
    """Is told how a run goes. This one keeps quiet."""

    def note(self, text: str) -> None:
        """Something the user should know."""

    def bar(self, name: str, reused: int, total: int) -> tqdm:
        """Counts rows as they are done, and is closed when the computing is over."""
        return _Bar(disable=True)


class Progress(Observer):
    """For a call from Python, where notes are warnings."""

    def note(self, text: str) -> None:
        warnings.warn(printable(text), stacklevel=2)

    def bar(self, name: str, reused: int, total: int) -> tqdm:
        return progress_bar(name, "runs", total, reused)


class CommandProgress(Progress):
    def note(self, text: str) -> None:
        _Bar.write(f"note: {printable(text)}", file=sys.stderr)

    def bar(self, name: str, reused: int, total: int) -> tqdm:
        if reused:
            self.note(f"{reused:,} of {total:,} runs are already stored and are reused.")
        return super().bar(name, reused, total)
