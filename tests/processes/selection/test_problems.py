import math

import numpy as np
import pytest

from processes.selection import AR1Systems, Inventory, MM1Systems, Monotone, Slippage
from tests.support import Simulated


def output(problem, n, seed=0, systems=None):
    common = problem.common_random_numbers
    members = enumerate(problem.members()[:systems])
    return np.array([Simulated(m, seed, (0 if common else i,)).first(n) for i, m in members])


def means(problem):
    return [member.mean for member in problem.members()]


def test_inventory_costs_are_the_published_ones():
    assert means(Inventory()) == pytest.approx(
        [114.176, 112.742, 130.55, 130.699, 147.382], abs=5e-4
    )


@pytest.mark.parametrize("problem", [Inventory(), Monotone(variances="increasing")])
def test_simulated_means_agree_with_the_exact_ones(problem):
    rows = output(problem, 10_000)
    assert (abs(rows.mean(axis=1) - means(problem)) < 4 * rows.std(axis=1) / 100).all()


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        (Slippage(systems=3, gap=2), [0, -2, -2]),
        (Monotone(systems=3, larger_is_better=False), [0, 1, 2]),
        (AR1Systems(systems=3, configuration="monotone"), [0, -1, -2]),
        (MM1Systems(systems=3), [4, 5, 5]),
        (MM1Systems(systems=3, gap=0.5, arrival_rate=0.5, configuration="monotone"), [1, 1.5, 2]),
    ],
)
def test_configurations(problem, expected):
    assert means(problem) == pytest.approx(expected)


@pytest.mark.parametrize("common", [False, True])
@pytest.mark.parametrize(
    ("pattern", "expected"),
    [("equal", [10, 10, 10]), ("increasing", [10, 25, 40]), ("decreasing", [40, 25, 10])],
)
def test_variances(pattern, expected, common):
    rows = output(Slippage(systems=3, variances=pattern, common_random_numbers=common), 20_000)
    assert rows.var(axis=1) == pytest.approx(expected, rel=4 * math.sqrt(2 / 20_000))


@pytest.mark.parametrize(("common", "correlation"), [(False, 0.5), (True, 0), (True, 0.7)])
def test_correlation_between_normal_systems(common, correlation):
    problem = Slippage(systems=3, common_random_numbers=common, correlation=correlation)
    between = np.corrcoef(output(problem, 10_000))[np.triu_indices(3, 1)]
    assert between == pytest.approx([common * correlation] * 3, abs=4 / 100)


def test_common_random_numbers_keep_the_ar1_law():
    n, phi = 40_000, 0.5
    first, second = output(AR1Systems(systems=2, phi=phi, common_random_numbers=True), n)
    error = math.sqrt((1 + phi**2) / (1 - phi**2) / n)
    assert np.corrcoef(second[1:], second[:-1])[0, 1] == pytest.approx(phi, abs=4 * error)
    assert second.var() == pytest.approx(1 / (1 - phi**2), rel=4 * math.sqrt(2) * error)
    assert np.corrcoef(first, second)[0, 1] == pytest.approx(0.5, abs=4 * error)


@pytest.mark.parametrize("kind", [Inventory, MM1Systems])
def test_common_random_numbers_stay_synchronized(kind):
    late = output(kind(common_random_numbers=True), 20_000, systems=2)[:, 10_000:]
    # Independent runs would give 0, with a standard error of 0.01 for these increments.
    assert np.corrcoef(np.diff(late))[0, 1] > 0.1


def test_ar1_systems_start_in_steady_state():
    starts = output(AR1Systems(systems=400, gap=0), 1)
    assert starts.var() == pytest.approx(1 / (1 - 0.98**2), rel=4 * math.sqrt(2 / 400))


def test_queues_start_in_steady_state():
    delays = output(MM1Systems(systems=400, gap=0), 1)
    assert delays.mean() == pytest.approx(4, abs=4 * math.sqrt(24 / 400))


@pytest.mark.parametrize(
    ("kind", "settings", "message"),
    [
        (Slippage, {"systems": 1}, "from 2 to"),
        (MM1Systems, {"systems": 2.5}, "whole number"),
        (Monotone, {"gap": -1}, "gap"),
        (Monotone, {"variances": "rising"}, "equal, increasing, decreasing"),
        (Slippage, {"correlation": 2}, "correlation"),
        (Inventory, {"common_random_numbers": "no"}, "true or false"),
        (AR1Systems, {"phi": 1}, "phi"),
        (MM1Systems, {"arrival_rate": 1}, "arrival_rate"),
    ],
)
def test_bad_settings(kind, settings, message):
    with pytest.raises(ValueError, match=message):
        kind(**settings)
