from math import ceil, sqrt

import numpy as np
import pytest
from scipy import linalg, stats
from scipy.signal import lfilter

from procedures import Request, SettingError
from procedures.mean import ASAP
from procedures.mean.arma import arma_correlations
from procedures.mean.multivariate_normality import CRITICAL_VALUES_OF_16, malkovich_afifi
from processes.ar1 import AR1
from processes.mm1 import MM1
from tests.procedures.mean.test_asap3 import naive_w
from tests.procedures.mean.test_spectral_and_area import von_neumann
from tests.support import Simulated


def test_the_normality_test_has_its_stated_sizes():
    trials = 2000
    samples = np.random.default_rng(2).normal(size=(trials, 16, 4)).cumsum(axis=2)
    w = np.array([malkovich_afifi(sample) for sample in samples])
    for level, limit in CRITICAL_VALUES_OF_16.items():
        error = sqrt(level * (1 - level) / trials)
        assert np.mean(w < limit) == pytest.approx(level, abs=4 * error)


@pytest.mark.parametrize(
    ("ma", "ar"),
    [([1], [1, -0.7]), ([1], [1, -0.3, -0.4]), ([1, -0.6], [1]), ([1, 0.5], [1, -0.6])],
)
def test_the_arma_fit_recovers_each_kind_of_model(ma, ar):
    n = 10_000
    response = lfilter(ma, ar, np.eye(1, 200)[0])
    exact = np.correlate(response, response, "full")[199:] / (response @ response)
    fitted = arma_correlations(lfilter(ma, ar, np.random.default_rng(1).normal(size=n)))
    # Bartlett's formula bounds the error of a sample autocorrelation, which a fit improves on.
    error = sqrt((2 * exact @ exact - 1) / n)
    np.testing.assert_allclose(fitted[:20], exact[1:21], atol=4 * error)


def naive_asap(source, precision):
    def means(k, m):
        return source.first(k * m).reshape(k, m).mean(axis=1)

    m, k = 16, 94
    while True:
        independent = abs(von_neumann(means(96, m)[2:])) <= stats.norm.ppf(0.9)
        if independent or naive_w(means(96, m).reshape(16, 6)[:, 2:]) >= 0.784:
            break
        m = ceil(sqrt(2) * m)
    while True:
        y = means(k + 2, m)[2:]
        k2 = linalg.toeplitz([1, *arma_correlations(y)]).sum() / k * (k - 1) / (k - 3)
        k4, z = 6 * k2**2 / (k - 5), stats.norm.ppf(0.975)
        adjusted = (0.5 + k2 / 2 - k4 / 8) * z + k4 * z**3 / 24
        h = (stats.t.ppf(0.975, k - 1) if independent else adjusted) * stats.sem(y)
        wanted = ceil((h / (precision * y.mean())) ** 2 * k) if precision else 0
        if wanted <= k:
            return y.mean(), h, k, m, independent
        if wanted > 1500:
            m = ceil(m * np.median([sqrt(2), wanted / 1500, 4]))
        k = min(wanted, 1500)


def test_asap_follows_its_steps():
    branches = set()
    for process, precision in [(AR1(), None), (AR1(), 0.01), (MM1(arrival_rate=0.5), 0.05)]:
        for seed in range(2):
            centre, h, k, m, independent = naive_asap(Simulated(process, seed), precision)
            result = ASAP()(Simulated(process, seed), Request(precision=precision))
            assert (result.batch_count, result.batch_size, result.warmup) == (k, m, 2 * m)
            assert (result.estimate, result.half_length) == pytest.approx((centre, h), rel=1e-8)
            assert result.degrees_of_freedom == (k - 1 if independent else None)
            branches.add(independent)
    assert branches == {True, False}


def test_a_level_with_no_critical_value_is_refused():
    with pytest.raises(SettingError, match=r"normality_level.*0\.01"):
        ASAP(normality_level=0.07)
