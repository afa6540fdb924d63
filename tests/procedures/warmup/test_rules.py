import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.signal import lfilter

from procedures import DegenerateData, Recorded, Request, SettingError
from procedures.variance import NBM, OBM
from procedures.warmup import MSER, FixedDeletion, Schruben, SchrubenSinghTierney, Welch
from procedures.warmup.names import RULES

both_tests = pytest.mark.parametrize("test", [Schruben, SchrubenSinghTierney])


def noise(*shape, seed=0):
    return np.random.default_rng(seed).normal(size=shape)


def decay(n, height, length):
    return height * np.exp(-np.arange(n) / length)


def quadratic_time_mser(x, m):
    means = x[: len(x) // m * m].reshape(-1, m).mean(axis=1)
    return m * np.argmin([means[i:].var() / len(means[i:]) for i in range(len(means) // 2 + 1)])


@given(
    m=st.integers(1, 7), n=st.integers(28, 300), height=st.floats(-9, 9), seed=st.integers(0, 999)
)
def test_mser_equals_its_definition(m, n, height, seed):
    x = noise(n, seed=seed) + decay(n, height, 15)
    assert MSER(batch_size=m)(Recorded(x)).point == quadratic_time_mser(x, m)


@given(n=st.integers(30, 150), shift=st.floats(0, 6), seed=st.integers(0, 999))
def test_mser_warns_exactly_when_its_minimum_is_late(n, shift, seed):
    x = noise(n, seed=seed) + shift * (np.arange(n) > 0.7 * n)
    searched = range(n - max(n // 10, 10) + 1)
    least = np.argmin([x[i:].var() / (n - i) for i in searched])
    assert bool(MSER(batch_size=1)(Recorded(x)).warnings) == (least >= n // 2)


def test_mser_warns_of_a_late_shift_but_not_of_independent_data():
    runs = noise(100, 2000)
    assert not any(MSER()(Recorded(run)).warnings for run in runs)
    runs[:, 1400:] += 5
    truncations = [MSER()(Recorded(run)) for run in runs]
    assert all("second half" in each.warnings[0] and each.point < 1000 for each in truncations)


@pytest.mark.parametrize("wild", [1e12, -1e12, 1e300])
@pytest.mark.parametrize("count", [1, 2])
def test_wild_first_values_do_not_disturb_mser(wild, count):
    x = noise(2000) + decay(2000, 5, 60)
    expected = quadratic_time_mser(x, 5)
    x[:count] = wild
    assert MSER()(Recorded(x)).point == expected > 5


@pytest.mark.parametrize("start", [300, 1200, 1700])
def test_mser_ignores_a_constant_tail(start):
    x = noise(2000) + decay(2000, 5, 20)
    x[start:] = 0.1
    truncation = MSER()(Recorded(x))
    assert truncation.point == quadratic_time_mser(x[:start], 5)
    assert f" {2000 - start:,} " in truncation.warnings[0] and "constant" in truncation.warnings[0]


@pytest.mark.parametrize("name", RULES)
def test_a_transient_that_outlasts_half_the_run_is_warned_about(name):
    truncation = RULES[name](Recorded(*(noise(10, 1000) + decay(1000, 1e6, 90))))
    assert truncation.point == 500
    assert "too short" in truncation.warnings[0]


# A maximum nears its limiting law slowly, so Schruben's test is oversized on short or correlated
# runs, as the manual says. It is held to its level only on long independent ones.
@pytest.mark.parametrize(
    ("test", "phi", "n"), [(Schruben, 0, 10_000), (SchrubenSinghTierney, 0.5, 2000)]
)
def test_size_on_stationary_data(test, phi, n):
    runs, level = 800, 0.1
    rules = [test(level=level, direction=direction, step=0.5) for direction in ("low", "either")]
    data = (lfilter([1], [1, -phi], noise(n + 100, seed=i))[100:] for i in range(runs))
    sizes = np.mean([[rule(run).rejected for rule in rules] for run in map(Recorded, data)], axis=0)
    assert sizes == pytest.approx(level, abs=4 * math.sqrt(level * (1 - level) / runs))


@both_tests
def test_power_and_direction(test):
    starting_low = noise(40, 2000) - decay(2000, 10, 100)

    def rejections(direction, data):
        return sum(test(direction=direction)(Recorded(run)).rejected for run in data)

    assert rejections("low", starting_low) == rejections("high", -starting_low) == 40
    assert rejections("either", starting_low) == rejections("either", -starting_low) == 40
    assert rejections("high", starting_low) == 0


@both_tests
def test_deletion_stops_at_the_first_pass(test):
    x = noise(2000)
    x[:550] += 50
    truncation = test(level=0.001)(Recorded(x))
    assert (truncation.point, truncation.rejected, truncation.warnings) == (600, True, ())


def rises(x):
    return np.array([j * (x.mean() - x[:j].mean()) for j in range(1, len(x) + 1)])


def assert_p_value(test, x, p):
    verdicts = [test(level=p * f, direction="low")(Recorded(x)).rejected for f in (0.9999, 1.0001)]
    assert verdicts == [False, True]


def test_schruben_p_value():
    x = noise(200) - decay(200, 1, 20)
    first, second = (
        d.max() ** 2 / ((d.argmax() + 1) * (99 - d.argmax())) for d in map(rises, np.split(x, 2))
    )
    assert_p_value(Schruben, x, stats.f.sf(first / second, 3, 3))


def test_schruben_singh_tierney_p_value():
    x = noise(200) - decay(200, 1, 20)
    v = OBM(batches=10).variance(x[100:])
    t = math.sqrt(45 / 200**3 / v.value) * (1 - np.arange(1, 201) / 200) @ rises(x)
    assert_p_value(SchrubenSinghTierney, x, stats.t.sf(t, v.degrees_of_freedom))


@given(window=st.integers(1, 12), extra=st.integers(0, 30), runs=st.integers(2, 4))
def test_welch_curve_equals_its_definition(window, extra, runs):
    n = 4 * window + extra
    data = noise(runs, n)
    average = data.mean(axis=0)
    expected = [
        average[max(0, j - window) : j + min(j, window) + 1].mean() for j in range(n - window)
    ]
    rule = Welch(runs=runs, window=window)
    np.testing.assert_allclose(rule.curve(Recorded(*data), n), expected, atol=1e-12)
    assert 0 <= rule(Recorded(*data)).point <= n // 2


def test_welch_truncates_where_the_transient_sinks_into_the_noise():
    # The band is 2 / sqrt(10 x 101) = 0.063, which 20 exp(-t / 100) enters at t = 576. The noise
    # moves that by up to three standard errors: the transient is then 0.16, or has vanished.
    points = [
        Welch(window=50)(Recorded(*(noise(10, 4000, seed=seed) + decay(4000, 20, 100)))).point
        for seed in range(21)
    ]
    assert min(points) > 100 * math.log(20 / 0.16)
    assert np.median(points) == pytest.approx(576, abs=100)


def test_welch_needs_runs_that_differ():
    with pytest.raises(DegenerateData, match="replications"):
        Welch(runs=3)(Recorded(*[noise(100)] * 3))


@pytest.mark.parametrize("warmup", [*RULES, 400, FixedDeletion(count=400), MSER(batch_size=10)])
def test_a_fixed_sample_procedure_takes_any_rule(warmup):
    data = noise(10, 4000)
    data[:, :300] += 100
    interval = NBM(warmup=warmup)(Recorded(*data), Request())
    assert interval.warmup >= 300
    assert interval.estimate == pytest.approx(data[0, interval.warmup :].mean())


@pytest.mark.parametrize(
    ("kind", "settings", "message"),
    [
        (MSER, {"batch_size": 0}, "batch_size"),
        (MSER, {"n": 10}, "at least 20"),
        (Schruben, {"direction": "up"}, "low, high, either"),
        (Schruben, {"step": 0.9}, "step"),
        (SchrubenSinghTierney, {"n": 100, "batches": 50}, "at least 200"),
        (Welch, {"runs": 1}, "runs"),
        (Welch, {"n": 100, "window": 50}, "at least 200"),
        (NBM, {"warmup": "msr"}, "mser"),
    ],
)
def test_bad_settings_are_named(kind, settings, message):
    with pytest.raises(SettingError, match=message):
        kind(**settings)
