"""The settings that name a program, and the files on which its results depend."""

import os
import re
import shutil
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path

import numpy as np

from procedures.settings import (
    NULL,
    POSITIVE,
    Checked,
    Range,
    declare,
    is_number,
    require,
    setting,
)

_SEPARATORS = re.compile(f"[=,{os.pathsep}]")


@dataclass(frozen=True)
class _Words(Range):
    """Stored as a tuple of strings. YAML and Hydra make numbers of some words."""

    example: str

    def holds(self, value: object, owner: object) -> bool:
        return isinstance(value, list | tuple) and all(
            isinstance(word, str | os.PathLike) or is_number(word) for word in value
        )

    def words(self, owner: object = None) -> str:
        return f"a list of words, such as {self.example}"

    def stored(self, value: Sequence[object]) -> tuple[str, ...]:
        return tuple(map(str, value))


_WORDS = _Words('[./model, 0.8, "{seed}"] with those quotes')
_PATHS = _Words("[helpers.R, data]")


@dataclass(frozen=True)
class Command(Checked):
    command: Sequence[str] = field(metadata=declare(_WORDS, "The program and its arguments"))
    _: KW_ONLY
    files: Sequence[str] = setting((), _PATHS, "Other files and folders that the program reads")
    timeout: float | None = setting(60, POSITIVE | NULL, "Seconds for which it may stay silent")

    def __post_init__(self) -> None:
        super().__post_init__()
        require(len(self.command) > 0, "command is empty; its first word must name a program")
        if not find_program(program := self.command[0]):
            raise self._refusal(f"cannot run {program!r}. {_remedy(program)}")
        for name in self.files:
            require(Path(name).exists(), f"files names {name}, which does not exist")

    def named_files(self) -> list[Path]:
        """The program, the files in its arguments, such as --input=a.csv, and those of `files`."""
        program, *arguments = self.command
        names = [name for word in arguments for name in (word, *_SEPARATORS.split(word)) if name]
        found = [Path(find_program(program) or program), *map(Path, names)]
        for path in map(Path, self.files):
            found += [path, *sorted(path.rglob("*"))]
        # os.path answers no for a word that is too long to be a name, where pathlib raises.
        files = filter(os.path.isfile, dict.fromkeys(found))
        return [path for path in files if path.parent != Path("/dev")]


def find_program(word: str) -> str | None:
    """Its full path, since Windows searches other folders and suffixes than `which` does."""
    found = shutil.which(word) or shutil.which(f"{word}.exe")
    return found and str(Path(found).absolute())


def _remedy(program: str) -> str:
    if not os.path.isfile(program):  # noqa: PTH113
        if " " in program:
            return "No shell is used, so give each word as an item of the list."
        return "Build or install it, or run from the folder that its path starts in."
    if os.access(program, os.X_OK):
        return f"Write ./{program} for a program in this folder."
    return "Make it executable, or put its interpreter first."


def draw_seed(rng: np.random.Generator) -> int:
    """A seed that an int in C, Java or R holds, and that a Lehmer generator accepts."""
    return int(rng.integers(1, 2**31 - 1))
