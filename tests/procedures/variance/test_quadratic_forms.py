"""Most estimators are x'Ax. A, built from the definitions, gives exact means and variances."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from procedures.variance import (
    NBM,
    OBM,
    Area,
    AreaNBM,
    CombinedOverlapping,
    CvM,
    FoldedArea,
    JackknifedArea,
    Naive,
    OrthonormalArea,
    OverlappingArea,
    OverlappingCvM,
    Spectral,
)

AREA_WEIGHTS = [
    {"weight": "constant"},
    {"weight": "quadratic"},
    {"weight": "cosine"},
    {"weight": "cosine", "frequency": 2},
]
ESTIMATORS = [
    NBM(),
    *(OBM(overlap=overlap) for overlap in (1, 0.75, 0.5, 0)),
    *(kind(**weight) for kind in (Area, OverlappingArea, AreaNBM) for weight in AREA_WEIGHTS),
    *(kind(weight=w) for kind in (CvM, OverlappingCvM) for w in ("constant", "quadratic")),
    *(FoldedArea(**weight) for weight in AREA_WEIGHTS[:3]),
    OrthonormalArea(),
    JackknifedArea(),
    CombinedOverlapping(),
    *(Spectral(window=window) for window in ("bartlett", "tukey_hanning", "parzen")),
]


def label(estimator):
    shown = ("overlap", "weight", "frequency", "window")
    parts = [str(getattr(estimator, name)) for name in shown if hasattr(estimator, name)]
    return "-".join([type(estimator).__name__, *parts])


every_estimator = pytest.mark.parametrize("estimator", ESTIMATORS, ids=label)


def sized(estimator, m):
    return replace(estimator, **{"bandwidth" if type(estimator) is Spectral else "batch_size": m})


def lags(n):
    return np.abs(np.arange(n)[:, None] - np.arange(n))


def one_batch(estimator, m):
    if isinstance(estimator, OrthonormalArea):
        cosines = [Area(weight="cosine", frequency=j + 1) for j in range(estimator.frequencies)]
        return np.mean([one_batch(cosine, m) for cosine in cosines], axis=0)
    if isinstance(estimator, JackknifedArea):
        half = np.pad(one_batch(Area(), m // 2), (0, m - m // 2))
        return 2 * one_batch(Area(), m) - (half + half[::-1, ::-1]) / 2
    t = np.arange(1, m + 1) / m
    bridge = (t[:, None] - np.tri(m)) / math.sqrt(m)
    if isinstance(estimator, CvM | OverlappingCvM):
        g = 6 + 0 * t if estimator.weight == "constant" else -24 + 150 * t - 150 * t**2
        return bridge.T @ (g[:, None] * bridge) / m
    j = estimator.frequency
    w = {
        "constant": math.sqrt(12) + 0 * t,
        "quadratic": math.sqrt(840) * (3 * t**2 - 3 * t + 0.5),
        "cosine": math.sqrt(8) * math.pi * j * np.cos(2 * math.pi * j * t),
    }[estimator.weight]
    bridges = [bridge]
    if isinstance(estimator, FoldedArea):
        at = np.vstack([np.zeros(m), bridge])
        bridges.append([at[k // 2] - at[math.floor(m - k / 2)] for k in range(1, m + 1)])
    return np.mean([np.outer(w @ each, w @ each) for each in bridges], axis=0) / m**2


def averaged(block, n, step):
    """Over batches `step` apart, the last of which ends the series."""
    m, total = len(block), np.zeros((n, n))
    starts = range(n - m, -1, -step)
    for start in starts:
        total[start : start + m, start : start + m] += block
    return total / len(starts)


def centred(form):
    return form - form.mean(axis=0) - form.mean(axis=1)[:, None] + form.mean()


def batch_means_form(n, m, step):
    unused = (n - m) % step
    used = n - unused
    form = centred(averaged(np.ones((m, m)) / m, used, step)) * used / (used - m)
    return np.pad(form, (unused, 0))


def combined_form(n, m):
    """Three weights under two constraints lie on a line, along which the variance is a parabola."""
    sizes = np.array([m, m // 2, m // 4])
    forms = [matrix(OverlappingArea(), n, size) for size in sizes]
    constraints = np.array([np.ones(3), 1 / sizes])
    start = np.tensordot(np.linalg.pinv(constraints)[:, 0], forms, 1)
    along = np.tensordot(np.cross(*constraints), forms, 1)
    return start - along * (start * along).sum() / (along * along).sum()


def matrix(estimator, n, m):
    if isinstance(estimator, CombinedOverlapping):
        return combined_form(n, m)
    if isinstance(estimator, Spectral):
        t = np.minimum(np.arange(n) / m, 1)
        w = {
            "bartlett": 1 - t,
            "tukey_hanning": np.cos(np.pi * t / 2) ** 2,
            "parzen": np.where(t < 0.5, 1 - 6 * t**2 + 6 * t**3, 2 * (1 - t) ** 3),
        }[estimator.window]
        return centred(w[lags(n)] / n)
    if isinstance(estimator, NBM):
        return batch_means_form(n, m, m)
    if isinstance(estimator, OBM):
        return batch_means_form(n, m, max(1, round(m * (1 - estimator.overlap))))
    overlapping = isinstance(estimator, OverlappingArea | OverlappingCvM)
    form = averaged(one_batch(estimator, m), n, 1 if overlapping else m)
    if isinstance(estimator, AreaNBM):
        b = n // m
        return (b * form + (b - 1) * batch_means_form(n, m, m)) / (2 * b - 1)
    return form


def exact_freedom(form):
    """2 mean^2 / variance for independent normal data."""
    return np.trace(form) ** 2 / (form * form).sum()


def ar1_bias_over_gamma(form, phi=0.2):
    """The bias that correlation adds, for an AR(1) of variance 1."""
    sigma2, gamma = (1 + phi) / (1 - phi), -2 * phi / (1 - phi) ** 2
    mean = (form * (phi ** np.arange(len(form)))[lags(len(form))]).sum()
    return (mean - sigma2 * np.trace(form)) / gamma


def noise(n, seed=0):
    return np.random.default_rng(seed).normal(size=n)


@every_estimator
@settings(max_examples=12)
@given(m=st.integers(1, 70), extra=st.integers(0, 90), seed=st.integers(0, 999), walk=st.booleans())
def test_equals_its_definition(estimator, m, extra, seed, walk):
    m = max(m, getattr(estimator, "_smallest_batch", 1))
    x = noise(2 * m + extra, seed)
    x = np.cumsum(x) if walk else x
    expected = x @ matrix(estimator, len(x), m) @ x
    assert sized(estimator, m).variance(x).value == pytest.approx(expected, rel=1e-8)


@every_estimator
def test_bias_and_freedom_follow_theory(estimator):
    b, m = 6, 120
    n, estimator, x = b * m, sized(estimator, m), noise(b * m)
    if isinstance(estimator, JackknifedArea):
        x += np.arange(n) / m  # a trend keeps so few batches from giving a negative estimate
    form, estimate = matrix(estimator, n, m), estimator.variance(x)
    assert estimate.value == pytest.approx(x @ form @ x)

    # Unbiased for independent data, but for the lag windows' loss from centring.
    spectral = isinstance(estimator, Spectral)
    loss = (0.75 if estimator.window == "parzen" else 1) / b if spectral else 0
    assert np.trace(form) == pytest.approx(1 - loss, abs=0.01 if spectral else 0.002)

    tolerance = 1 / b if spectral else 0.005
    assert estimate.degrees_of_freedom == pytest.approx(exact_freedom(form), rel=tolerance)

    # m x bias / gamma is c + O(1 / m), so two batch sizes extrapolate to c.
    half = matrix(estimator, n // 2, m // 2)
    measured = 2 * m * ar1_bias_over_gamma(form) - m / 2 * ar1_bias_over_gamma(half)
    # A lag window's coefficient holds as b grows. Otherwise the next term grows with the square
    # of the weight's slope.
    tolerance = 1.5 / b if spectral else 300 * (getattr(estimator, "frequency", 1) / m) ** 2
    if isinstance(estimator, FoldedArea | OrthonormalArea | CombinedOverlapping):
        tolerance *= 5  # these hold weights at least twice as steep
    assert measured == pytest.approx(m * estimator.bias_coefficient(n), abs=tolerance)


@pytest.mark.parametrize(
    ("estimator", "coefficient"),
    [
        (NBM(), 21 / 2000),
        (OBM(), 401 / 38000),
        (OBM(overlap=0), 21 / 2000),
        (Area(), 3 / 100),
        (Area(weight="quadratic"), 0),
        (Area(weight="cosine"), 0),
        (CvM(), 5 / 100),
        (Spectral(), 1 / 100),
        (Naive(), None),
    ],
)
def test_published_bias_coefficients(estimator, coefficient):
    assert estimator.bias_coefficient(2000) == coefficient


@pytest.mark.parametrize(("b", "exact"), [(2, -4.661), (5, -2.458), (20, -1.999)])
def test_overlapping_bias_with_few_batches(b, exact):
    """The exact biases for an AR(1) with phi 0.9 and unit noise. The next term is O(1 / m)."""
    m, gamma = 500, -2 * 0.9 / 0.1**2 / 0.19
    assert OBM(batches=b).bias_coefficient(b * m) * gamma == pytest.approx(exact, rel=10 / m)


def test_overlapping_bias_tends_to_gamma_over_m():
    b, m = 50, 20
    form = matrix(OBM(), b * m, m)
    lag_one = 0.4  # an MA(1) of variance 1
    bias = np.trace(form) + 2 * lag_one * np.trace(form, offset=1) - (1 + 2 * lag_one)
    assert bias == pytest.approx(-2 * lag_one / m, rel=1.5 / b)


@pytest.mark.parametrize("b", [2, 5, 20])
def test_overlapping_freedom_has_the_published_limit(b):
    relative_variance = (4 * b**3 - 11 * b**2 + 4 * b + 6) / (3 * (b - 1) ** 4)
    freedom = OBM(batches=b).variance(noise(5000 * b)).degrees_of_freedom
    assert freedom == pytest.approx(2 / relative_variance, rel=1e-3)


@pytest.mark.parametrize(("overlap", "ratio"), [(1, 2 / 3), (0.75, 11 / 16), (0.5, 3 / 4), (0, 1)])
def test_variance_relative_to_nonoverlapping_batches(overlap, ratio):
    b, m = 40, 20
    overlapping, plain = matrix(OBM(overlap=overlap), b * m, m), matrix(NBM(), b * m, m)
    assert (overlapping**2).sum() / (plain**2).sum() == pytest.approx(ratio, rel=1 / b)
    estimate = OBM(batches=b, overlap=overlap).variance(noise(b * m))
    assert estimate.degrees_of_freedom == pytest.approx(exact_freedom(overlapping))


def test_naive_is_the_sample_variance():
    estimate = Naive().variance([1, 2, 3, 6])
    assert (estimate.value, estimate.degrees_of_freedom) == pytest.approx((14 / 3, 3))
