"""Finds what a paper published for each cell, in the user's tables and in ours."""

import math
from collections.abc import Iterator
from dataclasses import replace
from difflib import SequenceMatcher
from functools import cache
from typing import Any

import numpy as np

from harness.config.plan import Cell, Plan
from harness.config.serializing import describe, dotted_name, settings_of
from harness.errors import UsageError, suggestion
from harness.loading.building import build
from harness.loading.catalogue import CONF
from harness.loading.targets import target_setting
from harness.results import rows as row_tables
from harness.results.published.tables import FACTS, PublishedRow, in_own_case, read_tables
from harness.studies.study import Component, averages
from harness.text import bounded_yaml
from procedures import Mean

_STORED = ("citation", "replications", "figures")
_Mismatch = tuple[str, object, object]
"""A setting in which a cell and a row differ: its name, the cell's value and the row's."""


@cache
def _shipped() -> list[PublishedRow]:
    return read_tables(CONF / "published")


@cache
def _shipped_for(*classes: str) -> list[PublishedRow]:
    """The shipped rows for a process and a procedure with these class names."""
    return [row for row in _shipped() if classes == tuple(map(_class_name, row.subjects.values()))]


def _class_name(node: str | dict[str, Any] | None) -> str | None:
    return str(node["_target_"]).rpartition(".")[2] if isinstance(node, dict) else None


@cache
def _single_runs() -> list[dict[str, Any]]:
    paths = sorted((CONF / "published" / "single_runs").glob("*.yaml"))
    return [bounded_yaml.safe_load(path.read_bytes()) for path in paths]


def published_rows(plan: Plan) -> tuple[list[dict[str, Any] | None], list[str]]:
    """The published row of each cell, if any, and a note on each user's row that goes unused."""
    files = {path.resolve(): path for path in plan.options.published}.values()
    own = list({row.where: row for path in files for row in read_tables(path)}.values())
    measures = cache(lambda: dict.fromkeys(_measures(plan)).keys())
    for where, name in ((row.where, name) for row in own for name in row.figures):
        if name not in measures() and not name.startswith(("extra_", "system_")):
            hint = suggestion(name, [*measures(), *FACTS])
            raise UsageError(f"{where}: this study has no measure '{name}'. {hint}")
    found: dict[int, PublishedRow] = {}
    notes = []
    for row in (_with_own_names(row, plan) for row in own):
        misses = [list(_mismatches(row, cell)) for cell in plan.cells]
        places = [place for place, miss in enumerate(misses) if not miss]
        if not places:
            notes.append(f"{row.where} matches no cell. {_nearest(plan.cells, misses)}")
        elif len(places) > 1 and None in row.subjects.values():
            notes.append(f"{row.where} fits several cells; name its process and its procedure.")
        else:
            for place in places:
                if (first := found.setdefault(place, row)) is not row:
                    notes.append(f"{row.where} is not used: {first.where} has the same cell.")
    for place, cell in enumerate(plan.cells):
        if place not in found and not cell.process.truths:
            classes = (type(part.instance).__name__ for part in (cell.process, cell.procedure))
            fitting = (row for row in _shipped_for(*classes) if not any(_mismatches(row, cell)))
            # A table of an estimator's bias says nothing to a study of its intervals.
            if shipped := next((row for row in fitting if row.figures.keys() <= measures()), None):
                found[place] = shipped
    stored = {place: {x: getattr(row, x) for x in _STORED} for place, row in found.items()}
    return [stored.get(place) for place in range(len(plan.cells))], notes


def _with_own_names(row: PublishedRow, plan: Plan) -> PublishedRow:
    """Spell the row's names as the study does, so that a paper's NBM matches nbm."""
    names = {
        part: in_own_case(subject, {getattr(cell, part).label for cell in plan.cells})
        for part, subject in row.subjects.items()
        if isinstance(subject, str)
    }
    return replace(row, subjects=row.subjects | names)


def _mismatches(row: PublishedRow, cell: Cell) -> Iterator[_Mismatch]:
    for key, theirs in row.request.items():
        if key == "target":
            ours: object = target_setting(getattr(cell.request, key, Mean()))
        else:
            ours = getattr(cell.request, key, theirs if key == "confidence" else None)
        is_near = isinstance(ours, float) and type(theirs) is float and math.isclose(ours, theirs)
        if not (ours == theirs or is_near or (key == "delta" and theirs is None)):
            yield key, "unset" if ours is None else ours, "unset" if theirs is None else theirs
    for part, subject in row.subjects.items():
        component: Component = getattr(cell, part)
        if isinstance(subject, dict):
            yield from _other_settings(part, component.instance, subject)
        elif subject is not None and subject != component.label:
            yield part, component.label, subject


def _nearest(cells: list[Cell], misses: list[list[_Mismatch]]) -> str:
    """Names the cell with fewest mismatches. Near values and near spellings count for less."""

    def likeness(ours: object, theirs: object) -> float:
        if isinstance(ours, float) and isinstance(theirs, float):
            return 1 - min(1, abs(ours - theirs))
        return SequenceMatcher(None, str(ours), str(theirs)).ratio()

    miss = min(misses, key=lambda own: sum(2 - likeness(ours, theirs) for _, ours, theirs in own))
    cell = cells[misses.index(miss)]
    reasons = "; ".join(f"its {key} is {ours}, not {theirs}" for key, ours, theirs in miss)
    return f"The nearest is {cell.procedure.label} on {cell.process.label}: {reasons}."


def _measures(plan: Plan) -> list[str]:
    """The averages that the study's summary will have, found by summarizing no rows."""
    empty = row_tables.to_table(plan.study, []).to_pandas()
    columns = plan.cells[0].columns | {"published_run": math.nan}
    rows = {name: np.full(0, value) for name, value in columns.items()}
    rows |= {name: empty[name].to_numpy() for name in empty}
    found = averages(plan.study, rows)
    joint = ["joint_coverage"] if plan.options.joint else []
    return [*(name for name in found if f"{name}_se" in found and name != "joint_coverage"), *joint]


def published_run(process: Component, procedure: Component, request: object) -> dict[str, object]:
    """A selection cell's columns for the sample size of a single published run, or NaN."""
    if not (hasattr(request, "delta") and hasattr(request, "confidence")):
        return {}
    for about in _single_runs():
        same_request = (about["delta"], about["confidence"]) == (request.delta, request.confidence)
        for run in about["runs"] if same_request else ():
            nodes = ((process, about["process"]), (procedure, run["procedure"]))
            if not any(any(_other_settings("", part.instance, node)) for part, node in nodes):
                size = float(run["sample_size"])
                return {"published_run": size, "published_in": about["citation"]}
    return {"published_run": math.nan, "published_in": ""}


def _other_settings(part: str, instance: object, node: dict[str, Any]) -> Iterator[_Mismatch]:
    """Settings that the node leaves out have their defaults."""
    target, kind = str(node["_target_"]), type(instance)
    # The names are compared first, so that no other class is imported.
    built = kind.__name__ == _class_name(node) and build(f"the published {part}", node)
    if type(built) is not kind:
        yield part, dotted_name(kind), target
        return
    theirs = describe(settings_of(built))
    for key, value in describe(settings_of(instance)).items():
        if value != theirs.get(key):
            yield f"{part}'s {key}", value, theirs.get(key)
