"""Bad settings are refused by name, and truths that do not exist are absent."""

import math

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.polynomial import Polynomial

from processes import (
    AR1,
    ARMA,
    ARTOP,
    IID,
    MH21,
    MM1LIFO,
    Bernoulli,
    CentralServer,
    LevelShift,
    MM1Count,
    MM1Horizon,
    Multimodal,
    Overloaded,
    SlowStart,
    Tandem,
    Trend,
    TwoScale,
    TwoState,
)


@pytest.mark.parametrize(
    ("process", "settings", "message"),
    [
        (IID, {"distribution": "normal"}, "did you mean norm"),
        (IID, {"distribution": "Exponential"}, "did you mean expon"),
        (IID, {"distribution": "gama"}, "did you mean gamma"),
        (IID, {"distribution": "gamma"}, r"takes shapes=\[a\]"),
        (IID, {"distribution": "gamma", "shapes": [-1]}, "out of range"),
        (IID, {"shapes": [1]}, "takes no shapes"),
        (IID, {"scale": 0}, "scale must be a positive"),
        (Bernoulli, {"p": 1}, "between 0 and 1"),
        (AR1, {"phi": 1}, "stationary"),
        (AR1, {"phi": "0,9"}, "phi must be"),
        (AR1, {"mean": math.nan}, "mean must be a number"),
        (AR1, {"start": "steady"}, 'a number or "stationary"'),
        (ARMA, {"ar": [0.7, 0.3]}, "not stationary"),
        (ARMA, {"ar": [1, 0.5]}, "no leading 1"),
        (ARMA, {"ma": "0.5"}, "list of numbers"),
        (ARTOP, {"phi": -1}, "stationary"),
        (ARTOP, {"start": 100}, "standard deviations"),
        (Multimodal, {"weights": [0.5, 0.5]}, "one entry per mode"),
        (Multimodal, {"weights": [1, 1, 1]}, "sum to 1"),
        (Multimodal, {"switch_probability": 0}, "above 0"),
        (Multimodal, {"start": 3}, "from 0 to 2, or stationary"),
        (MH21, {"arrival_rate": 1.25}, "unstable"),
        (MH21, {"service_scv": 0.5}, "at least 1"),
        (MM1LIFO, {"service_rate": 1}, "unstable"),
        (MM1LIFO, {"initial_customers": "steady"}, "whole number"),
        (Tandem, {"service_rates": [1, 0.8]}, "unstable"),
        (Tandem, {"service_rates": 1}, "two rates"),
        (MM1Horizon, {"customers": 2.5}, "whole number"),
        (MM1Count, {"arrival_rate": 1}, "unstable"),
        (Overloaded, {"arrival_rate": 0.9}, "use the process mm1"),
        (Trend, {"slope": 0}, "use the process iid"),
        (SlowStart, {"time_constant": 0}, "positive"),
        (LevelShift, {"shift_at": -1}, "whole number"),
        (TwoScale, {"phi": 1}, "stationary"),
        (TwoState, {"stay_probability": 1}, "between 0 and 1"),
        (TwoState, {"rewards": [5, 5]}, "two different"),
        (CentralServer, {"device_rates": [1]}, "one entry per device"),
        (CentralServer, {"device_probabilities": [0.5, 0.4]}, "sum to 1"),
        (CentralServer, {"device_rates": [1, 0]}, "positive"),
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
        (MM1Horizon(customers=1000), "quantile", "at most 100 customers"),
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
