"""Settings that do not fit together are refused, and truths that do not exist are absent."""

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.polynomial import Polynomial

from processes import (
    ARMA,
    ARTOP,
    IID,
    MH21,
    MM1LIFO,
    CentralServer,
    MM1Count,
    MM1Horizon,
    Multimodal,
    Overloaded,
    Tandem,
    Trend,
    TwoState,
)


@pytest.mark.parametrize(
    ("process", "settings", "message"),
    [
        (IID, {"distribution": "normal"}, r"norm\?"),
        (IID, {"distribution": "Exponential"}, r"expon\?"),
        (IID, {"distribution": "gama"}, r"gamma\?"),
        (IID, {"distribution": "gamma"}, r"takes shapes=\[a\]"),
        (IID, {"distribution": "gamma", "shapes": [-1]}, "out of range"),
        (IID, {"shapes": [1]}, "no shapes"),
        (ARMA, {"ar": [0.7, 0.3]}, "not stationary"),
        (ARMA, {"ar": [1, 0.5]}, "no leading 1"),
        (Multimodal, {"weights": [0.5, 0.5]}, "weights, means"),
        (Multimodal, {"weights": [1, 1, 1]}, "sum to 1"),
        (Multimodal, {"start": 3}, "start.* 2"),
        (MH21, {"arrival_rate": 1.25}, "unstable"),
        (MM1LIFO, {"service_rate": 1}, "unstable"),
        (Tandem, {"service_rates": [1, 0.8]}, "unstable"),
        (Tandem, {"service_rates": 1}, "two rates"),
        (MM1Count, {"arrival_rate": 1}, "unstable"),
        (Overloaded, {"arrival_rate": 0.9}, "mm1"),
        (Trend, {"slope": 0}, "iid"),
        (TwoState, {"rewards": [5, 5]}, "two different"),
        (CentralServer, {"device_rates": [1]}, "device_rates.*device_probabilities"),
        (CentralServer, {"device_probabilities": [0.5, 0.4]}, "sum to 1"),
    ],
)
def test_bad_settings_are_refused(process, settings, message):
    with pytest.raises(ValueError, match=message):
        process(**settings)


@pytest.mark.parametrize(
    ("process", "truth", "message"),
    [
        (IID(distribution="cauchy"), "mean", "no finite mean"),
        (IID(distribution="t", shapes=2), "variance_parameter", "no finite variance"),
        (ARTOP(shape=1), "mean", "no mean"),
        (ARTOP(shape=2), "gamma", "no variance"),
        (MM1Horizon(customers=1000), "quantile", "100 customers"),
    ],
)
def test_missing_truths_say_why(process, truth, message):
    with pytest.raises(AttributeError, match=message):
        getattr(process, truth)


@given(st.lists(st.integers(-150, 150).map(lambda k: k / 100), min_size=1, max_size=5))
def test_arma_is_accepted_exactly_when_its_roots_are_stable(ar):
    largest = abs(Polynomial([*(-a for a in reversed(ar)), 1]).roots()).max()
    assume(abs(largest - 1) > 1e-4)
    if largest < 1:
        assert ARMA(ar=ar).autocovariance(0) >= 1
    else:
        with pytest.raises(ValueError, match="not stationary"):
            ARMA(ar=ar)
