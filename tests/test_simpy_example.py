import math

import pytest

pytest.importorskip("simpy")

from examples.simpy_queue import Counter, wait_quantile


def test_sqsts_stops_the_model_at_the_precision():
    model = Counter()
    wait = wait_quantile(model)
    load = model.arrival_rate / model.service_rate
    exact = math.log(load / 0.1) / (model.service_rate - model.arrival_rate)
    # Two half-lengths are about four standard errors.
    assert abs(wait.estimate - exact) < 2 * wait.half_length
    assert wait.half_length <= 0.05 * wait.estimate
    used = wait.warmup + wait.batch_count * wait.batch_size
    assert used <= model.customers_simulated < used + model.block_size
