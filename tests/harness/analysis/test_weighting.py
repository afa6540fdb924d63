import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.analysis.select.weighting import StepPath


@given(
    events=st.lists(st.tuples(st.integers(0, 5), st.integers(-9, 9)), min_size=1, max_size=20),
    count=st.integers(1, 12),
)
def test_against_a_path_written_out_tick_by_tick(events, count):
    holds, states = np.array([*events, (1, 0)]).T
    path = StepPath(7.0 + np.concatenate([[0], np.cumsum(holds)]), np.append(states, 99.0))
    ticks = np.repeat(states, holds * count)
    assert path.slice_means(count) == pytest.approx(ticks.reshape(count, -1).mean(axis=1), abs=1e-9)
    assert path.snapshots(holds.sum()).tolist() == np.repeat(states, holds).tolist()


@given(
    events=st.lists(st.tuples(st.integers(1, 5), st.integers(-9, 9)), min_size=2, max_size=9),
    count=st.integers(1, 7),
)
def test_the_other_interpolations_tick_by_tick(events, count):
    gaps, states = np.array(events, float).T
    times = gaps.cumsum()
    ticks = times[0] + (np.arange(np.ptp(times) * count) + 0.5) / count
    for mode, expected in (
        ("linear", np.interp(ticks, times, states)),
        ("backward-sample-hold", states[np.searchsorted(times, ticks)]),
    ):
        path, means = StepPath(times, states, mode), expected.reshape(count, -1).mean(axis=1)
        assert path.slice_means(count) == pytest.approx(means, abs=1e-9)
        assert path.snapshots(len(ticks)) == pytest.approx(expected, abs=1e-9)


def test_a_constant_state_stays_exactly_constant():
    times = np.cumsum(np.random.default_rng(0).exponential(size=500))
    assert set(StepPath(times, np.full(500, 0.1)).slice_means(499)) == {0.1}
