"""Acts on the lines by which a file sets rows apart: a header, the end of a warm-up, a message."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from harness.analysis.findings import Finding
from harness.analysis.read.table import MAX_RUNS, ColumnCells
from harness.errors import UsageError
from harness.formatting import counted
from procedures.interface import Array

_LONGEST_MESSAGE = 50


def apply_sections(
    cells: ColumnCells, breaks: Mapping[str, Sequence[int]], clocks: Callable[[], list[Array]]
) -> ColumnCells:
    """`breaks` has, for each kind of line, the rows that come directly after one.

    `clocks` reads the columns that rise.
    """
    starts, texts = np.array(breaks["header"], int), breaks["text"]
    times = clocks() if len(starts) or texts else []
    keep = np.ones(len(cells), bool)
    notes, findings = list(cells.notes), list(cells.findings)
    for row in texts if times else ():
        keep[row : row + _message_length(times[0], row)] = False
    if not keep.all():
        lines, place = counted(int((~keep).sum()), "line"), cells.place(int(keep.argmin()))
        findings.append(Finding("message_rows", {"lines": lines, "place": place}))
    # A repeated header starts a run only if some clock goes back there.
    if times:
        starts = starts[np.any([clock[starts] <= clock[starts - 1] for clock in times], axis=0)]
    ends, firsts = np.setdiff1d(breaks["warmup"], breaks["header"]).astype(int), np.r_[0, starts]
    before = keep.sum()
    for start, end in dict(zip(firsts[np.searchsorted(starts, ends)], ends, strict=True)).items():
        keep[start:end] = False
    if len(ends):
        notes.append(f"left out {counted(int(before - keep.sum()), 'row')} marked as warm-up")
    if len(starts) >= MAX_RUNS:
        raise UsageError(
            f"the header starts {len(starts) + 1:,} runs, over the limit of {MAX_RUNS:,}"
        )
    if len(starts):
        runs = np.searchsorted(starts, np.arange(len(cells)), side="right").astype(np.int32)
        cells = replace(cells, runs=runs)
        notes.append(f"the header starts another run at {cells.place(starts[0])}")
    return replace(cells.only(keep), notes=notes, findings=findings)


def _message_length(clock: Array, row: int) -> int:
    """How many lines of numbers after a text break the clock's course, which then resumes."""
    steps = np.diff(clock[max(0, row - 100) : row])
    if len(steps) < 2:
        return 0
    steps = np.sort(steps)[: len(steps) - len(steps) // 10]  # an earlier message may be among them
    ahead = clock[row : row + _LONGEST_MESSAGE] - clock[row - 1]
    resumes = (ahead > 0) & (ahead <= 10 * steps[-1])
    if resumes.any():
        first = int(resumes.argmax())
        # After a restart, the clock climbs up to where it was. Those rows are no message.
        return 0 if first > 1 and 0 < ahead[first] - ahead[first - 1] <= 10 * steps[-1] else first
    return len(ahead) if len(ahead) < _LONGEST_MESSAGE else 0
