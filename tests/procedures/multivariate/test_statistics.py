import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from procedures import DegenerateData, InsufficientData
from procedures.multivariate import (
    compare_with_best,
    controlled_mean,
    estimate_distribution,
    joint_region,
    paired_difference,
    ratio_of_means,
    split_batches,
    welch_difference,
)

X, Y, Z = np.random.default_rng(1).normal(5, 1, (3, 12))
OUTPUT = 2 * X - Y + 0.3 * Z


def bounds(interval):
    return np.array([interval.estimate, interval.low, interval.high])


def near_nominal(hits, level=0.95):
    return abs(np.mean(hits) - level) < 3.5 * np.sqrt(level * (1 - level) / len(hits))


def test_differences_are_scipys():
    paired = stats.ttest_rel(OUTPUT, X).confidence_interval(0.9)
    assert bounds(paired_difference(OUTPUT, X, 0.9))[1:] == pytest.approx(paired)
    welch = stats.ttest_ind(OUTPUT, X[:5], equal_var=False).confidence_interval(0.9)
    assert bounds(welch_difference(OUTPUT, X[:5], 0.9))[1:] == pytest.approx(welch)


def test_one_control_is_the_intercept_of_scipys_regression():
    fit = stats.linregress(X - 5, OUTPUT)
    interval = controlled_mean(OUTPUT, [X], [5])
    limits = stats.t.interval(0.95, 10, fit.intercept, fit.intercept_stderr)
    assert bounds(interval) == pytest.approx([fit.intercept, *limits])
    saved = 1 - (fit.intercept_stderr / stats.sem(OUTPUT)) ** 2
    assert interval.extras["variance_saved"] == pytest.approx(saved)


def test_two_controls_solve_the_normal_equations():
    design = np.column_stack([np.ones(12), X - 5, Y - 5])
    inverse = np.linalg.inv(design.T @ design)
    fit = inverse @ design.T @ OUTPUT
    error = np.sqrt(np.sum((OUTPUT - design @ fit) ** 2) / 9 * inverse[0, 0])
    expected = [fit[0], *stats.t.interval(0.95, 9, fit[0], error)]
    assert bounds(controlled_mean(OUTPUT, [X, Y], [5, 5])) == pytest.approx(expected)


def test_the_ratio_has_the_standard_error_of_a_plain_jackknife():
    without = np.array([np.delete(X, i).sum() / np.delete(Y, i).sum() for i in range(12)])
    ratio, error = X.sum() / Y.sum(), np.sqrt(11 * without.var())
    interval = ratio_of_means(X, Y)
    assert bounds(interval) == pytest.approx([ratio, *stats.t.interval(0.95, 11, ratio, error)])
    assert not interval.warnings
    assert "near 0" in ratio_of_means(X, Y - 5).warnings[0]


def test_the_region_of_one_mean_is_the_t_interval():
    region = joint_region([X])
    edge = optimize.bisect(lambda x: region.contains([x]) - 0.5, X.mean(), 99)
    assert edge == pytest.approx(stats.t.interval(0.95, 11, X.mean(), stats.sem(X))[1])


def test_the_region_covers_correlated_normal_means():
    mixing = np.array([[1, 0, 0], [3, 1, 0], [-2, 5, 0.1]])
    samples = mixing @ np.random.default_rng(2).normal(size=(1500, 3, 6))
    assert near_nominal([joint_region(sample).contains([0, 0, 0]) for sample in samples])


def test_comparisons_with_the_best_by_hand():
    spread = np.array([-1.0, 0.0, 1.0])
    w = stats.t.ppf(0.95**0.5, 2) * np.sqrt(2 / 3)
    kept, intervals = compare_with_best([10 + spread, 9 + spread, spread])
    assert kept == [0, 1]
    expected = [[1, 1 - w, 1 + w], [-1, -1 - w, w - 1], [-10, -10 - w, 0]]
    assert np.array([*map(bounds, intervals)]) == pytest.approx(np.array(expected))
    kept, intervals = compare_with_best([10 + spread, 9 + spread, spread], minimize=True)
    assert kept == [2]
    expected = [[10, 0, 10 + w], [9, 0, 9 + w], [-9, -9 - w, 0]]
    assert np.array([*map(bounds, intervals)]) == pytest.approx(np.array(expected))


def test_paired_comparisons_of_two_systems_are_a_one_sided_paired_t():
    _, (first, _) = compare_with_best([OUTPUT + 9, X], paired=True)
    limit = stats.ttest_rel(OUTPUT + 9, X, alternative="less").confidence_interval().high
    assert (first.low, first.high) == pytest.approx((0, limit))


