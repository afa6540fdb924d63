import numpy as np
import pytest

from procedures import InsufficientData, Recorded, Request
from procedures.mean import HeidelbergerWelchTransient
from procedures.variance import HeidelbergerWelch

SPECTRAL = HeidelbergerWelch(batch_size=1)


def test_it_follows_its_steps():
    deletions = set()
    for seed, length in enumerate([0, 0, 300, 600, 1200, 2000, 2800, 3700]):
        x = np.random.default_rng(seed).normal(size=9600) + 2 * (np.arange(9600) < length)
        means = x.reshape(300, 32).mean(axis=1)
        variance = SPECTRAL.variance(means[150:]).value
        for deleted in range(0, 151, 30):
            y = means[deleted:]
            bridge = (y.cumsum() - np.arange(1, len(y) + 1) * y.mean()) / (len(y) * variance) ** 0.5
            if np.mean(bridge**2) <= 0.46136:  # Anderson and Darling's 5% point
                break
        expected = SPECTRAL(Recorded(y), Request())
        result = HeidelbergerWelchTransient()(Recorded(x), Request())
        assert result.warmup == 32 * deleted
        assert (result.low, result.high) == pytest.approx((expected.low, expected.high))
        deletions.add(deleted)
    assert len(deletions) >= 4


def test_a_rejected_run_is_extended_or_warned_about():
    x = np.random.default_rng(1).normal(size=40_000)
    x[:6000] += 5
    x[6000:10_000] += np.linspace(5, 0, 4000)
    # The ramp inflates a quadratic fit's variance so much that the test would pass.
    procedure = HeidelbergerWelchTransient(n=10_000, degree=0)
    assert "stationarity" in procedure(Recorded(x), Request()).warnings[0]
    loose = Request(absolute_precision=10)
    result = procedure(Recorded(x), loose)
    assert result.warmup > 9000
    assert not result.warnings
    with pytest.raises(InsufficientData):
        procedure(Recorded(x[:12_000]), loose)
