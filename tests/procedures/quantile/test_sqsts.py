import logging
import math

import numpy as np
import pytest
from scipy import stats

from procedures import (
    DegenerateData,
    InsufficientData,
    Mean,
    Quantile,
    Recorded,
    Request,
    SettingError,
)
from procedures.quantile import (
    SQSTS,
    batch_quantiles,
    combined_standard_error,
    shapiro_wilk_p_value,
    signed_areas,
    t_interval,
    von_neumann_p_value,
)
from processes import IID, MM1
from tests.benchmarks import baseline
from tests.support import Simulated

SMALL = {"first_batch_size": 64, "tail_batch_size": 64}
ALWAYS_PASS = {"randomness_level": 1e-30, "normality_level": 1e-30}


def assert_equals_the_literal_algorithm(process, seed, request, procedure=None, **options):
    source, reference = Simulated(process, seed), Simulated(process, seed)
    interval = (procedure or SQSTS())(source, request)
    estimate, half_length, b, m, warmup = baseline.sqsts(
        reference, request.target.p, alpha=1 - request.confidence, **options
    )
    assert (interval.batch_count, interval.batch_size, interval.warmup) == (b, m, warmup)
    assert interval.estimate == estimate
    assert (interval.low, interval.high) == pytest.approx(
        (estimate - half_length, estimate + half_length), rel=1e-10
    )
    assert interval.degrees_of_freedom == 2 * b - 1
    assert source.sample_size == reference.sample_size == warmup + b * m
    return interval


@pytest.mark.parametrize(("seed", "p"), list(enumerate([0.3, 0.5, 0.7, 0.9, 0.95, 0.99])))
def test_equals_the_literal_algorithm_on_the_papers_queue(seed, p):
    assert_equals_the_literal_algorithm(MM1(initial_customers=113), seed, Request(Quantile(p)))


@pytest.mark.parametrize(
    ("p", "first_size"), [(0.04, 4096), (0.05, 512), (0.95, 512), (0.96, 4096)]
)
def test_tails_start_from_longer_batches_and_a_pass_does_not_grow_them(p, first_size):
    lenient = SQSTS(**ALWAYS_PASS)
    source = Simulated(IID(), 1)
    interval = lenient(source, Request(Quantile(p)))
    assert (interval.warmup, interval.batch_size) == (first_size, 4 * first_size)
    assert source.sample_size == 65 * first_size


def test_equals_the_literal_algorithm_under_a_precision_goal():
    batchings = set()
    for seed, goal in enumerate([0.012, 0.009, 0.007, 0.005, 0.004]):
        request = Request(Quantile(0.5), confidence=0.9, absolute_precision=goal)
        interval = assert_equals_the_literal_algorithm(
            IID(), seed, request, goal=lambda _, h=goal: h
        )
        assert interval.half_length <= goal
        batchings.add((interval.batch_count > 16, interval.batch_size > 4 * interval.warmup))
    assert batchings >= {(True, False), (True, True)}


def test_relative_precision_uses_the_size_of_a_negative_estimate():
    request = Request(Quantile(0.2), confidence=0.99, precision=0.01)
    interval = assert_equals_the_literal_algorithm(IID(), 1, request, goal=lambda q: -0.01 * q)
    assert interval.batch_count > 16
    assert interval.half_length <= -0.01 * interval.estimate


@pytest.mark.parametrize(("weight", "frequency"), [("quadratic", 1), ("cosine", 3), (np.exp, 1)])
def test_the_weight_is_used_throughout(weight, frequency):
    assert_equals_the_literal_algorithm(
        MM1(arrival_rate=0.7),
        1,
        Request(Quantile(0.8)),
        SQSTS(weight=weight, frequency=frequency),
        areas_of=lambda batches, p: signed_areas(batches, p, weight, frequency=frequency),
    )


@pytest.mark.parametrize(
    ("settings", "normalized"),
    [
        ({"weight": lambda t: 7}, lambda t: math.sqrt(12)),
        # The integral of t is t^2 / 2, whose variance at a uniform point is 1/45.
        ({"weight": lambda t: t}, lambda t: math.sqrt(45) * t),
        # The integral is min(t, 1/2), of variance 5/192.
        ({"weight": lambda t: 1 if t < 0.5 else 0}, lambda t: math.sqrt(192 / 5) * (t < 0.5)),
        (
            {"weight": "cosine", "frequency": 2},
            lambda t: math.sqrt(32) * math.pi * math.cos(4 * math.pi * t),
        ),
    ],
)
def test_areas_of_any_weight_follow_equation_4(settings, normalized):
    batch, m = np.random.default_rng(1).normal(size=50).tolist(), 50
    running = [sorted(batch[:k])[math.ceil(k * 0.75) - 1] for k in range(1, m + 1)]
    terms = [normalized(k / m) * k * (running[-1] - q) for k, q in enumerate(running, 1)]
    (area,), (quantile,) = signed_areas([batch], 0.75, **settings)
    assert (area, quantile) == pytest.approx((sum(terms) / m**1.5, running[-1]), rel=2e-4)


def test_a_normalized_function_gives_the_named_weights_very_interval():
    def interval(weight):
        return SQSTS(weight=weight, **SMALL)(Simulated(IID(), 1), Request(Quantile(0.5)))

    assert interval(lambda t: math.sqrt(12)) == interval("constant")
    assert interval("math.exp").high == pytest.approx(interval(np.exp).high)


