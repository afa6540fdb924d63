"""What the runner, store, gate and report need to know about a kind of study."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

import numpy as np

from harness.errors import UsageError
from harness.loading.targets import target_setting
from harness.sampling.sample_paths import Meter
from harness.studies.guards import Guard, judged_as
from harness.studies.options import Options
from harness.studies.outcomes import CellRows, endings, has_answer, succeeded
from harness.studies.statistics import mean_with_error, with_error
from procedures import Exceedance, Mean, Quantile
from procedures.interface import Array, Target

VARIANCE_PARAMETER = "variance_parameter"


class Truth(NamedTuple):
    """A true value that the user gives. It is NaN for `truth=estimate`, and None if the model's."""

    value: float | None
    error: float = 0.0

    @property
    def is_estimated(self) -> bool:
        return self.value is not None and math.isnan(self.value)


@dataclass(frozen=True)
class Component:
    """A process or procedure in a study. `label` is `name` plus any swept settings."""

    name: str
    instance: Any
    swept: dict[str, Any] = field(default_factory=dict)
    truths: Mapping[Target | str, Truth] = field(default_factory=dict)
    node: dict[str, Any] | None = None

    @property
    def label(self) -> str:
        return label_of(self.name, self.swept)


def label_of(name: str, swept: Mapping[str, Any]) -> str:
    settings = ", ".join(f"{key}={value}" for key, value in swept.items())
    return f"{name}({settings})" if settings else name


class Study(ABC):
    name: ClassVar[str]
    needs: ClassVar[str]
    """What its procedures must be, for messages."""
    identity: ClassVar[tuple[str, ...]] = ("process", "procedure")
    """The cell columns that tell cells apart."""
    row_types: ClassVar[dict[str, str]]
    """The columns that `record` fills: float, text or floats (a list)."""
    table: ClassVar[tuple[str, ...]]
    """Its main measures."""
    optional: ClassVar[tuple[str, ...]] = ()
    """Other measures that a table can show."""
    guards: ClassVar[tuple[Guard, ...]]

    def accepts(self, procedure: Any) -> bool:
        return callable(procedure) and getattr(procedure, "study", "interval") == self.name

    def check_process(self, process: Component) -> None:
        if not callable(getattr(process.instance, "blocks", None)):
            raise UsageError(
                f"{process.label} has no blocks(rng) method, so it is not a process for this "
                f"{self.name} study. Choose another process, or a selection procedure."
            )

    def requests(
        self, process: Component, procedure: Component, options: Options, notes: list[str]
    ) -> list[Any]:
        """What each of this pair's cells asks of the procedure."""
        if options.targets != (Mean(),) or options.joint:
            raise UsageError(f"a {self.name} study is about the mean; leave targets=[mean]")
        if any(options.precision) or any(options.absolute_precision):
            raise UsageError(f"a {self.name} study takes no precision; set it to null")
        return [None]

    def targets_taken(
        self, process: Component, procedure: Component, options: Options, notes: list[str]
    ) -> list[Target]:
        """Those of the process's targets that the procedure is to estimate."""
        own = options.restrict_targets.get(procedure.name, options.all_targets)
        asked = {x: self.refusal(procedure.instance, x) for x in options.all_targets if x in own}
        left = ", ".join(str(target_setting(target)) for target in asked if asked[target])
        if left and all(reasons := [*asked.values()]):
            raise UsageError(f"{procedure.name} cannot take the target {left}: {reasons[0]}")
        if left:
            notes.append(f"{procedure.name} is not run for targets that it cannot take: {left}.")
        return [x for x in options.for_process(process.name).targets if x in asked and not asked[x]]

    def refusal(self, procedure: Any, target: Target) -> str | None:
        """Why the procedure cannot take the target, and the remedy. None if it can."""
        return None

    @abstractmethod
    def describe(
        self, process: Component, procedure: Component, request: Any, notes: list[str]
    ) -> dict[str, Any]:
        """The cell's columns beyond process and procedure."""

    @abstractmethod
    def record(self, procedure: Any, request: Any, meter: Meter) -> dict[str, Any]:
        """Run one replication of one cell."""

    @abstractmethod
    def measures(self, rows: CellRows) -> dict[str, Array]:
        """Per-replication values whose means are the summary. NaN leaves a replication out."""

    def guarded_measures(self, rows: CellRows) -> dict[str, Array]:
        """The per-replication values of every guard, some of which the summary leaves out."""
        measures = self.measures(rows)
        judged = {name: measures[judged_as(name, measures)] for name in measures}
        return judged | endings(rows)

    def guards_of(self, cell: Mapping[str, Any]) -> list[Guard]:
        return [g.for_cell(cell) for g in self.guards if g.without_answer or has_answer(cell)]

    def extras(self, rows: CellRows, measures: dict[str, Array]) -> dict[str, float]:
        """Summary columns that are not plain means."""
        return {}

    def remarks(self, cell: Mapping[str, Any]) -> Iterator[str]:
        """Sentences about one row of the summary, for beneath the table."""
        yield from ()


