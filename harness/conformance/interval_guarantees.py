"""What an interval procedure promises on easy data: confidence, precision and coverage."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from harness.conformance.check import Failure, expect, most_misses, only_if
from harness.conformance.interval_subject import IntervalSubject
from harness.conformance.subject import show
from procedures import Interval, Mean, ProcedureError, Quantile
from procedures.numerics.intervals import t_critical

_JOINT_RUNS = 100
_ROUNDING = 1 + 1e-9


def confidence(subject: IntervalSubject) -> str:
    """More confidence costs a longer interval or more data."""
    only_if(not any(subject.asking(confidence=level).refusal for level in (0.90, 0.99)))
    if subject.request.has_precision:
        subject = subject.aiming_at(subject.tight_goal)[0]
    levels = (subject.asking(confidence=0.90), subject.asking(confidence=0.99))
    low, high = ([level.run_counted(seed) for seed in range(3)] for level in levels)
    cost = [sum(i.half_length * math.sqrt(n) for i, n in runs) for runs in (low, high)]
    seen = f"half-length x sqrt(n) is {cost[1] / cost[0]:.2f} times as large at 99% as at 90%"
    expect(cost[1] > 1.1 * cost[0], seen)
    (narrow, narrow_size), (wide, wide_size) = low[0], high[0]
    freedom = narrow.degrees_of_freedom
    if freedom is not None and narrow_size == wide_size:
        ratio = t_critical(0.99, freedom) / t_critical(0.90, freedom)
        expect(
            math.isclose(wide.half_length / narrow.half_length, ratio, rel_tol=1e-6),
            f"{seen}, but a two-sided t on {freedom:g} degrees of freedom gives {ratio:.2f}",
        )
    return seen


def absolute_precision(subject: IntervalSubject) -> str:
    return _meets_goal(subject, relative=False)


def relative_precision(subject: IntervalSubject) -> str:
    return _meets_goal(subject, relative=True)


def _asking_for(subject: IntervalSubject, goal: float, relative: bool) -> IntervalSubject:
    only_if(subject.is_sequential)
    ways = [w for w in subject.aiming_at(goal) if (w.request.precision is not None) == relative]
    only_if(ways)
    return ways[0]


def _meets_goal(subject: IntervalSubject, relative: bool) -> str:
    tight = _asking_for(subject, subject.tight_goal, relative)
    interval, sample_size = tight.run_counted()
    goal = tight.request.half_length_goal(interval.estimate)
    seen = f"half-length {interval.half_length:.4g} for a goal of {goal:.4g}, n={sample_size:,}"
    expect(interval.half_length <= goal * _ROUNDING, seen)
    tight.expect_sound(interval)
    return seen


def answer_near_zero(subject: IntervalSubject) -> str:
    """Relative precision is out of reach, so it must run into the cap or say that it gave up."""
    only_if(not subject.is_probability)
    centred = _asking_for(subject, abs(subject.truth) / 100, relative=True).moved(1, -subject.truth)
    try:
        interval = centred.read(centred.meter(cap=4 * subject.usual[1] + 10_000))
    except ProcedureError as error:
        return str(error)
    if interval.warnings:
        return interval.warnings[-1]
    raise Failure(f"claimed 1% precision for a true value of 0, with {show(interval)}")


def coverage(subject: IntervalSubject) -> str:
    """At 90%, where a shortfall shows sooner than at 95%. Errors count as misses."""
    if not subject.asking(confidence=0.90).refusal:
        subject = subject.asking(confidence=0.90)
    level, runs = subject.request.confidence, subject.replications
    below = above = failed = 0
    for seed in range(runs):
        try:
            interval = subject.run(seed)
        except ProcedureError:
            failed += 1
        else:
            below += interval.high < subject.truth
            above += interval.low > subject.truth
    missed = below + above + failed
    seen = (
        f"{1 - missed / runs:.1%} of {runs} intervals covered at nominal {level:.0%} "
        f"({below} too low, {above} too high, {failed} failed)"
    )
    expect(missed <= most_misses(runs, 1 - level), seen)
    expect(max(below, above) <= most_misses(runs, (1 - level) / 2), f"one-sided misses: {seen}")
    return seen


def jointly(subject: IntervalSubject) -> str:
    """A family's intervals come in the requests' order, and cover together at 90%."""
    only_if(getattr(subject.procedure, "jointly", None) and subject.state is None)
    if not subject.asking(confidence=0.90).refusal:
        subject = subject.asking(confidence=0.90)
    family = [member for member in _family(subject) if not member.refusal] or [subject]
    level, runs, missed = subject.request.confidence, min(subject.replications, _JOINT_RUNS), 0
    for source in (subject.meter(seed).source() for seed in range(runs)):
        try:
            intervals = list(subject.procedure.jointly(source, [each.request for each in family]))
        except ProcedureError:
            missed += 1
            continue
        expect(
            len(intervals) == len(family) and all(isinstance(x, Interval) for x in intervals),
            f"returned {intervals!r:.80}, not an Interval for each of {len(family)} requests",
        )
        pairs = zip(family, intervals, strict=True)
        missed += not all(found.low <= each.truth <= found.high for each, found in pairs)
    seen = (
        f"all {len(family)} intervals covered in {1 - missed / runs:.1%} of {runs} runs at a joint "
        f"{level:.0%}"
    )
    expect(missed <= most_misses(runs, 1 - level), seen)
    return seen


def _family(subject: IntervalSubject) -> Iterator[IntervalSubject]:
    """Targets far apart, whose intervals would seldom all cover if each had the family's level."""
    centre = float(subject.data.shape(np.zeros(1), np.zeros(1))[0])
    for p in (0.9, 0.1, 0.7, 0.3):
        yield replace(subject, truth=centre + float(ndtri(p))).asking(target=Quantile(p))
    yield replace(subject, truth=centre).asking(target=Mean())
