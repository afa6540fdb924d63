"""Applies a procedure to the series, and works out how much data a precision would take."""

import math
import traceback
from bisect import bisect_left
from dataclasses import dataclass, replace

from harness.analysis.method import Method
from harness.analysis.replications import Replications, each_run
from harness.analysis.series import Series
from harness.errors import UsageError
from harness.studies.interval import run_procedure
from procedures import (
    InsufficientData,
    Interval,
    ProcedureError,
    Recorded,
    Request,
    SettingError,
)
from procedures.numerics.intervals import t_critical

_MOST_NEEDED = 10**15
_SHORT_FILE = (
    "; if each row is the result of an independent run, give --procedure replications_t. "
    "For one short run, --procedure nbm gives an interval without testing its assumptions"
)
_NEAR_ZERO = (
    "the interval includes 0, so a relative precision may never be met; "
    "consider --absolute-precision"
)


@dataclass(frozen=True)
class Outcome:
    """An interval, or the `error` that prevented one.

    `needed` is the observations in all that a failed step asks for, or that the precision would
    roughly take; with replications, `runs_needed` says the same in runs.
    """

    request: Request
    interval: Interval | None = None
    sample_size: int | None = None
    warnings: tuple[str, ...] = ()
    needed: int | None = None
    runs_needed: int | None = None
    error: str | None = None

    @property
    def precision_met(self) -> bool | None:
        if not self.request.has_precision:
            return None
        return self.interval is not None and _shortfall(self.interval, self.request) <= 1


def analyse(method: Method, series: Series, request: Request) -> Outcome:
    try:
        interval, used = _apply(method, series, request)
    except InsufficientData as short:
        return _ran_out(method, series, request, short)
    except ProcedureError as error:
        return Outcome(request, error=f"{method.name}: {error}")
    except SettingError as error:
        raise UsageError(f"{method.name}: {error}") from None
    except Exception as error:  # a user's procedure, or another package, may raise anything
        frame = traceback.extract_tb(error.__traceback__)[-1]
        raised = f"{type(error).__name__} at {frame.filename}:{frame.lineno}"
        return Outcome(request, error=f"{method.name} raised {raised}: {str(error).strip()}")
    outcome = Outcome(request, interval, used, tuple(interval.warnings))
    return outcome if outcome.precision_met is not False else _with_projection(outcome, series)


def _apply(method: Method, series: Series, request: Request) -> tuple[Interval, int]:
    procedure = method.procedure
    if isinstance(procedure, Replications):
        interval, used = procedure(series.runs, series.labels, request), sum(map(len, series.runs))
    elif series.replication and not method.takes_runs:
        interval, used = each_run(procedure, series.runs, series.labels, request)
    else:
        source = Recorded(*series.runs)
        interval, used = run_procedure(procedure, source, request), source.sample_size
    if series.replication and used < sum(map(len, series.runs)) and method.takes_runs:
        note = (
            "this procedure cuts the runs to one length; the default, with no --procedure, does not"
        )
        interval = replace(interval, warnings=(*interval.warnings, note))
    if interval.low == interval.high:
        note = "the interval has no width, because the values are constant or tied"
        interval = replace(interval, warnings=(*interval.warnings, note))
    return interval, used


def _ran_out(method: Method, series: Series, request: Request, short: InsufficientData) -> Outcome:
    """The next step's need is only a lower bound, so add what the precision would take."""
    message = f"{method.name} {short}"
    if method.name == "n_skart":
        message += _SHORT_FILE
    if request.has_precision and not series.replication:
        plain = replace(request, precision=None, absolute_precision=None)
        try:
            interval, used = _apply(method, series, plain)
        except (ProcedureError, SettingError):
            pass
        else:
            projected = _with_projection(Outcome(request, interval, used), series).needed
            if projected and projected > short.needed:
                message += f"; the precision would take about {projected:,}"
                return Outcome(request, needed=projected, error=message)
    return Outcome(request, needed=int(short.needed), error=message)


def _shortfall(interval: Interval, request: Request) -> float:
    goal = request.half_length_goal(interval.estimate)
    if interval.half_length == 0:
        return 0.0
    return interval.half_length / goal if goal else math.inf


def _with_projection(outcome: Outcome, series: Series) -> Outcome:
    """The half-length falls as one over the root of the data that follows the warm-up."""
    interval, request, used = outcome.interval, outcome.request, outcome.sample_size
    assert interval is not None and used is not None
    if request.precision and interval.low <= 0 <= interval.high:
        outcome = replace(outcome, warnings=(*outcome.warnings, _NEAR_ZERO))
    shortfall = _shortfall(interval, request)
    if shortfall * shortfall * used > _MOST_NEEDED:
        return outcome
    if series.replication:
        runs = _runs_needed(len(series.runs), shortfall, request.confidence)
        return replace(outcome, runs_needed=runs, needed=_round_up(used * runs / len(series.runs)))
    warmup = interval.warmup or 0
    return replace(outcome, needed=_round_up(warmup + (used - warmup) * shortfall**2))


def _runs_needed(runs: int, shortfall: float, confidence: float) -> int:
    """The fewest runs whose t interval would be short enough, if their spread stayed the same."""

    def width(count: int) -> float:
        return t_critical(confidence, count - 1) / math.sqrt(count)

    counts = range(runs + 1, math.ceil(runs * shortfall**2) + 2)
    return counts[bisect_left(counts, True, key=lambda n: width(n) * shortfall <= width(runs))]


def _round_up(count: float) -> int:
    """To two significant figures, which is all that such a projection is worth."""
    step = 10 ** max(0, len(str(int(count))) - 2)
    return math.ceil(count / step) * step
