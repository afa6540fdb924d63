import math

import numpy as np
import pytest
from scipy.linalg import solve, toeplitz
from scipy.signal import lfilter

from procedures import (
    DegenerateData,
    InsufficientData,
    ProcedureError,
    Recorded,
    Request,
    SettingError,
)
from procedures.variance import (
    NBM,
    OBM,
    Area,
    Autoregressive,
    CvM,
    HeidelbergerWelch,
    Naive,
    OverlappingArea,
    OverlappingCvM,
    Spectral,
)
from procedures.variance.autoregressive import bias_ratio


def autoregression(coefficients, runs, n, seed=0):
    noise = np.random.default_rng(seed).normal(size=(runs, n + 500))
    return lfilter([1], coefficients, noise)[:, 500:]


def coverage(estimator, runs):
    intervals = [estimator(Recorded(run), Request()) for run in runs]
    return np.mean([interval.low < 0 < interval.high for interval in intervals])


def test_batch_means_interval_by_hand():
    interval = NBM(batches=3)(Recorded([99, 1, 3, 4, 6, 7, 9]), Request())
    assert (interval.estimate, interval.warmup, interval.batch_size) == (5, 1, 2)
    assert interval.half_length == pytest.approx(4.302653 * 3 / math.sqrt(3))


def test_batch_size_overrides_batches():
    x = autoregression([1], 1, 1030)[0]
    estimate = NBM(batches=5, batch_size=100).variance(x)
    assert (estimate.batch_count, estimate.batch_size, estimate.unused) == (10, 100, 30)
    with pytest.raises(InsufficientData, match="1,200"):
        NBM(batch_size=600).variance(x)


def test_the_bias_ratio_is_that_of_the_fitted_autocovariances():
    x = autoregression([1, -0.5, -0.3], 1, 20_000)[0]
    d = x - x.mean()
    r = [d[j:] @ d[: len(d) - j] for j in range(3)]
    phi = solve(toeplitz(r[:2]), r[1:])
    while len(r) < 500:
        r.append(phi[0] * r[-1] + phi[1] * r[-2])
    assert bias_ratio(x) == pytest.approx(-2 * np.arange(500) @ r / (2 * sum(r) - r[0]))


@pytest.mark.parametrize(("estimator", "exact"), [(NBM, 208), (OBM, 238)])
def test_the_batch_size_of_least_mse_on_an_ar1(estimator, exact):
    n, chosen = 100_000, estimator(batch_size="least_mse")
    runs = autoregression([1, -0.9], 5, n)
    estimates = [chosen.variance(run) for run in runs]
    # The size goes as (1 - phi)^(-2/3), and phi has the standard error sqrt(0.19 / n).
    error = 2 / 3 * math.sqrt(0.19 / n) / 0.1
    assert np.median([each.batch_size for each in estimates]) == pytest.approx(exact, rel=4 * error)
    assert estimates[0] == estimator(batch_size=estimates[0].batch_size).variance(runs[0])
    assert chosen.bias_coefficient(n) is None


def test_the_batch_size_of_least_mse_is_bounded():
    chosen, noise = OBM(batch_size="least_mse"), autoregression([1], 1, 1000)[0]
    assert chosen.variance(noise).batch_size == 1
    walk = chosen.variance(noise.cumsum())
    assert walk.batch_size == 100
    assert "too short" in walk.warnings[0]
    assert chosen.variance(noise[:10]).batch_size == 1
    with pytest.raises(InsufficientData, match=r"\b10\b"):
        chosen.variance(noise[:9])


def test_bartlett_agrees_with_arch():
    kernel = pytest.importorskip("arch.covariance.kernel")
    x = autoregression([1, -0.8], 1, 3000)[0]
    # arch counts the lags that have weight: one fewer than the bandwidth here.
    expected = np.asarray(kernel.Bartlett(x, bandwidth=49).cov.long_run).item()
    assert Spectral(bandwidth=50).variance(x).value == pytest.approx(expected, rel=1e-10)


def test_heidelberger_welch_follows_the_published_steps():
    n = 600
    x = autoregression([1, -0.7], 1, n)[0]
    waves = np.exp(-2j * np.pi * np.outer(np.arange(1, 51), np.arange(n)) / n)
    pairs = (np.abs(waves @ x) ** 2 / n).reshape(25, 2).mean(axis=1)
    intercept = np.polyfit((4 * np.arange(1, 26) - 1) / (2 * n), np.log(pairs) + 0.270, 2)[-1]
    estimate = HeidelbergerWelch().variance(x)
    assert estimate.value == pytest.approx(0.881 * math.exp(intercept), rel=2e-3)
    assert estimate.degrees_of_freedom == 7


def test_heidelberger_welch_loses_little_by_batching():
    x = autoregression([1, -0.99], 1, 200_000)[0]
    batched, raw = (HeidelbergerWelch(batch_size=size).variance(x) for size in (None, 1))
    assert batched.batch_size == 200
    assert batched.value == pytest.approx(raw.value, rel=0.1)


