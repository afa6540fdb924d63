import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from procedures import DegenerateData, InsufficientData, ProcedureError, Recorded, Request
from procedures.mean.growing_run import GrowingRun
from procedures.stopping import rounds, shortfall

SERIES = np.random.default_rng(1).normal(size=5000)
LAYOUT = st.tuples(st.integers(1, 12), st.integers(1, 300), st.integers(0, 500))


@given(st.lists(LAYOUT, min_size=1, max_size=5))
def test_means_equal_direct_means_in_any_order_of_requests(layouts):
    source = Recorded(SERIES)
    run = GrowingRun(source)
    for count, size, start in layouts:
        direct = SERIES[start : start + count * size].reshape(count, size).mean(axis=1)
        np.testing.assert_allclose(run.means(count, size, start) + run.origin, direct, atol=1e-13)
    assert source.sample_size == max(start + count * size for count, size, start in layouts)


def test_a_huge_first_value_leaves_later_batches_exact():
    run = GrowingRun(Recorded(np.r_[1e300, SERIES]))
    direct = SERIES.reshape(10, 500).mean(axis=1)
    np.testing.assert_allclose(run.means(10, 500, 1) + run.origin, direct, atol=1e-13)


def test_rounding_is_not_mistaken_for_spread():
    run = GrowingRun(Recorded(np.r_[0.7, np.full(5000, 0.1)]))
    run.first(1)
    assert not run.has_spread(run.means(20, 211, 1))


def test_running_out_is_blamed_on_ties_only_while_they_last():
    run = GrowingRun(Recorded(np.r_[np.zeros(100), SERIES]))
    assert not run.has_spread(run.means(10, 10))
    with pytest.raises(DegenerateData):
        run.first(10_000)
    assert run.has_spread(run.means(10, 20))
    with pytest.raises(InsufficientData):
        run.first(10_000)


def test_shortfall_is_the_squared_ratio_and_stays_finite():
    assert shortfall(3.0, -10.0, Request(precision=0.1)) == pytest.approx(9)
    assert shortfall(3.0, 10.0, Request()) == 0
    assert 1e6 < shortfall(1e200, 0.0, Request(precision=0.1)) < np.inf


def test_a_loop_that_never_ends_is_an_error():
    with pytest.raises(ProcedureError, match="settle"):
        list(rounds("settle"))
