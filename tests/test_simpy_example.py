import math

import pytest

pytest.importorskip("simpy")

import harness
from examples.simpy_queue import waits


def test_the_model_is_stopped_at_the_precision():
    arrival, service = 0.3, 1.0
    mean, quantile = harness.estimate(waits(arrival), target=["mean", 0.9], precision=0.1)
    load, spare = arrival / service, service - arrival
    for wait, exact in ((mean, load / spare), (quantile, math.log(load / 0.1) / spare)):
        # Two half-lengths are about four standard errors.
        assert abs(wait.estimate - exact) < 2 * wait.half_length
        assert wait.half_length <= 0.1 * wait.estimate