def test_on_correlated_runs_only_the_naive_interval_fails():
    runs = autoregression([1, -0.9], 400, 10_000)
    for estimator in (HeidelbergerWelch(), Autoregressive(max_order=10), OBM(), OverlappingCvM()):
        assert coverage(estimator, runs) == pytest.approx(0.95, abs=4 * math.sqrt(0.0475 / 400))
    # Its standard error is too small by sqrt(19), so it covers P(|Z| < 1.96 / sqrt(19)).
    assert coverage(Naive(), runs) == pytest.approx(0.347, abs=4 * math.sqrt(0.227 / 400))


def test_autoregressive_solves_yule_walker_and_its_freedom_is_the_delta_method():
    n = 20_000
    x = autoregression([1, -0.5, -0.3], 1, n)[0]
    d = x - x.mean()
    r = np.array([d[j:] @ d[: n - j] for j in range(3)]) / n
    phi = solve(toeplitz(r[:2]), r[1:])
    noise, a = r[0] - phi @ r[1:], 1 - phi.sum()
    variance_of_log = (2 + 4 * noise * solve(toeplitz(r[:2]), np.ones(2)).sum() / a**2) / n
    estimate = Autoregressive(max_order=6, level=1e-6).variance(x)
    assert estimate.value == pytest.approx(noise / a**2)
    assert estimate.degrees_of_freedom == pytest.approx(2 / variance_of_log)
    assert not estimate.warnings
    assert "max_order" in Autoregressive(max_order=1).variance(x).warnings[0]


def test_autoregressive_freedom_matches_its_sampling_variance():
    """At phi = -0.5 the d.f. are 0.6 n; without the noise variance's term they would be 1.5 n."""
    runs, estimator = autoregression([1, 0.5], 600, 1000), Autoregressive(max_order=1)
    estimates = [estimator.variance(run) for run in runs]
    values = np.array([estimate.value for estimate in estimates])
    stated = np.mean([estimate.degrees_of_freedom for estimate in estimates])
    assert 2 * values.mean() ** 2 / values.var() == pytest.approx(
        stated, rel=4 * math.sqrt(2 / 600)
    )


def test_a_long_shifted_run_loses_no_accuracy():
    shifted = np.random.default_rng(0).normal(size=3_000_000)
    shifted += 1e9
    x = shifted - 1e9
    for estimator in (NBM(), OBM(), Spectral(), HeidelbergerWelch(), OverlappingCvM(batch_size=50)):
        assert estimator.variance(shifted).value == pytest.approx(
            estimator.variance(x).value, rel=1e-5
        )


def test_sliding_sums_do_not_drift_under_a_trend():
    """Every batch of a straight line has the same bridge, however far the partial sums climb."""
    line = np.arange(1e6)
    for overlapping, single in ((OverlappingArea, Area), (OverlappingCvM, CvM)):
        expected = single(batches=1).variance(line[:10]).value
        assert overlapping(batch_size=10).variance(line).value == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("estimator", [NBM(), OBM(), HeidelbergerWelch(batch_size=1)])
def test_an_exact_cycle_is_degenerate(estimator):
    with pytest.raises(DegenerateData, match="repeat"):
        estimator.variance(np.tile([0.1, 0.7, 0.3, 0.9, 0.2], 400))


def test_a_negative_estimate_has_its_value_but_gives_no_interval():
    estimator, series = CvM(batches=1, weight="quadratic"), [3.0, -3.0] + [0.0] * 98
    # Only T_1 = -3 / sqrt(100) is not 0, and its weight is g(0.01).
    assert estimator.variance(series).value == pytest.approx((-24 + 1.5 * 0.99) * 0.09 / 100)
    with pytest.raises(ProcedureError, match=r"negative.*weight=constant"):
        estimator(Recorded(series), Request())


def test_a_missing_value_is_located():
    with pytest.raises(SettingError, match="index 3"):
        Area(batches=1).variance(np.array([1, 2, 3, np.nan, 5]))
    with pytest.raises(SettingError, match="index 3"):
        NBM(batches=2).variance(np.array([1, 2, 3, np.nan, 5]))


@pytest.mark.parametrize(
    ("kind", "settings"),
    [
        (NBM, {"batches": 1}),
        (NBM, {"batch_size": 0}),
        (NBM, {"batch_size": "best"}),
        (Area, {"batch_size": "least_mse"}),
        (OBM, {"overlap": 75}),
        (Area, {"weight": "cubic"}),
        (Area, {"frequency": 2}),
        (Area, {"batch_size": 1}),
        (CvM, {"weight": "cosine"}),
        (Spectral, {"window": "box"}),
        (Spectral, {"bandwidth": 0.5}),
        (HeidelbergerWelch, {"batches": 20}),
        (HeidelbergerWelch, {"points": 5, "degree": 3}),
        (Autoregressive, {"level": 5}),
    ],
)
def test_bad_settings_are_named(kind, settings):
    with pytest.raises(SettingError, match=next(iter(settings))):
        kind(**settings)
