"""A check's findings as text, JSON, Markdown and JUnit XML."""

import json
import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from xml.etree import ElementTree

from harness.gate.findings import CellCheck, FolderCheck
from harness.gate.verdicts import Change
from harness.studies.guards import FAILURE_GUARD
from harness.tables import Entry, Row, Table
from harness.tables.markdown import escaped, markdown
from harness.text.formatting import counted, number, one_line

_UNGATED = "every stored run of this procedure failed, so the baseline gates nothing"
_UNSEEDED = (
    "is not reproducible, so it differs in every run. Its figures are valid, and are compared as "
    "usual. Take all random numbers from source.rng() or from the rng of blocks(rng)."
)
_PROMISES = {"broken": "Broken promise", "undecided": "Undecided promise", "kept": "Note"}
# GitHub refuses a comment of more than 65,536 characters.
_MOST_CELLS_IN_MARKDOWN = 60


def before_and_after(change: Change) -> str:
    before, after = (sample.text(change.guard) for sample in (change.before, change.after))
    return f"{change.guard.words}: {before} before, {after} after"


def _detectable(change: Change) -> str:
    guard, least = change.guard, change.detectable
    if not math.isfinite(least):
        return "nothing"
    if guard.scale == "absolute":
        return f"\N{PLUS-MINUS SIGN}{number(least, 2)}"
    size = f"{number(100 * least, 2)}{' points' if guard.scale == 'rate' else '%'}"
    return f"a {'drop' if guard.worse == 'down' else 'rise'} of {size}"


def _shown(cell: CellCheck) -> list[Change]:
    """Leaves out the measures that are constant and unchanged, such as a failure rate of 0."""
    return [
        change
        for change in cell.changes
        if change.guard.nominal or change.harm or change.before.error or change.after.error
    ]


def _movement(cell: CellCheck, change: Change) -> str:
    if change.movement != "worse":
        return change.movement
    example = f", such as {cell.failure}" if change.guard == FAILURE_GUARD and cell.failure else ""
    evidence = f" (p = {change.p_value:.0e})" if math.isfinite(change.after.mean) else ""
    return f"worse{evidence}{example}"


def _details(cell: CellCheck) -> Iterator[str]:
    for change in _shown(cell):
        remark = _movement(cell, change) or f"could detect {_detectable(change)}"
        yield one_line(f"{before_and_after(change)}; {remark}")
    if cell.verdict == "ungated":
        yield _UNGATED
    elif cell.verdict == "identical" and cell.replications < cell.stored:
        yield _identical([cell])


def _notes(found: FolderCheck) -> list[str]:
    return [
        *(f"{_PROMISES[each.outcome]}: {each.text}." for each in found.shortfalls),
        *(f"{cell.label} {_UNSEEDED}" for cell in found.cells if not cell.reproducible),
        *found.remarks,
        *(f"Tested {file}" for file in found.tested),
    ]


def _identical(cells: Sequence[CellCheck]) -> str:
    """Counts the identical cells, and says so if only their first replications were compared."""
    same = [cell for cell in cells if cell.verdict == "identical"]
    parts = sorted({(c.replications, c.stored) for c in same if c.replications < c.stored})
    extent = " or ".join(f"{compared:,} of {stored:,}" for compared, stored in parts)
    if not extent:
        return f"{len(same)} identical"
    return f"{len(same)} the same in the {extent} replications compared"


def folder_text(found: FolderCheck, cells: Sequence[CellCheck]) -> str:
    """A folder's findings, with details of these cells."""
    lines = [one_line(str(found.folder))]
    if any(cell.verdict == "identical" for cell in found.cells):
        lines[0] += f": {_identical(found.cells)}"
    for cell in cells:
        count = f" ({counted(cell.replications, 'replication')})" if cell.changes else ""
        lines.append(f"  {cell.verdict:<9}  {one_line(cell.label)}{count}")
        lines += [f"{'':13}{line}" for line in _details(cell)]
    indented = (" " * (len(note) - len(note.lstrip())) + one_line(note) for note in _notes(found))
    return "\n".join([*lines, *(f"  {note}" for note in indented)])


def _tally(checks: Sequence[FolderCheck]) -> Counter[str]:
    return Counter(cell.verdict for check in checks for cell in check.cells)


def totals(checks: Sequence[FolderCheck]) -> str:
    counts = {"changed": 0, "regressed": 0} | _tally(checks)
    parts = [_identical([cell for found in checks for cell in found.cells])]
    parts += [f"{count} {verdict}" for verdict, count in counts.items() if verdict != "identical"]
    unkept = Counter(each.outcome for found in checks for each in found.unkept)
    return ", ".join(parts + [counted(n, f"{outcome} promise") for outcome, n in unkept.items()])


def advice(checks: Sequence[FolderCheck]) -> Iterator[str]:
    """What to do after a `check` without --accept."""
    verdicts = {cell.verdict for found in checks for cell in found.differing if cell.reproducible}
    if "ungated" in verdicts:
        yield "`replay DIR` shows why a run fails. Mend that, then run this with --accept."
    if verdicts - {"ungated"} and not any(found.unkept for found in checks):
        yield "If the differences are intended, run `check` with --accept."