@pytest.mark.parametrize(("p", "least"), [(0.5, 33_280), (0.99, 266_240)])
def test_the_stated_minimum_is_enough_when_the_tests_pass(p, least):
    series, request = Simulated(IID(), 1).first(least), Request(Quantile(p))
    for length in (100, least - 1):
        with pytest.raises(InsufficientData, match=f" {least:,} "):
            SQSTS(**ALWAYS_PASS)(Recorded(series[:length]), request)
    assert SQSTS(**ALWAYS_PASS)(Recorded(series), request).half_length > 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(([1, 2], 0.5), "each row"), (([[1, 2]], 50), "p must"), (([[1, 2]], 0.5, "flat"), "weight")],
)
def test_signed_areas_name_a_bad_argument(arguments, message):
    with pytest.raises(SettingError, match=message):
        signed_areas(*arguments)


def test_each_test_has_its_own_level(caplog):
    caplog.set_level(logging.DEBUG, "procedures")
    SQSTS(normality_level=0.15)(Simulated(MM1(), 1), Request(Quantile(0.9)))
    steps = [record.args for record in caplog.records if " test" in record.msg]
    for name, first_level in (("randomness", 0.3), ("normality", 0.15)):
        levels = [level for test, _, _, level in steps if test == name]
        assert levels == pytest.approx(first_level * np.exp(-0.2 * np.arange(len(levels)) ** 2.3))
        assert levels


@pytest.mark.parametrize(
    ("step", "result", "layout"),
    [
        ("starting_batch_size", 100, (100, 16, 400)),
        ("pass_randomness_test", 70, (70, 16, 280)),
        ("pass_normality_test", 80, (80, 16, 320)),
        ("warmup_length", 7, (7, 16, 256)),
        ("rebatch", (30, 64), (64, 30, 64)),
    ],
)
def test_a_replaced_step_sets_the_batches_of_equation_13(step, result, layout):
    variant = type("Variant", (SQSTS,), {step: lambda *_: result})(**SMALL, **ALWAYS_PASS)
    source, (warmup, b, m) = Simulated(IID(), 1), layout
    batches = source.first(warmup + b * m)[warmup:].reshape(b, m)
    estimate = np.quantile(batches, 0.5, method="inverted_cdf")
    areas, quantiles = signed_areas(batches, 0.5)[0], batch_quantiles(batches.tolist(), 0.5)
    error = combined_standard_error(areas, quantiles, estimate, m)
    expected = t_interval(
        estimate, error, 2 * b - 1, 0.95, batch_size=m, batch_count=b, warmup=warmup
    )
    assert variant(source, Request(Quantile(0.5))) == expected


def test_a_replaced_interval_decides_when_the_precision_is_reached():
    class Known(SQSTS):
        def form_interval(self, run, b, m, confidence):
            return t_interval(run.quantile(b, m), (b * m) ** -0.5, math.inf, confidence)

    source, request = Simulated(IID(), 1), Request(Quantile(0.5), absolute_precision=0.02)
    Known(**SMALL, **ALWAYS_PASS)(source, request)
    assert source.sample_size == 64 + 256 * math.ceil((1.96 / 0.02) ** 2 / 256)


def test_the_shared_pieces_name_a_bad_argument():
    for test in (von_neumann_p_value, shapiro_wilk_p_value):
        with pytest.raises(SettingError, match="3 or more"):
            test([1, 2])
    with pytest.raises(SettingError, match="p must"):
        batch_quantiles(np.ones((2, 500)), 90)


def test_covers_a_normal_quantile():
    replications, truth = 300, stats.norm.ppf(0.7)
    request = Request(Quantile(0.7), confidence=0.8)
    intervals = [SQSTS(**SMALL)(Simulated(IID(), seed), request) for seed in range(replications)]
    coverage = np.mean([interval.low <= truth <= interval.high for interval in intervals])
    assert abs(coverage - 0.8) < 3.5 * math.sqrt(0.8 * 0.2 / replications)


def test_a_quantile_on_an_atom_ends_promptly_and_names_ties():
    source = Simulated(MM1(), 1)
    with pytest.raises(DegenerateData, match="tied"):
        SQSTS()(source, Request(Quantile(0.05), precision=0.02))
    assert source.sample_size < 2_000_000


def test_an_estimate_of_exactly_zero_keeps_growing_the_run():
    # Rounding makes the overall median exactly 0, while the batches' medians still differ.
    series = np.random.default_rng(1).normal(0, 5, 65 * 64).round()
    procedure = SQSTS(**SMALL, **ALWAYS_PASS, merged_batches=1)
    assert procedure(Recorded(series), Request(Quantile(0.5))).estimate == 0
    with pytest.raises(InsufficientData) as shortfall:
        procedure(Recorded(series), Request(Quantile(0.5), precision=0.1))
    assert shortfall.value.needed == 64 + 64 * math.ceil(64 * 1.3)


def test_warns_when_a_batch_cannot_reach_the_quantile():
    procedure = SQSTS(**SMALL, **ALWAYS_PASS)
    assert procedure(Simulated(IID(), 1), Request(Quantile(0.99))).warnings == ()
    (warning,) = procedure(Simulated(IID(), 1), Request(Quantile(0.999))).warnings
    assert "at least 1,000 observations" in warning


@pytest.mark.parametrize(
    "settings",
    [
        {"weight": "square"},
        {"weight": lambda t: 0 * t},
        {"weight": lambda t: 1 / t},
        {"weight": math.log},
        {"weight": lambda t, j: t},
        {"frequency": 2},
        {"frequency": 33, "weight": "cosine"},
        {"batches": 30},
        {"batches": 4},
        {"max_batches": 8},
        {"min_growth": 1.5},
    ],
)
def test_a_bad_setting_is_named(settings):
    with pytest.raises(SettingError, match=next(iter(settings))):
        SQSTS(**settings)


def test_refuses_a_mean():
    with pytest.raises(SettingError, match=r"quantile.*mean"):
        SQSTS().check(Request(Mean()))
