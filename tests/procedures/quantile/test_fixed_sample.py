"""The fixed-sample quantile procedures against hand calculations and naive formulas."""

import numpy as np
import pytest
from scipy import stats

from procedures import InsufficientData, Quantile, Recorded, Request, SettingError
from procedures.quantile import (
    OBQ,
    CombinedQuantile,
    CornishFisher,
    FQuest,
    HeidelbergerLewis,
    OrderStatistic,
    ReplicationQuantile,
    Sectioning,
    Seila,
    STSQuantile,
)
from procedures.quantile.cornish_fisher import standardized_quantile
from processes import AR1, MM1
from tests.support import Simulated


def quantile(values, p):
    return np.quantile(values, p, axis=-1, method="inverted_cdf")


def area(batch, p):
    m = len(batch)
    terms = [k * (quantile(batch, p) - quantile(batch[:k], p)) for k in range(1, m + 1)]
    return np.sqrt(12) * sum(terms) / m**1.5


def run(procedure, values, p):
    return procedure(Recorded(values), Request(Quantile(p)))


def assert_t_interval(interval, centre, variance, freedom):
    expected = stats.t.interval(0.95, freedom, centre, np.sqrt(variance))
    assert (interval.low, interval.high) == pytest.approx(expected)
    assert interval.estimate == pytest.approx(centre)
    assert interval.degrees_of_freedom == pytest.approx(freedom)


def assert_average_of(interval, estimates):
    assert_t_interval(interval, np.mean(estimates), stats.sem(estimates) ** 2, len(estimates) - 1)


@pytest.fixture
def values():
    return np.random.default_rng(3).exponential(size=203)


@pytest.mark.parametrize("kind", [Sectioning, STSQuantile, CombinedQuantile, OBQ])
def test_a_batch_size_gives_the_batches_that_fit_or_else_the_count_asked_for(kind, values):
    assert run(kind(batch_size=40), values, 0.75) == run(kind(batches=5), values, 0.75)
    source = Simulated(AR1(), 1)
    kind(batch_size=40, batches=7, warmup=11)(source, Request(Quantile(0.75)))
    assert source.sample_size == 11 + 7 * 40
    with pytest.raises(InsufficientData, match=r"\b300\b"):
        run(kind(batch_size=150), values, 0.75)
    with pytest.raises(SettingError, match=r"batch_size.* 100\b"):
        run(kind(batch_size=40), values, 0.99)


def test_equations_7_12_and_13(values):
    batches = values[3:].reshape(5, 40)
    centre = quantile(values[3:], 0.75)
    sectioning = 40 * np.sum((quantile(batches, 0.75) - centre) ** 2) / 4
    areas = np.mean([area(batch, 0.75) ** 2 for batch in batches])
    for kind, variance, freedom in (
        (Sectioning, sectioning, 4),
        (STSQuantile, areas, 5),
        (CombinedQuantile, (5 * areas + 4 * sectioning) / 9, 9),
    ):
        interval = run(kind(batches=5), values, 0.75)
        assert_t_interval(interval, centre, variance / 200, freedom)
        assert (interval.warmup, interval.batch_count, interval.batch_size) == (3, 5, 40)
        assert kind(batches=5).variance(values, 0.75).value == pytest.approx(variance)


def test_overlapping_batch_quantiles(values):
    centre = quantile(values, 0.75)
    squares = sum((quantile(values[i : i + 40], 0.75) - centre) ** 2 for i in range(164))
    interval = run(OBQ(batches=5), values, 0.75)
    assert_t_interval(interval, centre, 40 * squares / (163 * 164), 1.5 * (203 / 40 - 1))


def test_heidelberger_lewis(values):
    groups = values[3:].reshape(4, 50)  # 0.75^2 is the last power above 0.5
    estimates = quantile(np.maximum(groups[:, :25], groups[:, 25:]), 0.75**2)
    assert_average_of(run(HeidelbergerLewis(batches=4), values, 0.75), estimates)


def test_seila_by_hand():
    cycles = [[0, 1, 2], [0, 5, 6, 7], [0, 3, 9], [0, 8, 4, 6, 7]]
    interval = run(Seila(batches=2), np.concatenate([[9, 9], *cycles, [0, 4]]), 0.5)
    assert_average_of(interval, [2 * 2 - (1 + 5) / 2, 2 * 4 - (3 + 6) / 2])
    assert interval.warmup == 2
    assert "Seila" in interval.warnings[0]


