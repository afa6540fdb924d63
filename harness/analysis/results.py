"""What `harness.analyze` and `harness.estimate` return."""

import json
import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from harness.analysis.estimate.answer import Answer
from harness.analysis.present import text
from harness.analysis.present.messages import worded
from procedures import Exceedance, Interval, Mean, Quantile
from procedures.interface import Target
from procedures.steady import Check

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from procedures.multivariate import Distribution, JointRegion

_FIELDS = [field.name for field in fields(Interval)]


@dataclass(frozen=True)
class Ratio:
    """The target of a result that divides one column's mean by another's."""

    numerator: str
    denominator: str


_KINDS = {Mean: "mean", Quantile: "quantile", Exceedance: "exceedance", Ratio: "ratio"}


class Estimate(Interval):
    """An `Interval` that knows how it was made. If there is an `error`, its numbers are NaN.

    The attributes below are not dataclass fields, so it compares, copies and is stored by a study
    exactly as an `Interval` is.
    """

    group: str | None
    minus: str | None
    column: str | int | None
    target: Target | Ratio
    confidence: float
    joint_confidence: float | None
    procedure: str
    sample_size: int | None
    values_read: int
    slice_width: float | None
    effective_size: float | None
    time_scale: float | None
    checks: tuple[Check, ...]
    notes: tuple[str, ...]
    precision_met: bool | None
    needed: int | None
    could_be_best: bool | None
    region: "JointRegion | None"
    distribution: "Distribution | None"
    error: str | None

    _answer: Answer | None = None

    @classmethod
    def _of(cls, answer: Answer) -> "Estimate":
        interval = answer.interval or Interval(math.nan, math.nan, math.nan)
        estimate = cls(**{name: getattr(interval, name) for name in _FIELDS})
        vars(estimate).update(_attributes(answer), _answer=answer)
        # The procedure's own kind of interval may have more fields.
        vars(estimate).update(vars(interval) | vars(estimate))
        return estimate

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Interval):
            return NotImplemented
        return all(getattr(self, name) == getattr(other, name) for name in _FIELDS)

    __hash__ = Interval.__hash__

    def __repr__(self) -> str:
        return text.as_text([text.brief(self._answer)]) if self._answer else super().__repr__()

    def _repr_html_(self) -> str | None:
        return self._as_analysis()._repr_html_() if self._answer else None

    def plot(self, path: str | PathLike[str] | None = None) -> "Figure":
        """The figure that explains the verdict; see `Analysis.plot`."""
        return self._as_analysis().plot(path)

    def _as_analysis(self) -> "Analysis":
        return Analysis([self._answer], self.group and "group") if self._answer else Analysis([])


class Analysis(list[Estimate]):
    """The table of results: a list of `Estimate`s, in the order in which it prints them."""

    def __init__(
        self, answers: Sequence[Answer], by: str | None = None, notes: Sequence[str] = ()
    ) -> None:
        super().__init__(map(Estimate._of, answers))
        self._by, self._notes = by, list(notes)

    @property
    def _answers(self) -> list[Answer]:
        return [estimate._answer for estimate in self if estimate._answer]

    @property
    def warnings(self) -> tuple[str, ...]:
        """Every result's warnings, each once."""
        return tuple(dict.fromkeys(warning for estimate in self for warning in estimate.warnings))

    @property
    def errors(self) -> tuple[str, ...]:
        """A sentence for each result that has no interval."""
        return tuple(repr(estimate) for estimate in self if estimate.error)

    def __repr__(self) -> str:
        return text.as_text(text.blocks(self._answers, self._by, self._notes))

    def _repr_html_(self) -> str:
        return text.as_html(text.blocks(self._answers, self._by, self._notes, table=True))

    def to_json(self) -> str:
        """As `analyze --json`: one object for one result, and a list for several."""
        # JSON has no infinity, so the open end of a one-sided interval is null.
        records = [json.loads(_as_json(x), parse_constant=lambda _: None) for x in self._answers]
        return json.dumps(records if len(records) > 1 else records[0], indent=2)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each result, with the JSON's fields as columns."""
        import pandas as pd

        return pd.DataFrame([json.loads(_as_json(answer)) for answer in self._answers])

    def plot(self, path: str | PathLike[str] | None = None) -> "Figure":
        """A matplotlib figure of the evidence.

        Args:
            path: Where to save it as well. A name that ends in .html gets a page with the results.
        """
        from harness.analysis.present.plots import draw, save

        if path is None:
            return draw(self._answers, self._by)
        return save(Path(path), self._answers, self._by, self._repr_html_())


def _attributes(answer: Answer) -> dict[str, Any]:
    """What an `Estimate` has beyond an interval's numbers."""
    holders = answer, answer.request, answer.series
    found = {
        name: next(getattr(holder, name) for holder in holders if hasattr(holder, name))
        for name in Estimate.__annotations__
        if name != "_answer"
    }
    if answer.over:
        found["target"] = Ratio(answer.series.name, answer.over)
    return found | {"warnings": tuple(map(worded, answer.all_findings))}


def _as_json(answer: Answer) -> str:
    interval, found = answer.interval, _attributes(answer)
    record = {name: found[name] for name in ("group", "minus", "column", "target")}
    record |= {name: getattr(found["target"], name, None) for name in ("p", "threshold")}
    record |= {name: getattr(interval, name, None) for name in ("estimate", "low", "high")}
    record |= found | {
        "target": _KINDS[type(found["target"])],
        "warmup": interval and answer.warmup,
        "runs": len(answer.series.lengths),
        "variance_saved": interval and interval.extras.get("variance_saved"),
    }
    return json.dumps(record, default=lambda x: x.tolist() if hasattr(x, "tolist") else asdict(x))