@pytest.mark.parametrize("paired", [False, True])
def test_the_best_is_kept_and_every_gap_covered(paired):
    rng, means, hits = np.random.default_rng(3), np.array([0.01, 0, 0, -2]), []
    for _ in range(600):
        systems = rng.normal(means, [1, 2, 0.5, 1], (8, 4)).T + paired * rng.normal(0, 5, 8)
        kept, intervals = compare_with_best(systems, paired=paired)
        gaps = zip(intervals, [0.01, -0.01, -0.01, -2.01], strict=True)
        hits.append(0 in kept and all(i.low <= gap <= i.high for i, gap in gaps))
    assert np.mean(hits) > 0.95 or near_nominal(hits)


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_intervals_scale_with_the_data(scale):
    for method in (
        lambda s: controlled_mean(s * OUTPUT, [s * X], [s * 5]),
        lambda s: welch_difference(s * X, s * Y),
        lambda s: ratio_of_means(s * X, Y),
        lambda s: compare_with_best([s * X, s * Y])[1][0],
    ):
        assert bounds(method(scale)) / scale == pytest.approx(bounds(method(1)))
    assert joint_region([scale * X, Y]).contains([scale * X.mean(), Y.mean()])


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: controlled_mean(OUTPUT, [X, 2 * X], [5, 10]), DegenerateData),
        (lambda: controlled_mean(OUTPUT, [np.full(12, 0.1)], [0.1]), DegenerateData),
        (lambda: controlled_mean(OUTPUT[:2], [X[:2]], [5]), InsufficientData),
        (lambda: joint_region([X, Y, X + Y]), DegenerateData),
        (lambda: joint_region([X[:2], Y[:2]]), InsufficientData),
        (lambda: ratio_of_means(X, np.zeros(12)), DegenerateData),
        (lambda: paired_difference(X, X), DegenerateData),
        (lambda: estimate_distribution([np.ones(9), np.ones(9)]), DegenerateData),
    ],
)
def test_impossible_data_is_named(call, error):
    with pytest.raises(error):
        call()


@given(st.lists(st.integers(1, 60), min_size=1, max_size=12), st.integers(2, 30))
def test_batches_hold_every_observation_once(lengths, count):
    runs = np.split(np.arange(float(sum(lengths))), np.cumsum(lengths)[:-1])
    batches = split_batches(runs, count)
    assert np.array_equal(np.concatenate(batches), np.concatenate(runs))
    assert min(map(len, batches)) > 0


def test_the_distribution_is_a_plain_count_and_a_plain_kernel_sum():
    values = np.maximum(0, np.random.default_rng(4).normal(1, 2, 4000))
    found = estimate_distribution(np.split(values, 10))
    counts = [
        ((low <= values) & (values < high)).mean()
        for low, high in zip(found.edges, [*found.edges[1:-1], np.inf], strict=False)
    ]
    assert found.probability.estimate == pytest.approx(counts)
    assert found.atoms.tolist() == [0]
    reach = found.points[1] - found.points[0]
    kernels = np.maximum(0, 1 - np.abs(values[values > 0] - found.points[:, None]) / reach)
    assert found.density.estimate == pytest.approx(kernels.sum(axis=1) / 4000 / reach)


def test_counts_get_a_bin_each_and_no_density():
    counts = np.random.default_rng(5).poisson(2, 2000).astype(float)
    found = estimate_distribution(np.split(counts, 10))
    assert (found.edges[:3].tolist(), len(found.points)) == ([-0.5, 0.5, 1.5], 0)
    assert found.probability.estimate[1] == (counts == 1).mean()


def test_the_distributions_intervals_allow_for_correlation():
    # Each value is repeated 20 times, so binomial intervals would cover about a third of the time.
    rng, bins, points = np.random.default_rng(6), [], []
    for _ in range(300):
        found = estimate_distribution(np.split(np.repeat(rng.normal(size=200), 20), 10))
        i = np.searchsorted(found.edges, 0.1) - 1
        truth = np.diff(stats.norm.cdf(found.edges))[i]
        bins.append(found.probability.low[i] <= truth <= found.probability.high[i])
        i = np.searchsorted(found.points, 0.1)
        truth = stats.norm.pdf(found.points[i])
        points.append(found.density.low[i] <= truth <= found.density.high[i])
    assert near_nominal(bins)
    assert near_nominal(points)


def test_the_subset_gives_each_unequal_sample_its_own_t():
    rng = np.random.default_rng(7)
    for _ in range(30):
        systems = [rng.normal(i / 2, 1 + i % 2, 4 + i) for i in range(5)]
        means, errors = np.array([(x.mean(), stats.sem(x)) for x in systems]).T
        arms = errors * stats.t.ppf(0.95 ** (1 / 4), [len(x) - 1 for x in systems])
        expected = [i for i in range(5) if all(means - means[i] <= np.hypot(arms, arms[i]))]
        assert compare_with_best(systems)[0] == expected
