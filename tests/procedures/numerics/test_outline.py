import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from procedures.numerics.order_statistics import quantile_rank
from procedures.numerics.outline import Outliner
from processes import MM1
from tests.support import Simulated


@given(st.lists(st.integers(1, 2000), min_size=1, max_size=5), st.integers(0, 2**32))
def test_each_block_lies_within_its_extremes_however_the_run_grew(lengths, seed):
    run, outliner = np.random.default_rng(seed).normal(size=2000), Outliner()
    for length in lengths:
        start = seed % length
        extremes, lead = outliner.outline(run[:length], start)
        lows, highs = extremes.repeat(64, axis=0)[lead : lead + length - start].T
        assert np.all((lows <= run[start:length]) & (run[start:length] <= highs))
        blocks = run[start - lead : length // 64 * 64].reshape(-1, 64)
        assert extremes[: len(blocks)].tolist() == [[min(row), max(row)] for row in blocks]


@given(
    start=st.integers(0, 200),
    m=st.integers(1, 5000),
    p=st.sampled_from([0.01, 0.5, 0.99, 0.999]),
    sign=st.sampled_from([1, -1]),
    decimals=st.sampled_from([-1, 9]),
    seed=st.integers(0, 2**32),
)
def test_the_pooled_quantile_is_that_of_sorting(start, m, p, sign, decimals, seed):
    run = sign * Simulated(MM1(), seed).first(start + 4 * m).round(decimals)
    batches = run[start:].reshape(4, m)
    quantiles = np.sort(batches)[:, quantile_rank(m, p) - 1]
    found = Outliner().outline(run, start).pooled_quantile(batches, p, quantiles)
    assert found == np.sort(run[start:])[quantile_rank(4 * m, p) - 1]