def as_text(checks: Sequence[FolderCheck], strict: bool) -> str:
    return "\n".join([*(folder_text(found, found.differing) for found in checks), totals(checks)])


def as_json(checks: Sequence[FolderCheck], strict: bool) -> str:
    def measure(change: Change) -> dict[str, object]:
        figures = {
            "before": change.before.mean,
            "before_se": change.before.error,
            "after": change.after.mean,
            "after_se": change.after.error,
            "p_value": change.p_value,
            "detectable": change.detectable,
        }
        numbers = {name: x if math.isfinite(x) else None for name, x in figures.items()}
        return {"measure": change.guard.measure, "movement": change.movement or None, **numbers}

    def folder(found: FolderCheck) -> dict[str, object]:
        cells = [
            {"cell": cell.label, "verdict": cell.verdict, "replications": cell.replications}
            | {"stored_replications": cell.stored, "reproducible": cell.reproducible}
            | {"measures": [measure(change) for change in cell.changes]}
            for cell in found.cells
        ]
        return {
            "folder": found.folder.as_posix(),
            "cells": cells,
            "promises": [vars(each) | {"broken": each.broken} for each in found.shortfalls],
            "remarks": found.remarks,
            "tested": found.tested,
            "accepted": found.accepted,
        }

    passed = not any(found.fails(strict) for found in checks)
    content = {"passed": passed, "counts": _tally(checks), "folders": list(map(folder, checks))}
    return json.dumps(content, indent=2)


def as_markdown(checks: Sequence[FolderCheck], strict: bool) -> str:
    def row(cell: CellCheck, change: Change) -> Row:
        texts = [sample.text(change.guard) for sample in (change.before, change.after)]
        texts += [_movement(cell, change), _detectable(change)]
        return Row([change.guard.words], [Entry(text) for text in texts])

    failed = any(found.fails(strict) for found in checks)
    blocks = [f"## The gate {'failed' if failed else 'passed'}", f"{totals(checks)}."]
    cells = [(found, c) for found in checks for c in found.differing]
    cells.sort(key=lambda pair: not pair[1].fails(strict=False))
    headings = ["before", "after", "finding", "could detect"]
    for found, cell in cells[:_MOST_CELLS_IN_MARKDOWN]:
        heading = f"{cell.verdict}: {cell.label} ({found.folder.as_posix()})"
        rows = [row(cell, change) for change in _shown(cell)]
        table = Table(["measure"], headings, {heading: rows}, words=[2, 3])
        blocks.append(markdown(table).rstrip() if rows else f"**{escaped(heading)}**")
    if (left_out := len(cells) - _MOST_CELLS_IN_MARKDOWN) > 0:
        blocks.append(f"The other formats also list the remaining {counted(left_out, 'cell')}.")
    notes = [f"{found.folder.as_posix()}: {note}" for found in checks for note in _notes(found)]
    return "\n\n".join(filter(None, [*blocks, "\n".join(f"- {escaped(n)}" for n in notes)]))


def as_junit(checks: Sequence[FolderCheck], strict: bool) -> str:
    """GitLab shows only the first case of a name, and follows a case between runs by its name."""
    root, uses = ElementTree.Element("testsuites", name="gate"), Counter[tuple[str, str]]()
    for found in checks:
        folder, failing = one_line(found.folder.as_posix()), found.failing(strict)
        cases: list[tuple[str, str, Iterable[str], bool]] = [
            *((c.label, c.verdict, _details(c), c in failing) for c in found.cells),
            *((f"require.{s.measure} {s.label}", s.outcome, [s.text], True) for s in found.unkept),
        ]
        counts = {"tests": str(len(cases)), "failures": str(len(failing) + len(found.unkept))}
        suite = ElementTree.SubElement(root, "testsuite", counts, name=folder)
        for label, verdict, details, fails in cases:
            name, text = one_line(label), "\n".join(map(one_line, details))
            uses[folder, name] += 1
            name += f" #{uses[folder, name]}" if uses[folder, name] > 1 else ""
            case = ElementTree.SubElement(suite, "testcase", classname=folder, name=name)
            if fails:
                ElementTree.SubElement(case, "failure", message=verdict).text = text
            elif text:
                heading = "" if verdict == "identical" else f"{verdict}\n"
                ElementTree.SubElement(case, "system-out").text = heading + text
        if notes := _notes(found):
            ElementTree.SubElement(suite, "system-out").text = "\n".join(map(one_line, notes))
    ElementTree.indent(root)
    return ElementTree.tostring(root, "us-ascii", xml_declaration=True).decode()


DOCUMENTS: dict[str, Callable[[Sequence[FolderCheck], bool], str]] = {
    "text": as_text,
    "json": as_json,
    "markdown": as_markdown,
    "junit": as_junit,
}
