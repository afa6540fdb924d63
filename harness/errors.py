"""The errors that a user sees as one message, with no traceback."""

import difflib
from collections.abc import Iterable
from typing import Any


class UsageError(ValueError):
    """Bad usage or input. Exit status 2."""


class JobError(RuntimeError):
    """The job could not be completed. Exit status 1. `results` has any that there are."""

    def __init__(self, message: str, results: Any = None) -> None:
        super().__init__(message)
        self.results = results


def suggestion(name: object, known: Iterable[str], otherwise: str = "") -> str:
    """A sentence that offers the nearest known name, or else says what the choices are."""
    choices = {choice.lower(): choice for choice in known}
    nearest = difflib.get_close_matches(str(name).lower(), choices, n=1, cutoff=0.6)
    if nearest:
        return f"Did you mean '{choices[nearest[0]]}'?"
    return otherwise or f"Choose from: {', '.join(choices.values()) or '(none)'}."
