"""A console on which a user's text stays text."""

from typing import IO

from rich.console import Console


def make_console(file: IO[str] | None = None, *, stderr: bool = False) -> Console:
    console = Console(file=file, stderr=stderr, markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = 80
    return console
