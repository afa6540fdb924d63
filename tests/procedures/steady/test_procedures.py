"""`steady` and `n_steady` cover, or say why they cannot."""

import math
import re

import numpy as np
import pytest

from harness.loading.catalogue import load
from procedures import (
    DegenerateData,
    Exceedance,
    InsufficientData,
    Mean,
    Quantile,
    Recorded,
    Request,
)
from procedures.steady import NoSteadyState, NSteady, Steady, examine
from processes import AR1, IID, TimeScales
from tests.support import Simulated

N = 5000
STEPS = np.arange(N)
TARGETS = [Mean(), Quantile(0.9), Exceedance(0.5)]


def noise(seed=0, n=N):
    return np.random.default_rng(seed).normal(size=n)


def failed(runs, target=None):
    checks = examine(runs, target or Mean()).checks
    return {check.name: check.message for check in checks if not check.passed}


def assert_rate_at_most(count, runs, rate):
    assert count <= runs * rate + 3 * math.sqrt(runs * rate * (1 - rate))


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize(
    "series",
    [
        noise() + STEPS / N,
        noise() + (STEPS > N / 2),
        noise() + 2 * (STEPS > 0.98 * N),
        noise() - np.exp(-STEPS / 2000),
        noise().cumsum(),
    ],
    ids=["trend", "shift", "late jump", "slow start", "walk"],
)
def test_a_moving_level_is_named_with_its_course(series, target):
    assert "level" in failed([series], target)["settled"]


@pytest.mark.parametrize("target", TARGETS)
def test_a_short_transient_is_deleted_without_a_warning(target):
    interval = examine([noise() + 30 * (STEPS < 100)], target).interval
    assert 100 <= interval.warmup <= 400
    assert interval.warnings == ()


def test_strong_correlation_is_told_how_long_to_run():
    phi = 0.99
    series = Simulated(AR1(phi=phi, start="stationary"), 1).first(8000)
    found = examine([series], Mean())
    assert found.effective_size == pytest.approx(8000 * (1 - phi) / (1 + phi), rel=0.8)
    counts = re.findall(r"\d[\d,]*", failed([series])["long_enough"])
    assert int(counts[-1].replace(",", "")) > len(series)


def test_heavy_tails_are_named_for_a_mean_and_harmless_to_a_quantile():
    series = np.random.default_rng(1).standard_cauchy(N)
    assert "Estimate a quantile" in failed([series])["light_tails"]
    assert failed([series], Quantile(0.5)) == {}


def test_a_rare_second_mode_is_no_heavy_tail():
    assert failed([noise(n=20_000) + 100 * (noise(1, 20_000) > 2.1)]) == {}


def test_a_frozen_stretch_is_stuck_but_long_sojourns_are_not():
    frozen = np.where(STEPS < N / 2, noise(), 0.0)
    assert "constant at 0 for 2,500" in failed([frozen])["moving"]
    assert examine([frozen], Mean()).interval.half_length > 0
    sticky = Simulated(load("process", "two_state"), 1).first(2000)
    assert "moving" not in failed([sticky])


def test_rare_events_are_too_few_to_trust():
    losses = np.where(np.isin(STEPS, [1500, 2500, 3500]), 7.0, 0.0)
    assert "only about 3 times" in failed([losses])["long_enough"]
    never = examine([noise()], Exceedance(100.0)).interval
    kept = N - never.warmup
    assert (never.low, never.high) == (0, pytest.approx(1 - 0.025 ** (1 / kept)))
    assert never.warnings


def test_ties_atoms_and_gaps_get_observed_values():
    waits = np.maximum(noise() - 0.5244, 0)  # 70% are 0
    on_atom, at_its_top = (examine([waits], Quantile(p)).interval for p in (0.5, 0.7))
    assert (on_atom.low, on_atom.high, on_atom.warnings) == (0, 0, ())
    assert at_its_top.low == 0 and at_its_top.high in waits
    gap = examine([np.where(noise() > 0, 5.0, 10.0)], Quantile(0.5)).interval
    assert (gap.low, gap.high) == (5, 10)


def test_fifty_observations_are_the_fewest():
    assert examine([noise(n=50)], Mean()).interval.half_length > 0
    with pytest.raises(InsufficientData, match=r"\b50\b"):
        examine([noise(n=49)], Mean())


def test_a_given_warmup_comes_first():
    series = np.concatenate([noise(1, 3000) + 50, noise(2, 1000)])
    interval = NSteady(warmup=3000)(Recorded(series), Request())
    assert interval.estimate == pytest.approx(series[interval.warmup :].mean())
    assert 3000 <= interval.warmup < 3100 and interval.warnings == ()


def test_runs_of_unequal_length_are_pooled_after_a_common_warmup():
    runs = [noise(i, n) + 20 * (np.arange(n) < 30) for i, n in enumerate((900, 1000, 2000))]
    interval = NSteady()(Recorded(*runs), Request())
    pooled = np.concatenate([run[interval.warmup :] for run in runs])
    assert interval.warmup >= 30 and interval.warnings == ()
    assert interval.estimate == pytest.approx(pooled.mean(), abs=0.1 * interval.half_length)


@pytest.mark.parametrize("target", TARGETS)
def test_runs_that_disagree_repeat_stick_or_settle_late_are_named(target):
    runs = [noise(i, 1000) for i in range(4)]
    assert failed(runs, target) == {}
    assert "runs_agree" in failed([*runs, noise(9, 1000) + 1], target)
    assert "run 5 " in failed([*runs, np.zeros(1000)], target)["moving"]
    assert "settled" in failed([run + 5 * (np.arange(1000) < 600) for run in runs], target)
    copied = examine([*runs, runs[0], runs[1][:500]], target).interval
    assert "seed" in copied.warnings[0]
    assert copied.half_length == examine(runs, target).interval.half_length


