"""The tests' levels and power, on data whose truth is known."""

import math

import numpy as np
import pytest
from scipy import stats

from harness.gate.significance import detectable, p_worse
from harness.studies.guards import Guard, Sample
from harness.studies.narrowness import narrowness

RATE = Guard("rate", "", "down", 0.01, scale="rate")
COST = Guard("cost", "", "up", 0.05, scale="relative")
BIAS = Guard("bias", "", "away", 0.05, scale="absolute")
TRIALS = 200


def summarized(values):
    whole = Sample.of(1.0 * values)
    return Sample(whole.count, whole.mean, whole.error)


def paired(values):
    return Sample.of(1.0 * values)


def about(share, expected):
    return abs(share - expected) <= 3.5 * math.sqrt(expected * (1 - expected) / TRIALS)


@pytest.mark.parametrize(("lost", "gained", "margin"), [(9, 0, 0.01), (7, 3, 0.05), (1, 4, -0.1)])
def test_paired_rates_against_plain_enumeration(lost, gained, margin):
    n, gains = 40, np.linspace(max(0, -margin), (1 - margin) / 2, 20_001)[1:-1]
    chances = np.column_stack([gains + margin, gains, 1 - 2 * gains - margin])
    likeliest = chances[(np.log(chances) @ [lost, gained, n - lost - gained]).argmax()]
    tables = [(b, c, n - b - c) for b in range(n + 1) for c in range(n + 1 - b)]
    extreme = [table for table in tables if table[0] - table[1] >= lost - gained]
    old, new = paired(np.arange(n) >= gained), paired(np.arange(n)[::-1] >= lost)
    expected = stats.multinomial.pmf(extreme, n, likeliest).sum()
    assert p_worse(RATE, old, new, margin) == pytest.approx(expected, rel=2e-3)


def test_summaries_agree_with_the_normal_approximation_where_that_is_good():
    old, new = (summarized(np.arange(n) < share * n) for n, share in ((9000, 0.6), (6000, 0.57)))
    z = (0.03 - 0.01) / math.hypot(old.error, new.error)
    assert p_worse(RATE, old, new, 0.01) == pytest.approx(stats.norm.sf(z), rel=0.05)


@pytest.mark.parametrize("form", [paired, summarized])
@pytest.mark.parametrize(
    ("guard", "old", "new"),
    [
        (RATE, lambda r: r.random(400) < 0.95, lambda r: r.random(400) < 0.94),
        (COST, lambda r: r.exponential(1, 400), lambda r: r.uniform(1, 1.1, 400)),
        (BIAS, lambda r: r.normal(0.3, 1, 400), lambda r: r.normal(-0.35, 1, 400)),
    ],
)
def test_harm_of_just_the_tolerance_is_reported_no_more_often_than_the_level(form, guard, old, new):
    rng = np.random.default_rng(1)
    p = [p_worse(guard, form(old(rng)), form(new(rng)), guard.tolerance) for _ in range(TRIALS)]
    share = np.mean(np.array(p) <= 0.2)
    assert 0.04 < share < 0.2 or about(share, 0.2)


@pytest.mark.parametrize("shared", [True, False])
def test_the_drop_said_to_be_detectable_is_detected_nine_times_in_ten(shared):
    rng = np.random.default_rng(2)

    def samples(drop):
        first = rng.random(1600)
        return paired(first < 0.95), paired((first if shared else rng.random(1600)) < 0.95 - drop)

    def power(drop):
        return np.mean([p_worse(RATE, *samples(drop), 0.01) <= 1e-5 for _ in range(TRIALS)])

    drop = detectable(RATE, *samples(0), 1e-5, 1600)
    assert (found := power(drop)) > 0.9 or about(found, 0.9)
    assert power(0.75 * drop) < 0.9


def test_a_uniform_rise_is_seen_through_heavy_tails():
    old = np.random.default_rng(3).pareto(0.5, 40)
    assert p_worse(COST, paired(old), paired(1.06 * old), 0.05) == 0.5**40
    assert p_worse(COST, paired(old), paired(1.042 * old), 0.05) > 0.5


@pytest.mark.parametrize(("freedom", "confidence"), [(2, 0.95), (4, 0.99), (19, 0.9)])
def test_narrowness_is_one_for_any_t_interval_and_has_the_error_that_it_states(freedom, confidence):
    rng = np.random.default_rng(4)
    t = stats.t.ppf((1 + confidence) / 2, freedom)
    samples = [
        Sample.of(narrowness(np.abs(rng.normal(size=400)), t * deviations, confidence))
        for deviations in np.sqrt(rng.chisquare(freedom, (TRIALS, 400)) / freedom)
    ]
    means = np.array([sample.mean for sample in samples])
    assert abs(means.mean() - 1) < 3.5 * means.std() / math.sqrt(TRIALS)
    stated = math.sqrt(np.mean([sample.error**2 for sample in samples]))
    assert means.std() == pytest.approx(stated, rel=3.5 / math.sqrt(2 * TRIALS))


@pytest.mark.parametrize(
    ("old", "new", "is_worse"),
    [
        ((1, 0), (1, 1), True),
        ((1, 200), (1, 200), False),
        ((1, 5), (1, 60), True),
        ((1, 60), (2, 60), True),
        ((1, 60), (2, 0), True),
        ((1, 200), (9, 0), False),
    ],
)
def test_infinite_values_hide_no_harm(old, new, is_worse):
    """Each side has a size for its finite values, and a count of infinite ones."""
    finite = np.random.default_rng(5).uniform(1, 2, 200)
    old, new = (
        paired(np.where(np.arange(200) < k, np.inf, size * finite)) for size, k in (old, new)
    )
    assert (p_worse(COST, old, new, 0.05) < 1e-6) == is_worse
