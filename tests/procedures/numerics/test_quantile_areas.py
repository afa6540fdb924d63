import math

import numpy as np
import pytest

from procedures.numerics.quantile_areas import (
    area_standard_error,
    combined_standard_error,
    sectioning_standard_error,
    signed_areas,
    significance_level,
)
from procedures.numerics.weights import WEIGHTS, area_weights
from processes import MM1
from tests.benchmarks import baseline
from tests.support import Simulated

EXAMPLE = np.array([[5, 1, 4, 2, 8, 7, 3, 6]])


@pytest.mark.parametrize(("p", "area", "quantile"), [(0.5, 1.990210416, 4), (0.9, 4.592793268, 8)])
def test_check_values(p, area, quantile):
    areas, quantiles = signed_areas(EXAMPLE, p)
    assert (areas[0], quantiles[0]) == pytest.approx((area, quantile), abs=1e-9)


@pytest.mark.parametrize(
    ("name", "weight"),
    [
        ("quadratic", lambda t: math.sqrt(840) * (3 * t**2 - 3 * t + 1 / 2)),
        ("cosine", lambda t: math.sqrt(8) * math.pi * math.cos(2 * math.pi * t)),
    ],
)
def test_other_weights_follow_equation_4(name, weight):
    medians = [5, 1, 4, 2, 4, 4, 4, 4]
    area = sum(weight(k / 8) * k / math.sqrt(8) * (4 - q) for k, q in enumerate(medians, 1)) / 8
    assert signed_areas(EXAMPLE, 0.5, name)[0][0] == pytest.approx(area)


@pytest.mark.parametrize(("name", "frequency"), [*((name, 1) for name in WEIGHTS), ("cosine", 3)])
def test_each_weight_gives_a_brownian_bridge_area_of_unit_variance(name, frequency):
    m = 500
    t = np.arange(1, m + 1) / m
    w = area_weights(name, m, frequency)
    covariance = np.minimum.outer(t, t) - np.outer(t, t)
    assert (np.outer(w, w) * covariance).mean() == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("p", [0.05, 0.5, 0.9, 0.99])
def test_the_benchmark_baseline_gives_the_same_areas(p):
    batches = Simulated(MM1(initial_customers=113), 1).first(4 * 65_536).reshape(4, -1)
    areas, quantiles = signed_areas(batches, p)
    expected_areas, expected_quantiles = baseline.signed_areas(batches, p)
    np.testing.assert_allclose(areas, expected_areas, rtol=1e-9)
    np.testing.assert_array_equal(quantiles, expected_quantiles)


@pytest.mark.parametrize("scale", [1, 1e200, 1e-200])
def test_standard_errors_by_hand(scale):
    areas, quantiles = scale * np.array([3.0, -4, 5]), scale * np.array([1.0, 2, 5])
    estimate, m, n = 2.0 * scale, 10, 30
    assert area_standard_error(areas, m) / scale == pytest.approx(math.sqrt(50 / 3 / n))
    assert sectioning_standard_error(quantiles, estimate) / scale == pytest.approx(
        math.sqrt(m * 10 / 2 / n)
    )
    assert combined_standard_error(areas, quantiles, estimate, m) / scale == pytest.approx(
        math.sqrt((50 + m * 10) / 5 / n)
    )


def test_the_level_schedule():
    levels = [significance_level(attempt) for attempt in (1, 2, 3, 4)]
    assert levels == pytest.approx([0.3, 0.2456, 0.1120, 0.0246], abs=5e-5)
