"""What `harness.analyze` and `harness.estimate` return."""

import json
import math
from collections.abc import Sequence
from copy import copy
from dataclasses import fields, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

from harness.analysis import display, wording
from harness.analysis.outcome import Outcome
from harness.analysis.records import as_record
from procedures import Interval
from procedures.interface import Target
from procedures.steady import Check

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from procedures.multivariate import Distribution, JointRegion

_FIELDS = [field.name for field in fields(Interval)]
_LEADING_COLUMNS = ["group", "minus", "column", "target", "p", "threshold"]


class Estimate(Interval):
    """An `Interval` that knows how it was made. If there is an `error`, its numbers are NaN.

    The attributes below are not dataclass fields, so it compares, copies and is stored by a study
    exactly as an `Interval` is.
    """

    target: Target
    confidence: float
    procedure: str
    sample_size: int | None
    effective_size: float | None
    checks: tuple[Check, ...]
    precision_met: bool | None
    needed: int | None
    column: str | int | None
    group: str | None
    minus: str | None
    could_be_best: bool | None
    region: "JointRegion | None"
    distribution: "Distribution | None"
    error: str | None

    _outcome: Outcome | None = None

    @classmethod
    def _of(cls, outcome: Outcome) -> "Estimate":
        interval = outcome.interval or Interval(math.nan, math.nan, math.nan)
        estimate = cls(**{name: getattr(interval, name) for name in _FIELDS})
        vars(estimate).update(warnings=outcome.all_warnings, _outcome=outcome)
        return estimate

    def __getattr__(self, name: str) -> Any:
        if (outcome := self._outcome) is not None and not name.startswith("_"):
            # The last holder has any fields that the procedure's own kind of interval adds.
            holders = (outcome, outcome.request, outcome.series)
            for holder in holders if name in Estimate.__annotations__ else (outcome.interval,):
                if hasattr(holder, name):
                    return getattr(holder, name)
        raise AttributeError(f"'Estimate' object has no attribute {name!r}")

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *Estimate.__annotations__})

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Interval):
            return NotImplemented
        return all(getattr(self, name) == getattr(other, name) for name in _FIELDS)

    __hash__ = Interval.__hash__

    def __getstate__(self) -> dict[str, Any]:
        """A copy leaves the data behind, so it is small, and cannot be plotted."""
        if self._outcome is None:
            return vars(self)
        series = copy(self._outcome.series)
        series.release()
        return vars(self) | {"_outcome": replace(self._outcome, series=series)}

    def __repr__(self) -> str:
        if (outcome := self._outcome) is None:
            return super().__repr__()
        if outcome.interval is None:
            return f"no interval for the {wording.full_name(outcome)}: {outcome.error}"
        named = outcome.series.column is not None or outcome.series.group
        name = wording.full_name(outcome) if named else wording.target_name(outcome)
        estimate, low, high = wording.figures(self)
        return (
            f"{name}: {estimate}, {wording.percent(self.confidence)} interval {low} to {high} "
            f"({self.procedure}, {self.sample_size:,} observations)"
        ) + "".join(f"\n  Warning: {warning}." for warning in self.warnings)

    def _repr_html_(self) -> str | None:
        return self._alone()._repr_html_() if self._outcome else None

    def plot(self, path: str | PathLike[str] | None = None) -> "Figure":
        """The figure that explains the verdict; see `Analysis.plot`."""
        return self._alone().plot(path)

    def _alone(self) -> "Analysis":
        return Analysis([self._outcome], self.group and "group") if self._outcome else Analysis([])


class Analysis(Sequence[Estimate]):
    """The table of results: a sequence of `Estimate`s, in the order in which it prints them."""

    def __init__(
        self, outcomes: Sequence[Outcome], by: str | None = None, notes: Sequence[str] = ()
    ) -> None:
        self._outcomes, self._by, self._notes = list(outcomes), by, list(notes)
        self._estimates = [Estimate._of(outcome) for outcome in outcomes]

    @overload
    def __getitem__(self, index: int) -> Estimate: ...
    @overload
    def __getitem__(self, index: slice) -> list[Estimate]: ...
    def __getitem__(self, index: int | slice) -> Estimate | list[Estimate]:
        return self._estimates[index]

    def __len__(self) -> int:
        return len(self._estimates)

    def __reduce__(self) -> tuple[Any, ...]:
        outcomes = [estimate.__getstate__()["_outcome"] for estimate in self]
        return Analysis, (outcomes, self._by, self._notes)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Every result's warnings, each once."""
        return tuple(dict.fromkeys(text for estimate in self for text in estimate.warnings))

    @property
    def errors(self) -> tuple[str, ...]:
        """A sentence for each result that has no interval."""
        return tuple(repr(estimate) for estimate in self if estimate.error)

    def __repr__(self) -> str:
        return display.as_text(display.blocks(self._outcomes, self._by, self._notes))

    def _repr_html_(self) -> str:
        return display.as_html(display.blocks(self._outcomes, self._by, self._notes, table=True))

    def to_json(self) -> str:
        """As `analyze --json`: one object for one result, and a list for several."""
        records = [as_record(outcome) for outcome in self._outcomes]
        return json.dumps(records if len(records) > 1 else records[0], indent=2, allow_nan=False)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each result, with the JSON's fields as columns."""
        import pandas as pd

        frame = pd.DataFrame([as_record(outcome) for outcome in self._outcomes])
        return frame[[*_LEADING_COLUMNS, *frame.columns.drop(_LEADING_COLUMNS)]]

    def plot(self, path: str | PathLike[str] | None = None) -> "Figure":
        """A matplotlib figure. A `path` also saves it, or with .html a page with the results."""
        from harness.analysis.plots import draw, save

        if path is None:
            return draw(self._outcomes, self._by)
        return save(Path(path), self._outcomes, self._by, self._repr_html_())