def joined_rows(first: CellRows, second: CellRows) -> CellRows:
    return {name: np.concatenate([first[name], second[name]]) for name in first if name in second}


def measures_of(study: Study, rows: CellRows) -> dict[str, Array]:
    """The study's measures, how each run ended, and its CPU time whether it failed or not."""
    seconds = rows.get("seconds", np.full(len(rows["status"]), np.nan))
    return study.measures(rows) | endings(rows) | {"seconds": seconds}


def averages(study: Study, rows: CellRows) -> dict[str, float]:
    """Each measure, with its Monte Carlo error alone."""
    measures = measures_of(study, rows)
    found: dict[str, float] = {}
    for name, values in measures.items():
        found |= with_error(name, mean_with_error(values))
    return found | study.extras(rows, measures)


def when_ok(rows: CellRows, column: str) -> Array:
    return np.where(succeeded(rows), rows[column], np.nan)


def has_steady_state(model: object) -> bool:
    return bool(getattr(model, "steady_state", True))


def variance_key(target: Target) -> str:
    """The key under which a user gives the true variance parameter of a target."""
    return VARIANCE_PARAMETER + (f"@{target.p!r}" if isinstance(target, Quantile) else "")


def truth_columns(
    process: Component, target: Target, notes: list[str], *, variance: bool = False
) -> dict[str, float]:
    """A cell's `truth`, and its `truth_se` unless it is exact. Both are NaN until estimated.

    With `variance`, the truth is the target's variance parameter.
    """
    given = process.truths.get(variance_key(target) if variance else target, Truth(None))
    if given.is_estimated:
        if not has_steady_state(process.instance):
            raise UsageError(f"{process.label} has no steady state; remove truth=estimate")
        return {"truth": math.nan, "truth_se": math.nan}
    truth = _stated_truth(process, target, notes, variance) if given.value is None else given.value
    if given.error and math.isnan(truth):
        raise UsageError(f"{process.label} has a truth_se but no truth; give both")
    return {"truth": truth} | ({"truth_se": given.error} if given.error else {})


def _stated_truth(process: Component, target: Target, notes: list[str], variance: bool) -> float:
    """The process's own true value, or NaN with a note."""
    model = process.instance
    if not has_steady_state(model):
        return math.nan
    value, reason = None, ""
    if isinstance(target, Quantile) and variance:
        try:
            if hasattr(model, "quantile_variance_parameter"):
                value = model.quantile_variance_parameter(target.p)
        except AttributeError as missing:  # as for a quantile on an atom
            reason = f" ({missing})"
    elif isinstance(target, Quantile):
        value = model.quantile(target.p) if hasattr(model, "quantile") else None
    elif isinstance(target, Exceedance):
        value = 1 - model.cdf(target.threshold) if hasattr(model, "cdf") else None
    else:
        value = getattr(model, VARIANCE_PARAMETER if variance else "mean", None)
    what = variance_key(target) if variance else target_setting(target)
    if value is None:
        key = f"+process.{process.name}.truth"
        remedy = f"{key}=VALUE; if not, truth=estimate finds it"
        remedy = f"'{key}={{{what}:VALUE}}'" if variance else remedy
        notes.append(
            f"{process.label} states no true value for {what}{reason}, so coverage and bias are "
            f"left out. If you know it, set {remedy}."
        )
        return math.nan
    try:
        return float(value() if callable(value) else value)
    except (TypeError, ValueError):
        raise UsageError(f"{process.label}: its true {what} is {value!r}, not a number") from None
