import math

import numpy as np
import pytest
from scipy import integrate, stats
from scipy.special import ndtr, ndtri

from procedures.selection.constants import kn_h_squared, rinott_constant, screening_t


@pytest.mark.parametrize(
    ("systems", "confidence", "h"),
    [(2, 0.95, 2.614), (5, 0.95, 3.693), (5, 0.975, 4.225), (10, 0.90, 3.746)],
)
def test_rinott_constant_for_a_first_stage_of_ten(systems, confidence, h):
    assert rinott_constant(systems, confidence, 9) == pytest.approx(h, abs=5e-4)


def test_screening_constants_of_the_inventory_example():
    assert screening_t(5, 0.025, 9) == pytest.approx(3.105, abs=5e-4)
    assert kn_h_squared(0.05 / 4, 9) / (2 * 9) == pytest.approx(0.63497, abs=5e-6)


@pytest.mark.parametrize("confidence", [0.75, 0.95, 0.9999])
def test_two_systems_on_one_degree_of_freedom_have_a_closed_form(confidence):
    # Z sqrt(1/X + 1/Y) is then the sum of two standard Cauchy variables.
    expected = 2 * math.tan(math.pi * (confidence - 0.5))
    assert rinott_constant(2, confidence, 1) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("degrees", [1e8, math.inf])
def test_known_variances_are_the_limit(degrees):
    expected = math.sqrt(2) * ndtri(0.95 ** (1 / 499))
    assert rinott_constant(500, 0.95, degrees) == pytest.approx(expected, rel=1e-6)
    assert kn_h_squared(0.01, degrees) == pytest.approx(-2 * math.log(0.02), rel=1e-6)


@pytest.mark.parametrize("degrees", [1, 2.5, 9, 400])
def test_many_systems_against_adaptive_quadrature(degrees):
    h = rinott_constant(500, 0.95, degrees)
    law = stats.chi2(degrees)
    logs = np.linspace(math.log(law.ppf(1e-13)), math.log(law.isf(1e-13)), 301)
    y = np.exp(logs)
    constant = -degrees / 2 * math.log(2) - math.lgamma(degrees / 2)

    def against_one(u):
        density = math.exp(constant + degrees / 2 * u - math.exp(u) / 2)
        return ndtr(h / np.sqrt(degrees * (math.exp(-u) + 1 / y))) * density

    inner, _ = integrate.quad_vec(against_one, logs[0], logs[-1], epsrel=1e-11)
    assert integrate.simpson(inner**499 * law.pdf(y) * y, x=logs) == pytest.approx(0.95, abs=1e-6)


def test_a_confidence_that_guessing_meets_needs_no_sampling():
    assert rinott_constant(2, 0.4, 9) < 1e-9
    assert kn_h_squared(0.6, 9) == 0
