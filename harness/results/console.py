"""A console on which a user's text stays text."""

from typing import IO

from rich.console import Console


def make_console(file: IO[str] | None = None, *, stderr: bool = False) -> Console:
    # In a notebook rich would display the text, even when it is asked to write it to a file.
    jupyter = False if file else None
    console = Console(
        file=file, stderr=stderr, markup=False, highlight=False, emoji=False, force_jupyter=jupyter
    )
    if not console.is_terminal:
        console.width = 80
    return console
