"""Procedures on independent runs."""

from math import exp, log

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from procedures import (
    Exceedance,
    InsufficientData,
    ProcedureError,
    Quantile,
    Recorded,
    Request,
    SettingError,
)
from procedures.mean import (
    ChowRobbins,
    FishmanProportion,
    LawKelton,
    ReplicationDeletion,
    ReplicationsT,
)
from procedures.quantile import ReplicationQuantile
from processes.ar1 import AR1
from processes.iid import IID
from tests.support import Simulated

RUNS = 1500
COUNTS = np.arange(1, RUNS + 1)
T = stats.t.ppf(0.975, np.maximum(COUNTS - 1, 1))


def test_t_interval_by_hand():
    result = ReplicationsT()(Recorded([1, 2, 3, 4, 5]), Request())
    assert (result.estimate, result.half_length) == pytest.approx((3, 2.776445 * 0.5**0.5))


def test_replication_deletion_by_hand():
    runs = Recorded([90, 0, 2], [90, 1, 3, 1000], [90, 2, 4])
    result = ReplicationDeletion(warmup=1)(runs, Request())
    assert (result.estimate, result.half_length) == pytest.approx((2, 4.302653 / 3**0.5))
    assert (result.warmup, result.batch_count, runs.sample_size) == (1, 3, 9)


def test_a_warmup_rule_sees_the_average_of_the_runs():
    source = Simulated(AR1(phi=0.9), 1)
    result = ReplicationDeletion(runs=5, n=1000, warmup="mser")(source, Request())
    runs = np.array([source.replication(i).first(1000) for i in range(5)])
    averaged = ReplicationsT(warmup="mser")(Recorded(runs.mean(axis=0)), Request())
    assert result.warmup == averaged.warmup > 0
    assert result.estimate == pytest.approx(runs[:, result.warmup :].mean())
    assert source.sample_size == 5000


def test_one_recorded_run_is_not_enough():
    with pytest.raises(ProcedureError, match=r"2 .*runs"):
        ReplicationDeletion()(Recorded([1, 2, 3]), Request())


@given(st.integers(0, 10**6), st.floats(0.06, 0.9), st.floats(-2, 2), st.booleans())
def test_skipping_ahead_stops_where_a_check_after_every_run_would(seed, goal, shift, relative):
    x = shift + np.random.default_rng(seed).standard_t(2.5, RUNS)
    means = x.cumsum() / COUNTS
    squares = np.maximum((x * x).cumsum() - COUNTS * means**2, 0)
    half_lengths = T * np.sqrt(squares / np.maximum(COUNTS - 1, 1) / COUNTS)
    if relative:
        procedure, request = LawKelton(), Request(precision=goal)
        stops = (half_lengths <= goal / (1 + goal) * abs(means)) & (COUNTS >= 10)
    else:
        procedure, request = ChowRobbins(), Request(absolute_precision=goal)
        stops = (half_lengths <= goal) & (COUNTS >= 5)
    source = Recorded(x)
    if not stops.any():
        with pytest.raises(ProcedureError, match="precision"):
            procedure(source, request)
        return
    result, last = procedure(source, request), stops.argmax()
    assert source.sample_size == last + 1
    assert (result.estimate, result.half_length) == pytest.approx((means[last], half_lengths[last]))


def test_equal_first_outputs_do_not_stop_the_rule():
    source = Recorded([0] * 20 + [1] + [0] * 20)
    result = ChowRobbins()(source, Request(absolute_precision=0.2))
    assert (source.sample_size, result.estimate) == (21, pytest.approx(1 / 21))


def test_a_mean_of_zero_ends_at_max_runs():
    with pytest.raises(ProcedureError, match=r"max_runs.*absolute precision"):
        LawKelton(max_runs=20_000)(Simulated(IID(), 1), Request(precision=0.01))


@pytest.mark.parametrize(
    ("procedure", "wrong"),
    [(ChowRobbins(), Request(precision=0.1)), (LawKelton(), Request(absolute_precision=0.1))],
)
def test_each_rule_insists_on_its_kind_of_precision(procedure, wrong):
    for request in (wrong, Request()):
        with pytest.raises(SettingError, match="precision"):
            procedure.check(request)


def proportion(successes, n, confidence=0.95):
    outcomes = Recorded(np.arange(n) < successes)
    return FishmanProportion()(outcomes, Request(Exceedance(0.5), confidence))


def test_proportion_check_values():
    result = proportion(30, 100)
    assert (result.low, result.high) == pytest.approx((0.187213, 0.432019), abs=1e-6)
    none, every, bound = proportion(0, 50), proportion(50, 50), exp(-log(40) / 50)
    assert (none.low, none.high, every.low, every.high) == pytest.approx((0, 1 - bound, bound, 1))


@pytest.mark.parametrize("confidence", [0.9, 0.999999])
@pytest.mark.parametrize("n", [1, 7, 60])
def test_exact_coverage_of_a_proportion_is_never_below_nominal(n, confidence):
    intervals = [proportion(k, n, confidence) for k in range(n + 1)]
    p = np.linspace(0.001, 0.999, 999)
    coverage = sum(
        stats.binom.pmf(k, n, p) * ((i.low <= p) & (p <= i.high)) for k, i in enumerate(intervals)
    )
    assert coverage.min() >= confidence


def test_whole_runs_of_unequal_length_count_equally():
    source = Recorded([9, 1, 3], [9, 2, 4, 6, 8], [9, 7, 9, 11])
    mean = ReplicationDeletion(warmup=1, whole_runs=True)(source, Request())
    assert mean.estimate == pytest.approx((2 + 5 + 9) / 3)
    median = ReplicationQuantile(warmup=1, whole_runs=True)(source, Request(Quantile(0.5)))
    assert median.estimate == pytest.approx((1 + 4 + 9) / 3)
    with pytest.raises(InsufficientData, match=r"\b4\b"):
        ReplicationDeletion(warmup=3, whole_runs=True)(source, Request())
