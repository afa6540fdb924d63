"""A validated study: its cells, each one process, procedure and request."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from harness.config.components import components_of, defaults
from harness.config.left_at_default import as_chosen, with_class_defaults
from harness.config.serializing import describe
from harness.config.trees import Tree, branch
from harness.config.truths import ESTIMATED
from harness.errors import UsageError
from harness.loading.targets import target_setting
from harness.loading.validation import check_known
from harness.studies import STUDIES
from harness.studies.options import Options
from harness.studies.study import Component, Study
from procedures.interface import Mean, Target

MOST_ROWS = 10_000_000
# The settings that only some kinds of study take, and the column of a cell that each then fills.
_COLUMNS = {key: key for key in ("delta", "confidence", "precision", "absolute_precision")}
_COLUMNS |= {"restrict_targets": "target", "targets": "target"}


@dataclass(frozen=True)
class Cell:
    process: Component
    procedure: Component
    request: Any
    columns: dict[str, Any]
    """What identifies the cell in every table, and its truth."""

    @property
    def target(self) -> Target:
        return getattr(self.request, "target", Mean())


@dataclass(frozen=True)
class Plan:
    study: Study
    options: Options
    cells: list[Cell]
    config: Tree
    """The resolved config, from which `check` and `replay` make this plan again."""
    name: str = "study"
    notes: list[str] = field(default_factory=list)


def plan_from_config(config: Tree, name: str | None = None, given: Tree | None = None) -> Plan:
    """`given` holds the settings that the user gave, each of which must reach some cell."""
    # Estimates are for the folder that stores them: another study's settings may differ.
    config = defaults() | {key: config[key] for key in config if key != ESTIMATED}
    options, processes, procedures = components_of(config)
    study = _study(options.study, procedures)
    notes: list[str] = []
    cells = _cells(study, processes, procedures, options, notes)
    _refuse_unused(given or {}, study, cells)
    used = {part.name for cell in cells for part in (cell.process, cell.procedure)}
    names = dict.fromkeys(part.name for part in (*processes, *procedures))
    notes += [f"{x} is not run, since no cell is left for it." for x in names if x not in used]
    # What is stored has Python objects written as nodes, and no cluster's address.
    plain = {"sweep": as_chosen(config["sweep"]), "backend": {"name": options.backend.name}}
    stored = describe(with_class_defaults(config) | plain)
    return Plan(study, options, cells, stored, name or "-".join(names), list(dict.fromkeys(notes)))


def _refuse_unused(given: Tree, study: Study, cells: list[Cell]) -> None:
    keys = [key for key in given if key != "targets" and given[key] != defaults().get(key)]
    keys += [key for own in branch(given, "per_process").values() for key in branch(own)]
    for key in keys:  # each kind of study checks the top-level targets itself
        if key in _COLUMNS and _COLUMNS[key] not in cells[0].columns:
            raise UsageError(f"this {study.name} study takes no {key}; remove that setting")
    for name in branch(given, "restrict_targets").keys() - {c.procedure.name for c in cells}:
        raise UsageError(f"restrict_targets.{name} has none of the study's targets; add one")


def with_estimated_truths(plan: Plan, estimates: Tree) -> Plan:
    """The plan with these estimates as its cells' truths, and in its config."""
    cells, notes = [], list(plan.notes)
    for cell in plan.cells:
        found = branch(estimates, cell.process.label, str(target_setting(cell.target)))
        truth = {name: found[name] for name in ("truth", "truth_se") if name in found}
        cells.append(replace(cell, columns=cell.columns | truth))
        notes += [found["note"]] if "note" in found else []
    config = plan.config | {ESTIMATED: estimates}
    return replace(plan, cells=cells, config=config, notes=list(dict.fromkeys(notes)))


def _cells(
    study: Study,
    processes: Sequence[Component],
    procedures: Sequence[Component],
    options: Options,
    notes: list[str],
) -> list[Cell]:
    cells = []
    for process in processes:
        study.check_process(process)
        for procedure in procedures:
            if process.name not in options.restrict_processes.get(procedure.name, [process.name]):
                continue
            try:
                for request in study.requests(process, procedure, options, notes):
                    if hasattr(procedure.instance, "check") and request is not None:
                        procedure.instance.check(request)
                    columns = {"process": process.label, "procedure": procedure.label}
                    columns |= study.describe(process, procedure, request, notes)
                    cells.append(Cell(process, procedure, request, columns))
            except UsageError:
                raise
            except ValueError as error:
                raise UsageError(f"{procedure.label} on {process.label}: {error}") from error
    if not cells:
        raise UsageError("restrict_targets leaves nothing to run; change it or the targets")
    if len(cells) * options.replications > MOST_ROWS:
        raise UsageError(
            f"{options.replications:,} replications of {len(cells)} cells exceed {MOST_ROWS:,} "
            "rows, which are held in memory. Lower replications, or split the study by seed."
        )
    return cells


def _study(name: str | None, procedures: Sequence[Component]) -> Study:
    name = getattr(procedures[0].instance, "study", "interval") if name is None else name
    check_known([name], STUDIES, "there is no study named")
    study = STUDIES[name]
    for procedure in procedures:
        if not study.accepts(procedure.instance):
            raise UsageError(
                f"{procedure.label} does not fit this {name} study, which needs {study.needs}. "
                "Run it in a study of its own kind."
            )
    return study
