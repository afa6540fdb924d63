"""A simulator that prints its observations, as a process."""

from array import array
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass

import numpy as np

from harness.external.command import Command, draw_seed
from harness.external.program import LONGEST_LINE, Program
from procedures.interface import Array
from procedures.settings import require

_SEED = "{seed}"


@dataclass(frozen=True)
class CommandProcess(Command):
    """Starts a simulator for each run, reads a number from each line, and then ends it.

    Args:
        command: The program and its arguments, as a list of words. `{seed}` in an argument stands
            for the run's seed.
        files: Other files and folders that it reads, so that a change to them is noticed.
        timeout: The seconds for which it may print nothing, or None for no limit.
    """

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            any(_SEED in word for word in self.command[1:]),
            f'command needs "{_SEED}" among its arguments, so that runs differ and can be repeated',
        )

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        seed = str(draw_seed(rng))
        words = [word.replace(_SEED, seed) for word in self.command]
        with closing(Program(words, self.timeout)) as program:
            program.end_input()
            for lines in _lines(program):
                values = array("d")
                with suppress(ValueError):  # the numbers before a line that is none are kept
                    values.extend(map(float, lines))
                finite = np.isfinite(values)
                # What precedes a bad line counts, so that a row does not depend on the buffering.
                sound = len(values) if finite.all() else int(finite.argmin())
                if sound:
                    yield np.frombuffer(values)[:sound]
                if sound < len(lines):
                    raise program.nonsense(lines[sound], "one finite number")


def _lines(program: Program) -> Iterator[list[bytes]]:
    """A last line with no newline counts only after a clean exit: a crash may have cut it short."""
    rest = None
    while chunk := program.read_some():
        *lines, rest = ((rest or b"") + chunk).split(b"\n")
        yield lines
        if len(rest) > LONGEST_LINE:
            raise program.nonsense(rest, "one number a line")
    program.require_clean_exit()
    if rest is None:
        raise program.failure("invalid", "exited without printing a number")
    if rest:
        yield [rest]
