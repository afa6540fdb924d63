"""Hard inputs for interval procedures."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from harness.conformance.check import Failure, NotApplicable, expect
from harness.conformance.data import CapReached, Data
from harness.conformance.interval_subject import Subject, show
from harness.conformance.shared import (
    MOVES,
    SHORT_LENGTHS,
    grows_linearly,
    has_setting,
    reading_everything,
    with_n,
)
from procedures import DegenerateData, InsufficientData, Interval, ProcedureError, Quantile, Source
from procedures.sources import DEFAULT_RUN_LENGTH

_ALREADY_LONG = 200_000
_NO_SPREAD = "raise procedures.DegenerateData when the data have no spread"


def expect_sound(subject: Subject, interval: Interval) -> str:
    """One interval may miss by chance, but not by several times its length."""
    near = abs(interval.estimate - subject.truth) <= 6 * interval.half_length
    seen = f"{show(interval)} for a true value of {subject.truth:.12g}"
    expect(interval.half_length > 0 and near, seen)
    return seen


def _outcome(subject: Subject, case: str) -> Interval | ProcedureError:
    try:
        return subject.run()[0]
    except CapReached as error:
        raise Failure(f"did not stop on {case}: it {error}; {_NO_SPREAD}") from None
    except ProcedureError as error:
        return error


def constant_series(subject: Subject) -> str:
    # Sums of 0.1 are rounded, which looks like variance to a careless formula.
    for value in (0.0, 0.1):
        constant = replace(
            subject.regenerating_at(value), data=Data(lambda z, t: z).moved(0, value)
        )
        outcome = _outcome(constant, f"the constant {value}")
        if not isinstance(outcome, Interval):
            expect(isinstance(outcome, DegenerateData), f"said '{outcome}'; {_NO_SPREAD}")
            continue
        # These two are valid with no variance: order statistics, and bounds on a probability.
        exact = subject.is_quantile and outcome.low == outcome.high == value
        bound = subject.is_probability and 0 <= outcome.low < outcome.high <= 1
        expect(exact or bound, f"the constant {value} gave {show(outcome)}; {_NO_SPREAD}")
    return show(outcome) if isinstance(outcome, Interval) else "degenerate"


def constant_tail(subject: Subject) -> str:
    value = subject.truth + 0.1 if subject.state is None else subject.state
    stuck = replace(subject, data=subject.data.constant_from(50, value))
    outcome = _outcome(stuck, "a series that is constant after 50 values")
    if not isinstance(outcome, Interval):
        return str(outcome)
    real = outcome.half_length > 1e-12 or (subject.is_quantile and outcome.half_length == 0)
    expect(real, f"gave {show(outcome)}; {_NO_SPREAD}")
    return show(outcome)


def tied_values(subject: Subject) -> str:
    base = subject.state or 0.0
    series = {
        "0/1 data": Data(lambda z, t: base + (z > 0.25)),
        "a few whole numbers": Data(lambda z, t: base + np.round(np.abs(z))),
    }
    if subject.is_quantile:
        series["a quantile on an atom"] = subject.data.then(
            lambda x, t: np.where(abs(x - subject.truth) < 0.3, subject.truth, x)
        )
    for name, data in series.items():
        outcome = _outcome(replace(subject, data=data), name)
        if not isinstance(outcome, Interval):
            named = any(word in str(outcome).lower() for word in ("ties", "tied"))
            expect(named, f"on {name}, '{outcome}' does not name ties as the cause")
    return f"ended on {', '.join(series)}"


def scale(subject: Subject) -> str:
    return _follows(subject, "scale", tolerance=1e-6)


def shift(subject: Subject) -> str:
    if subject.request.precision is not None and not subject.is_probability:
        # A relative goal moves with the data, so only the half-length asked for can be kept.
        goal = subject.request.half_length_goal(subject.truth)
        moved = subject.moved(1.0, 1e9).aiming_at(goal)[0]
        return expect_sound(moved, moved.run()[0])
    # Adding 1e9 rounds the data themselves, at about 1e-7.
    return _follows(subject, "shift", tolerance=0.01)


def _follows(subject: Subject, kind: str, tolerance: float) -> str:
    usual, _ = subject.usual
    for factor, offset in MOVES[kind]:
        moved, _ = subject.moved(factor, offset).run()
        back = np.array([moved.estimate, moved.low, moved.high])
        if not subject.is_probability:
            back = (back - offset) / factor
        error = np.abs(back - [usual.estimate, usual.low, usual.high]).max()
        expect(
            error <= tolerance * usual.half_length,
            f"x gave {show(usual)}, but {factor:g} x + {offset:g} gave {show(moved)}",
        )
    return f"the interval follows the data's {kind}"


def negative_correlation(subject: Subject) -> str:
    alternating = subject.negatively_correlated()
    return expect_sound(alternating, alternating.run()[0])


def short_series(subject: Subject) -> str:
    subject = replace(subject, procedure=reading_everything(subject.procedure))
    for length in SHORT_LENGTHS:
        try:
            interval, _ = subject.run(length=length)
        except InsufficientData as short:
            expect(short.needed > length, f"given {length} observations, it said it {short}")
        except DegenerateData as error:
            has_ties = subject.state is not None or subject.is_probability
            expect(has_ties and length > 1, f"given {length} distinct values, it said '{error}'")
        else:
            expect(interval.half_length > 0, f"{length} observations gave {show(interval)}")
    return "gives an interval, or says how many observations it needs"


def extreme_quantile(subject: Subject) -> str:
    length, p = 2000, 0.999999
    extreme = replace(subject, procedure=reading_everything(subject.procedure))
    extreme = extreme.asking(target=Quantile(p))
    if not subject.is_quantile or extreme.is_refused:
        raise NotApplicable
    try:
        interval, _ = extreme.run(length=length)
    except InsufficientData as short:
        expect(short.needed > length, f"given {length} observations, it said it {short}")
        return str(short)
    expect(interval.warnings, f"p={p} from {length} observations gave {show(interval)}, unwarned")
    return interval.warnings[0]


def whole_rank(subject: Subject) -> str:
    """Where n x p is whole but its float is just above, p and a hair less share a rank."""
    interval, sample_size = subject.usual
    n = sample_size - (interval.warmup or 0)
    traps = (k / n for k in range(n // 2, n * 9 // 10) if n * (k / n) > k)
    p = next(traps, None) if subject.is_quantile else None
    if p is None:
        raise NotApplicable
    at, below = (subject.asking(target=Quantile(level)) for level in (p, p - 1e-12))
    if at.is_refused:
        raise NotApplicable
    difference = at.run()[0].estimate - below.run()[0].estimate
    expect(
        abs(difference) <= 1e-6 * interval.half_length,
        f"{n} x {p} is whole, but its rank was rounded up because the float is {n * p!r}",
    )
    return f"{n} x {p} has rank {round(n * p)}"


def long_series(subject: Subject) -> str:
    def with_more_precision(factor: int) -> Callable[[Source], object]:
        goal = 2 * subject.tight_goal / math.sqrt(factor)
        return subject.aiming_at(goal)[0].answer

    def with_larger_n(factor: int) -> Callable[[Source], object]:
        n = getattr(subject.procedure, "n", None) or DEFAULT_RUN_LENGTH
        if subject.usual[1] > _ALREADY_LONG:
            n = math.ceil(n / 10)
        return replace(subject, procedure=with_n(subject.procedure, factor * n)).answer

    if subject.is_sequential:
        return grows_linearly(subject.data, with_more_precision)
    if has_setting(subject.procedure, "n"):
        return grows_linearly(subject.data, with_larger_n)
    raise NotApplicable