def test_of_a_run_and_its_own_start_the_whole_run_is_used():
    whole, both = (examine(runs, Mean()).interval for runs in ([noise()], [noise()[:60], noise()]))
    assert (both.low, both.high) == (whole.low, whole.high)


@pytest.mark.parametrize("shape", [(1, 300), (5, 200), (40, 50)], ids=str)
@pytest.mark.parametrize("target", [Mean(), Quantile(0.5)])
def test_good_data_are_covered_and_rarely_warned_of(shape, target):
    truth, count = (1 if target == Mean() else math.log(2)), 200
    samples = np.random.default_rng(3).exponential(size=(count, *shape))
    intervals = [examine(runs, target).interval for runs in samples]
    assert_rate_at_most(sum(not i.low <= truth <= i.high for i in intervals), count, 0.05)
    assert_rate_at_most(sum(bool(i.warnings) for i in intervals), count, 0.03)


def test_a_weak_slow_component_is_rarely_missed_in_silence():
    process, count = load("process", "two_scale"), 150
    assert_rate_at_most(silent_misses(NSteady(n=8000), process, count), count, 0.05)


def silent_misses(procedure, process, count):
    intervals = (procedure(Simulated(process, seed), Request()) for seed in range(count))
    return sum(not (i.low <= process.mean <= i.high or i.warnings) for i in intervals)


def test_steady_sees_a_faint_component_with_a_time_constant_of_2000():
    process = TimeScales(fast_time=1.5, slow_time=2000, slow_share=0.0056, start=0.6)
    count = 150  # with first_look=8192, a fifth are missed
    assert_rate_at_most(silent_misses(Steady(), process, count), count, 0.05)


def test_a_component_at_the_stated_time_scale_is_rarely_missed_in_silence():
    procedure, count = NSteady(n=6400), 400
    stated = procedure(Recorded(noise(n=6400)), Request()).extras["time_scale"]
    within, beyond = (
        TimeScales(fast_time=1.5, slow_time=time, slow_share=share)
        for time, share in ((stated, 0.01), (8 * stated, 0.005))
    )
    assert_rate_at_most(silent_misses(procedure, within, count), count, 0.09)
    assert silent_misses(procedure, beyond, count) > 0.15 * count


def test_the_time_scale_is_that_of_one_run():
    runs = [noise(seed, n) for seed, n in enumerate((320, 640, 6400))]
    assert examine(runs, Mean()).time_scale == 20
    source, requests = Simulated(IID(), 1), [Request(), Request(Quantile(0.9))]
    for interval in Steady().jointly(source, requests):
        assert interval.extras["time_scale"] == source.sample_size / 32 >= 2000


def test_steady_names_its_shortest_run_when_a_recording_is_shorter():
    with pytest.raises(InsufficientData, match=r"65,536 .* 5,000 .*n_steady.*first_look"):
        Steady()(Recorded(noise()), Request(precision=0.1))
    assert Steady(first_look=1024)(Recorded(noise()), Request()).warnings == ()


@pytest.mark.parametrize(("name", "p"), [("two_scale", 0.5), ("multimodal", 0.3)])
def test_steady_covers_where_published_procedures_do_not(name, p):
    process, count = load("process", name), 60
    procedure, request = Steady(first_look=8192), Request(Quantile(p))
    intervals = [procedure(Simulated(process, seed), request) for seed in range(count)]
    truth = process.quantile(p)
    assert_rate_at_most(sum(not i.low <= truth <= i.high for i in intervals), count, 0.05)


@pytest.mark.parametrize("target", [Mean(), Quantile(0.9)])
@pytest.mark.parametrize("name", ["trend", "random_walk", "overloaded"])
def test_steady_says_when_there_is_no_steady_state(name, target):
    source = Simulated(load("process", name), 1)
    with pytest.raises(NoSteadyState):
        Steady(patience=100_000)(source, Request(target))
    assert source.sample_size < 500_000


def test_steady_gives_up_a_precision_that_heavy_tails_deny():
    source = Simulated(load("process", "heavy_tail"), 1)
    interval = Steady(patience=50_000)(source, Request(precision=0.001))
    assert interval.warnings[0].startswith("heavy tails")
    assert "precision" in interval.warnings[-1]


def test_steady_waits_for_a_rare_event_but_not_for_ever():
    rare = Steady()(Simulated(IID(), 1), Request(Exceedance(3.7)))
    assert 0 < rare.low < 1.08e-4 < rare.high and rare.warnings == ()
    never = Steady(patience=20_000)(Recorded(noise(n=70_000)), Request(Exceedance(100.0)))
    assert never.estimate == 0 and "threshold" in never.warnings[0]
    with pytest.raises(DegenerateData):
        Steady(patience=20_000)(Recorded(np.ones(70_000)), Request())


def test_steady_stops_close_to_the_length_that_a_precision_needs():
    needed, sizes = (1.96 / 0.005) ** 2, []
    for seed in range(36):
        source = Simulated(IID(), seed)
        interval = Steady()(source, Request(Quantile(0.5), absolute_precision=0.005))
        assert interval.half_length <= 0.005
        sizes.append(source.sample_size / (needed * np.pi / 2))  # a normal median's variance
    assert np.mean(sizes) - 3 * np.std(sizes) / 6 < 1.1 and np.mean(sizes) > 0.9
