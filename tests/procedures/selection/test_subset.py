import numpy as np
import pytest
from scipy import stats

from procedures import Recorded
from procedures.selection import SelectionRequest, Subset
from procedures.selection.subset import screen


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


def test_with_unequal_samples_each_error_has_its_own_t():
    # t is 2.920 on 2 d.f. and 1.645 on many, so the allowance is hypot(2.920, 2 x 1.645) = 4.399.
    errors, freedoms = np.array([1.0, 2.0]), [2, np.inf]
    assert screen(np.array([0, 4.39]), errors, freedoms, 0.05).tolist() == [0, 1]
    assert screen(np.array([0, 4.41]), errors, freedoms, 0.05).tolist() == [1]


def test_the_best_is_kept_even_with_no_lead():
    trials, counts, deviations = 1000, np.array([4, 8, 30, 5]), np.array([3, 1, 2, 0.5])
    rng, errors = np.random.default_rng(1), deviations / np.sqrt(counts)
    means = rng.normal(0, errors, size=(trials, 4))
    estimated = errors * np.sqrt(rng.chisquare(counts - 1, size=(trials, 4)) / (counts - 1))
    kept = np.mean(
        [0 in screen(*pair, counts - 1, 0.1) for pair in zip(means, estimated, strict=True)]
    )
    assert 0.9 - 4 * np.sqrt(0.09 / trials) < kept < 1
