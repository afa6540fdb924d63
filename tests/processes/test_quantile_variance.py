"""The variance parameter of a quantile, against independent calculations and simulation."""

import math

import numpy as np
import pytest
from scipy import stats

from processes import (
    AR1,
    ARMA,
    ARTOP,
    IID,
    MM1,
    LevelShift,
    LongMemory,
    MarkovChain,
    MM1Horizon,
    Multimodal,
    TimeScales,
    TwoScale,
)
from tests.support import Simulated


@pytest.mark.parametrize(
    ("process", "p"),
    [
        (IID(distribution="gamma", shapes=[2.5], scale=3), 0.9),
        (LevelShift(noise_sd=3), 0.2),
        (AR1(phi=-0.8, noise_sd=2), 0.9),
        (ARMA(ar=[1.2, -0.6], ma=[0.4], noise_sd=2), 0.3),
        (ARTOP(phi=0.6, minimum=2), 0.7),
        (TwoScale(phi=0.8, slow_sd=1.5, noise_sd=2), 0.7),
        (TimeScales(fast_time=0.7, slow_time=4, slow_share=0.4), 0.7),
        (Multimodal(switch_probability=0.5), 0.6),
        (MarkovChain(transitions=[[0.9, 0.1], [0.3, 0.7]], rewards=[0, 2], noise_sd=0.8), 0.7),
        (MM1(arrival_rate=0.6, service_rate=2), 0.9),
        (MM1Horizon(arrival_rate=3, service_rate=2, customers=4), 0.6),
    ],
    ids=repr,
)
def test_it_is_the_scaled_variance_of_simulated_quantiles(process, p):
    b, m = 1500, 800
    batches = Simulated(process, 1).first(10_000 + b * m)[10_000:].reshape(b, m)
    quantiles = np.quantile(batches, p, axis=1, method="inverted_cdf")
    squares = m * (quantiles - quantiles.mean()) ** 2
    expected = process.quantile_variance_parameter(p)
    assert squares.mean() == pytest.approx(expected, abs=4 * stats.sem(squares))


@pytest.mark.parametrize(("rate", "p"), [(0.8, 0.3), (0.8, 0.75), (0.8, 0.95), (0.4, 0.9)])
def test_mm1_solves_poissons_equation_for_lindleys_recursion(rate, p):
    queue = MM1(arrival_rate=rate)
    x = queue.quantile(p)

    def on_a_grid(cells_below):
        """The quantile is at the edge of a cell, so the error is of order step^2."""
        step = x / (cells_below - 0.5)
        delays = np.arange(0, x + 14 / (1 - rate), step)
        gaps = delays[:-1] + step / 2 - delays[:, None]
        cdf = stats.laplace_asymmetric.cdf(gaps, rate**-0.5, scale=rate**-0.5)
        moves = np.eye(len(delays)) - np.diff(cdf, prepend=0, append=1)
        chances = np.linalg.solve(moves.T + 1, np.ones(len(delays)))
        centred = (delays < x) - chances @ (delays < x)
        summed = np.linalg.solve(moves + chances, centred)
        return step**2, chances @ (centred * (2 * summed - centred))

    cells = math.ceil(x / 0.3)
    (coarse_step, coarse), (fine_step, fine) = on_a_grid(cells), on_a_grid(2 * cells)
    indicator = fine + (fine - coarse) * fine_step / (coarse_step - fine_step)
    density = (1 - rate) * (1 - p)
    assert queue.quantile_variance_parameter(p) == pytest.approx(indicator / density**2, rel=1e-3)


@pytest.mark.parametrize("phi", [0.0, 0.9, -0.9, 0.9995])
def test_a_gaussian_median_follows_sheppards_formula(phi):
    correlations = phi ** np.arange(1.0, 60_000)
    expected = (math.pi / 2 + 2 * np.arcsin(correlations).sum()) / (1 - phi**2)
    for process in (AR1(phi=phi), ARMA(ar=[phi], ma=[])):
        assert process.quantile_variance_parameter(0.5) == pytest.approx(expected, rel=1e-8)


def test_a_seasonal_series_is_summed_past_its_zero_correlations():
    seasonal = ARMA(ar=[0, 0, 0, 0.9], ma=[]).quantile_variance_parameter(0.95)
    assert seasonal == pytest.approx(201.39, abs=0.005)


@pytest.mark.parametrize(
    ("process", "p"),
    [
        (MM1(arrival_rate=0.8), 0.2),
        (MM1Horizon(customers=2), 0.3),
        (IID(distribution="poisson", shapes=[3]), 0.5),
        (IID(distribution="dweibull", shapes=[2]), 0.5),
        (TimeScales(distribution="poisson", shapes=[3]), 0.5),
        (MarkovChain(), 0.5),
        (LongMemory(), 0.5),
        (AR1(phi=1 - 1e-9), 0.5),
    ],
    ids=repr,
)
def test_none_is_stated_on_an_atom_or_in_a_gap_or_for_endless_correlation(process, p):
    with pytest.raises(AttributeError):
        process.quantile_variance_parameter(p)
