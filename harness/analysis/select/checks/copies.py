"""Finds steps that were written twice in a row. Unlike the other checks, it sees every row."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from harness.analysis.findings import Finding
from harness.analysis.read.numbers import Place
from harness.analysis.read.table import InputColumn
from harness.analysis.select.checks.clocks import TIME_WORD
from harness.analysis.select.checks.sample import VIEW_ROWS, Indices
from harness.text.formatting import counted
from procedures.interface import Array

Mask = NDArray[np.bool_]
# A column's first numbers, and for all its rows whether the next has the same cell.
Ties = tuple[Array, Mask]

_LEVEL = 0.01


def copied_rows(
    values: Array, starts: Indices, others: Mapping[InputColumn, Ties]
) -> tuple[InputColumn, Mask] | None:
    """A clock, and for each row whether the next repeats its time and its value.

    The rows come run after run, and `starts` has those at which another run starts.
    """
    same = values[1:] == values[:-1]
    same[starts - 1] = False
    for clock, (times, tied) in others.items():
        steps = np.diff(times)
        steps[starts[starts < len(times)] - 1] = 0
        moves = steps[steps != 0]
        if len(moves) < 10 or not (moves > 0).mean() > 0.9:
            continue
        # Customers in a batch, or a sampler's rejected moves, tie too, but differ elsewhere.
        counts_steps = TIME_WORD.search(clock.name) and moves.std() < 0.1 * moves.mean()
        copies = same & tied
        for _, other_tied in () if counts_steps else others.values():
            copies &= other_tied
        if copies.any() and _beyond_chance(copies, tied, same):
            return clock, copies
    return None


def written_twice(clock: InputColumn, copies: Mask, values: Array, place: Place) -> list[Finding]:
    """The warning for one run, if it has copies."""
    if not copies.any():
        return []
    found = {
        "clock": str(clock),
        "steps": counted(int((copies[1:] & ~copies[:-1]).sum()), "step"),
        "place": place(int(copies.argmax())),
        "mean": values.mean(where=~copies),
    }
    return [Finding("written_twice", found)]


def _beyond_chance(copies: Mask, tied: Mask, same: Mask) -> bool:
    """Whether, in some stretch of rows, the clock's ties are copies and not just coarse time.

    Over a whole long column, the chance ties of rounded times would hide a burst of copies.
    """
    cuts = range(VIEW_ROWS, len(copies), VIEW_ROWS)
    masks = copies, tied, same & ~tied, ~tied
    found, ties, repeats, moves = (
        np.array([*map(np.count_nonzero, np.split(mask, cuts))]) for mask in masks
    )
    by_chance = ((repeats + 1) / (moves + 1)) ** found
    return bool(((found >= 0.9 * ties) & (by_chance < _LEVEL / len(found))).any())
