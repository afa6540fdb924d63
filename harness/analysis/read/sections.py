"""Acts on the lines by which a file sets rows apart: a header, the end of a warm-up, a message."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from harness.analysis.findings import Code, Finding
from harness.analysis.read.table import ColumnCells, check_size
from harness.text.formatting import counted
from procedures.interface import Array

# For each kind of skipped line, the rows that come directly after one.
Breaks = dict[Code, NDArray[np.intp]]

_LONGEST_MESSAGE = 50


def report_skipped(rows: ColumnCells, width: int, live: bool) -> tuple[ColumnCells, Breaks]:
    """Adds a note or a warning for each kind of line that was skipped above the last row."""
    breaks: Breaks = defaultdict(lambda: np.empty(0, np.intp))
    headers, notes, findings = breaks["header_lines"], [], []
    for code, lines in sorted(rows.skipped.items(), key=lambda entry: entry[0] != "header_lines"):
        kind = code.removesuffix("_lines")
        lines = lines if kind == "further" else lines[lines < rows.numbers[-1]]
        below = np.searchsorted(rows.number_array(), lines) if len(lines) else lines
        own = ~np.isin(below, headers)  # titles and blanks beside a repeated header belong to it
        if not own.any():
            continue
        headers = below if kind == "header" else headers
        breaks[code], lines = np.unique(below[own & (below > 0)]), lines[own]
        some = f"{len(lines):,} {kind} lines (the first is line {lines[0]})"
        some = f"a {kind} line (line {lines[0]})" if len(lines) == 1 else some
        # With one column, no other can show that a row is missing or that a run starts.
        if {"further": True, "text": True, "warmup": live}.get(kind, width == 1):
            findings.append(Finding(code, {"lines": some}))
        else:
            notes.append(f"skipped {some}")
    return replace(rows, notes=notes, findings=[*findings, *rows.findings]), breaks


def apply_sections(
    cells: ColumnCells, breaks: Breaks, clocks: Callable[[], list[Array]]
) -> ColumnCells:
    """`clocks` reads the columns that rise."""
    starts, texts = breaks["header_lines"], breaks["text_lines"]
    times = clocks() if len(starts) or len(texts) else []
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
    ends, firsts = np.setdiff1d(breaks["warmup_lines"], breaks["header_lines"]), np.r_[0, starts]
    before = keep.sum()
    for start, end in dict(zip(firsts[np.searchsorted(starts, ends)], ends, strict=True)).items():
        keep[start:end] = False
    if len(ends):
        notes.append(f"left out {counted(int(before - keep.sum()), 'row')} marked as warm-up")
    check_size(len(starts) + 1, "runs")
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
