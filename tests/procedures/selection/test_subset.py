import numpy as np
import pytest
from scipy import stats

from procedures import Recorded
from procedures.selection import SelectionRequest, Subset
from procedures.selection.subset import screen_first_stage


@pytest.mark.parametrize("larger", [True, False])
def test_subset_follows_the_reviews_formula(larger):
    sizes = set()
    for seed in range(20):
        data = np.random.default_rng(seed).normal(np.arange(5), [1, 2, 3, 1, 2], size=(10, 5)).T
        y, s2 = data.mean(axis=1) * (1 if larger else -1), data.var(axis=1, ddof=1)
        w = stats.t.ppf(0.95 ** (1 / 4), 9) * np.sqrt(np.add.outer(s2, s2) / 10)
        kept = [i for i in range(5) if all(y[i] >= y - np.maximum(w[i] - 0.3, 0))]
        result = Subset()([*map(Recorded, data)], SelectionRequest(0.3, larger_is_better=larger))
        assert result.subset == tuple(kept)
        assert (result.best, result.observations) == (y.argmax(), (10,) * 5)
        sizes.add(len(kept))
    assert len(sizes) > 1


def test_the_best_is_kept_even_with_no_lead():
    trials, request = 1000, SelectionRequest(1e-9)
    samples = np.random.default_rng(1).normal(size=(trials, 4, 5)) * [[3], [1], [2], [0.5]]
    kept = np.mean([0 in screen_first_stage(first, request, 0.1) for first in samples])
    assert 0.9 - 4 * np.sqrt(0.09 / trials) < kept < 1
