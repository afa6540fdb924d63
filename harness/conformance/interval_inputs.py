"""Hard inputs for interval procedures."""

import math
from dataclasses import replace

import numpy as np

from harness.conformance.check import expect, only_if
from harness.conformance.data import NORMAL, Data
from harness.conformance.interval_subject import IntervalSubject
from harness.conformance.subject import NO_SPREAD, show
from procedures import DegenerateData, InsufficientData, Interval, Quantile


def easy_data(subject: IntervalSubject) -> str:
    return subject.expect_sound(subject.usual[0])


def constant_series(subject: IntervalSubject) -> str:
    # Sums of 0.1 are rounded, which looks like variance to a careless formula.
    for value in (0.0, 0.1):
        constant = replace(subject.regenerating_at(value), data=NORMAL.moved(0, value))
        outcome = constant.outcome(f"the constant {value}")
        if not isinstance(outcome, Interval):
            expect(isinstance(outcome, DegenerateData), f"said '{outcome}'; {NO_SPREAD}")
            continue
        # These two are valid with no variance: order statistics, and bounds on a probability.
        exact = subject.is_quantile and outcome.low == outcome.high == value
        bound = subject.is_probability and 0 <= outcome.low < outcome.high <= 1
        expect(exact or bound, f"the constant {value} gave {show(outcome)}; {NO_SPREAD}")
    return show(outcome) if isinstance(outcome, Interval) else "degenerate"


def constant_tail(subject: IntervalSubject) -> str:
    value = subject.truth + 0.1 if subject.state is None else subject.state
    stuck = replace(subject, data=subject.data.constant_between(50, math.inf, value))
    outcome = stuck.outcome("a series that is constant after 50 values")
    if not isinstance(outcome, Interval):
        return str(outcome)
    real = outcome.half_length > 1e-12 or (subject.is_quantile and outcome.half_length == 0)
    expect(real, f"gave {show(outcome)}; {NO_SPREAD}")
    return show(outcome)


def tied_values(subject: IntervalSubject) -> str:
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
        outcome = replace(subject, data=data).outcome(name)
        if not isinstance(outcome, Interval):
            named = any(word in str(outcome).lower() for word in ("ties", "tied"))
            expect(named, f"on {name}, '{outcome}' does not name ties as the cause")
    return f"ended on {', '.join(series)}"


def negative_correlation(subject: IntervalSubject) -> str:
    alternating = subject.negatively_correlated()
    return alternating.expect_sound(alternating.run())


def extreme_quantile(subject: IntervalSubject) -> str:
    length, p = 2000, 0.999999
    extreme = subject.reading_everything().asking(target=Quantile(p))
    only_if(subject.is_quantile and not extreme.refusal)
    try:
        interval = extreme.run_short(length)
    except InsufficientData as short:
        expect(short.needed > length, f"given {length} observations, it said it {short}")
        return str(short)
    expect(interval.warnings, f"p={p} from {length} observations gave {show(interval)}, unwarned")
    return interval.warnings[0]


def whole_rank(subject: IntervalSubject) -> str:
    """Where n x p is whole but its float is just above, p and a hair less share a rank."""
    only_if(subject.is_quantile)
    interval, sample_size = subject.usual
    n = sample_size - (interval.warmup or 0)
    only_if(p := next((k / n for k in range(n // 2, n * 9 // 10) if n * (k / n) > k), 0))
    at, below = (subject.asking(target=Quantile(level)) for level in (p, p - 1e-12))
    only_if(not at.refusal)
    difference = at.run().estimate - below.run().estimate
    expect(
        abs(difference) <= 1e-6 * interval.half_length,
        f"{n} x {p} is whole, but its rank was rounded up because the float is {n * p!r}",
    )
    return f"{n} x {p} has rank {round(n * p)}"
