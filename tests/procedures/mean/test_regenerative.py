from itertools import pairwise

import numpy as np
import pytest
from scipy import stats

from procedures import DegenerateData, Exceedance, ProcedureError, Recorded, Request, SettingError
from procedures.mean import Regenerative, RegenerativeSequential
from processes.ar1 import AR1
from processes.mm1 import MM1
from tests.support import Simulated

Z = stats.norm.ppf(0.975)
DELAYS = Simulated(MM1(arrival_rate=0.6, initial_customers=5), 1).first(500)


def cycles(values):
    parts = [values[a:b] for a, b in pairwise(np.flatnonzero(DELAYS == 0))]
    return np.array([part.sum() for part in parts]), np.array([len(part) for part in parts])


def classical(y, z):
    ratio, s = y.sum() / z.sum(), np.cov(y, z)
    variance = s[0, 0] - 2 * ratio * s[0, 1] + ratio**2 * s[1, 1]
    return ratio, np.sqrt(variance / len(y)) / z.mean()


def test_by_hand():
    # Totals 4, 0, 2 over lengths 3, 1, 2: ratio 1, residuals 1, -1, 0.
    result = Regenerative(min_cycles=3)(Recorded([9, 0, 1, 3, 0, 0, 2, 0, 7]), Request())
    assert (result.estimate, result.half_length) == pytest.approx((1, Z / (2 * 3**0.5)))
    assert (result.warmup, result.batch_count) == (1, 3)


def test_a_probability_takes_its_cycles_from_the_raw_values():
    ratio, error = classical(*cycles(DELAYS > 2))
    result = Regenerative()(Recorded(DELAYS), Request(Exceedance(2)))
    assert (result.estimate, result.half_length) == pytest.approx((ratio, Z * error))


def test_jackknife_against_leaving_each_cycle_out():
    y, z = cycles(DELAYS)
    b = len(y)
    left_out = np.array([np.delete(y, i).sum() / np.delete(z, i).sum() for i in range(b)])
    theta = b * y.sum() / z.sum() - (b - 1) * left_out
    result = Regenerative(method="jackknife")(Recorded(DELAYS), Request())
    assert (result.estimate, result.half_length) == pytest.approx(
        (theta.mean(), Z * stats.sem(theta))
    )


def test_bootstrap_against_studentizing_each_resample():
    y, z = cycles(DELAYS)
    ratio, error = classical(y, z)
    rng = np.random.default_rng(7)
    picks = [rng.integers(len(y), size=len(y)) for _ in range(199)]
    pivots = sorted((r - ratio) / e for r, e in (classical(y[i], z[i]) for i in picks))
    procedure = Regenerative(method="bootstrap", resamples=199, seed=7)
    result = procedure(Recorded(DELAYS), Request(confidence=0.9))
    assert (result.low, result.high) == pytest.approx(ratio - error * np.array(pivots)[[189, 9]])
    assert result.high - ratio > ratio - result.low


def test_bootstrap_refusals():
    with pytest.raises(SettingError, match="resamples"):
        Regenerative(method="bootstrap", resamples=20).check(Request())
    with pytest.raises(DegenerateData, match="tied"):
        Regenerative(method="bootstrap")(Recorded([0, 1] + [0] * 50), Request())


@pytest.mark.parametrize(("visits", "words"), [(0, "has none"), (3, "has 3")])
def test_a_state_visited_too_rarely_is_named(visits, words):
    x = np.r_[np.zeros(visits), np.arange(1, 100)]
    with pytest.raises(ProcedureError, match=f"regeneration_state=0 .*{words}"):
        Regenerative()(Recorded(x), Request())


def test_a_periodic_series_has_no_spread():
    with pytest.raises(DegenerateData):
        Regenerative()(Recorded(np.tile([0, 0.1, 0.7], 50)), Request())


def test_the_sequential_form_stops_at_the_first_checkpoint_that_meets_the_precision():
    process, n = MM1(arrival_rate=0.6), 1000
    while True:
        x = Simulated(process, 3).first(n)
        parts = np.split(x, np.flatnonzero(x == 0))[1:-1]
        ratio, error = classical(np.array([*map(sum, parts)]), np.array([*map(len, parts)]))
        factor = (Z * error / (0.1 * ratio)) ** 2
        if factor <= 1:
            break
        n = int(np.ceil(n * np.clip(factor, 1.05, 2)))
    source = Simulated(process, 3)
    result = RegenerativeSequential(min_length=1000)(source, Request(precision=0.1))
    assert source.sample_size == n > 4000
    assert (result.estimate, result.half_length) == pytest.approx((ratio, Z * error))


def test_the_sequential_form_names_a_state_that_is_never_visited():
    endless = Simulated(AR1(), 1)
    for source in (endless, Recorded(np.arange(1.0, 30_000))):
        with pytest.raises(ProcedureError, match=r"regeneration_state=0 .*none"):
            RegenerativeSequential()(source, Request(precision=0.1))
    assert endless.sample_size < 2_000_000