def test_seila_names_the_missing_state(values):
    with pytest.raises(InsufficientData, match="regeneration_state=0"):
        run(Seila(), values, 0.5)


def test_replications_delete_from_every_run(values):
    runs = values[3:].reshape(4, 50)
    interval = ReplicationQuantile(warmup=10)(Recorded(*runs), Request(Quantile(0.75)))
    assert_average_of(interval, quantile(runs[:, 10:], 0.75))


def test_cornish_fisher(values):
    def expansion(x):
        return x.mean() + x.std() * standardized_quantile(0.9, stats.skew(x), stats.kurtosis(x))

    assert standardized_quantile(0.99, 0.1, 1) == pytest.approx(2.629904, abs=1e-6)
    batches = values[3:].reshape(5, 40)
    without_one = [expansion(np.delete(batches, j, axis=0).ravel()) for j in range(5)]
    interval = run(CornishFisher(batches=5), values, 0.9)
    assert_t_interval(interval, expansion(values[3:]), 4 * np.var(without_one), 4)


@pytest.mark.parametrize(("n", "p"), [(100, 0.5), (6, 0.5), (368, 0.99), (1000, 0.1)])
def test_order_statistic_ranks_are_binomial_quantiles(n, p):
    interval = run(OrderStatistic(), np.arange(n, 0, -1), p)
    lower, upper = stats.binom.ppf([0.025, 0.975], n, p)
    assert (interval.low, interval.high) == (lower, upper + 1)


@pytest.mark.parametrize(
    "kind", [Sectioning, STSQuantile, OBQ, HeidelbergerLewis, CornishFisher, OrderStatistic, FQuest]
)
@pytest.mark.parametrize("p", [0.01, 0.99])
def test_the_stated_need_is_exact(kind, p):
    data = np.random.default_rng(4).standard_normal(10_000)
    with pytest.raises(InsufficientData) as short:
        run(kind(), data[:50], p)
    assert run(kind(), data[: short.value.needed], p).half_length > 0
    with pytest.raises(InsufficientData):
        run(kind(), data[: short.value.needed - 1], p)


def test_fquest_is_the_combined_interval_when_its_tests_pass():
    data = np.random.default_rng(5).standard_normal(3000)
    interval = run(FQuest(test_level=1e-9, warmup_level=1e-9), data, 0.9)
    assert interval == run(CombinedQuantile(warmup=60, batches=32), data, 0.9)


def test_fquest_names_the_failed_tests_and_widens():
    data = np.random.default_rng(5).standard_normal(3000)
    interval = run(FQuest(test_level=1 - 1e-9, warmup_level=1 - 1e-9), data, 0.9)
    assert "warm-up" in interval.warnings[0]
    assert "areas" in interval.warnings[1] and "von Neumann" in interval.warnings[1]
    assert interval.degrees_of_freedom is None
    for kind in (Sectioning, STSQuantile):
        plain = run(kind(warmup=60, batches=10), data, 0.9)
        assert interval.low <= plain.low < plain.high <= interval.high


def test_fquest_lengthens_the_warmup_for_a_slow_process():
    source = Simulated(AR1(phi=0.9998, start=-2000.0), seed=6)
    assert FQuest(n=200_000)(source, Request(Quantile(0.5))).warmup >= 707


@pytest.mark.parametrize("counts", [(), (10, 16), (8, 2), "many", None])
def test_fquest_refuses_bad_batch_counts(counts):
    with pytest.raises(SettingError, match="batch_counts"):
        FQuest(batch_counts=counts)


def test_coverage_on_a_queue_and_the_cost_of_ignoring_correlation():
    process, runs, n = MM1(arrival_rate=0.6), 100, 8000
    kinds = [Sectioning, CombinedQuantile, FQuest, OBQ, HeidelbergerLewis, Seila, OrderStatistic]
    hits = np.zeros(len(kinds))
    for seed in range(runs):
        source = Simulated(process, seed)
        intervals = [kind(n=n)(source, Request(Quantile(0.75))) for kind in kinds]
        hits += [each.low <= process.quantile(0.75) <= each.high for each in intervals]
    assert hits[:-1].min() / runs > 0.95 - 4 * np.sqrt(0.95 * 0.05 / runs)
    assert hits[-1] / runs < 0.95 - 8 * np.sqrt(0.95 * 0.05 / runs)
