"""The procedures against literal transcriptions of their definitions, and against their promise."""

import itertools
import math
from statistics import fmean, variance

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from procedures.selection import (
    KN,
    NSGS,
    OCBA,
    KNPlus,
    KNPlusPlus,
    Rinott,
    RinottPlus,
    SelectionRequest,
)
from procedures.selection.constants import rinott_constant
from procedures.selection.ocba import allocate
from procedures.variance import NBM
from processes.selection import AR1Systems, Monotone, Slippage
from tests.support import Simulated

REQUEST = SelectionRequest(delta=1.0)


def sources(problem, seed):
    common = problem.common_random_numbers
    return [Simulated(m, seed, (0 if common else i,)) for i, m in enumerate(problem.members())]


def run(procedure, problem, seed, request=REQUEST):
    """The selection and counts, having checked that nothing else was looked at."""
    systems = sources(problem, seed)
    selection = procedure(systems, request)
    assert selection.observations == tuple(system.used for system in systems)
    assert selection.means == pytest.approx([s.first(s.used).mean() for s in systems])
    return selection.best, list(selection.observations)


def naive_rinott(systems, h, s2, n0, among):
    counts = [max(n0, math.ceil(h * h * v)) if i in among else n0 for i, v in enumerate(s2)]
    return max(among, key=lambda i: fmean(systems[i].first(counts[i]))), counts


def naive_nsgs(systems, n0=10, alpha=0.05):
    k = len(systems)
    t = stats.t.ppf((1 - alpha / 2) ** (1 / (k - 1)), n0 - 1)
    means = [fmean(system.first(n0)) for system in systems]
    s2 = [variance(system.first(n0).tolist()) for system in systems]
    kept = [
        i
        for i in range(k)
        if all(
            means[i] >= means[j] - max(t * math.sqrt((s2[i] + s2[j]) / n0) - 1, 0) for j in range(k)
        )
    ]
    if len(kept) == 1:
        return kept[0], [n0] * k
    return naive_rinott(systems, rinott_constant(k, 1 - alpha / 2, n0 - 1), s2, n0, kept)


def naive_sequential(systems, r, beta, estimate, step=1, growth=math.inf):
    """KN with delta = 1; `estimate` gives the variance of a difference and its d.f."""
    alive, counts, estimated_at, h2_s2 = list(range(len(systems))), [r] * len(systems), None, {}
    while True:
        if estimated_at is None or r >= growth * estimated_at:
            estimated_at = r
            for i, j in itertools.permutations(alive, 2):
                s2, d = estimate(systems[i].first(r) - systems[j].first(r))
                eta = ((2 * beta) ** (-2 / d) - 1) / 2
                h2_s2[i, j] = 2 * eta * d * s2
        means = {i: systems[i].first(r).mean() for i in alive}
        alive = [
            i
            for i in alive
            if all(
                means[i] >= means[j] - max(0, (h2_s2[i, j] - r) / (2 * r)) for j in means if j != i
            )
        ]
        if len(alive) == 1:
            return alive[0], counts
        r += step
        for i in alive:
            counts[i] = r


def batch_means_variance(series, m):
    b = len(series) // m
    return m * series[len(series) - b * m :].reshape(b, m).mean(axis=1).var(ddof=1), b - 1


IID_PROBLEMS = [
    Slippage(systems=2),
    Slippage(systems=6, variance=2, variances="increasing"),
    Monotone(systems=12, gap=2, variance=3, variances="decreasing"),
    Monotone(systems=3, gap=4),
]


@pytest.mark.parametrize("problem", [*IID_PROBLEMS, Slippage(common_random_numbers=True)])
def test_kn(problem):
    request = SelectionRequest(1.0, common_random_numbers=problem.common_random_numbers)
    beta = 0.05 / (problem.systems - 1)
    for seed in range(8):
        expected = naive_sequential(sources(problem, seed), 10, beta, lambda x: (x.var(ddof=1), 9))
        assert run(KN(), problem, seed, request) == expected


@pytest.mark.parametrize("problem", IID_PROBLEMS)
def test_rinott_and_nsgs(problem):
    h = rinott_constant(problem.systems, 0.95, 9)
    for seed in range(8):
        systems = sources(problem, seed)
        assert run(NSGS(), problem, seed) == naive_nsgs(systems)
        s2 = [variance(system.first(10).tolist()) for system in systems]
        assert run(Rinott(), problem, seed) == naive_rinott(systems, h, s2, 10, range(len(s2)))


@pytest.mark.parametrize(("seed", "step"), [(0, 1), (1, 7), (2, 50), (3, 50)])
def test_steady_state_procedures(seed, step):
    problem = AR1Systems(systems=4, phi=0.9)
    settings = {"first_stage": 200, "batch_size": 25, "estimator": "nbm"}
    systems = sources(problem, seed)
    s2 = [batch_means_variance(system.first(200), 25)[0] for system in systems]
    expected = naive_rinott(systems, rinott_constant(4, 0.95, 7), s2, 200, range(4))
    assert run(RinottPlus(**settings), problem, seed) == expected
    assert run(RinottPlus(first_stage=200, estimator=NBM(batches=8)), problem, seed) == expected

    def estimate(series):
        return batch_means_variance(series, int(25 * math.sqrt(len(series) / 200)))

    beta = 1 - 0.95 ** (1 / 3)
    for procedure, growth in ((KNPlus, math.inf), (KNPlusPlus, 1.25)):
        expected = naive_sequential(systems, 200, beta, estimate, step, growth)
        assert run(procedure(step=step, **settings), problem, seed) == expected


@pytest.mark.parametrize(
    ("procedure", "problem"),
    [
        (Rinott(), Slippage(systems=2)),
        (Rinott(), Slippage(systems=4, variances="increasing")),
        (NSGS(), Slippage(systems=4, variances="decreasing")),
        (KN(), Slippage(systems=4, variance=4)),
        (KN(), Slippage(systems=2, common_random_numbers=True)),
    ],
)
def test_guarantee_in_the_slippage_configuration(procedure, problem):
    replications = 600
    request = SelectionRequest(1.0, 0.9, common_random_numbers=problem.common_random_numbers)
    pcs = fmean(procedure(sources(problem, s), request).best == 0 for s in range(replications))
    assert pcs >= 0.9 - 3 * math.sqrt(0.9 * 0.1 / replications)


@pytest.mark.parametrize("estimator", ["nbm", "obm", "area"])
def test_rinott_plus_runs_as_long_as_the_variance_parameter_asks(estimator):
    procedure = RinottPlus(first_stage=4000, batch_size=100, estimator=estimator)
    _, counts = run(procedure, AR1Systems(systems=25, phi=0.5), 0, SelectionRequest(0.1))
    degrees = {"nbm": 39, "obm": 58.5, "area": 40}[estimator]
    expected = rinott_constant(25, 0.95, degrees) ** 2 * 4 / 0.1**2
    assert fmean(counts) == pytest.approx(expected, rel=4 * math.sqrt(2 / degrees / 25))


def test_ocba_shares_by_hand():
    # Rivals: (2/1)^2 = 4 and (3/3)^2 = 1. Best: 5 sqrt(16/4 + 1/9).
    expected = np.array([4, 5 * math.sqrt(4 + 1 / 9), 1])
    shares = OCBA().shares(np.array([2.0, 3.0, 0.0]), np.array([4.0, 25.0, 9.0]), None)
    assert shares == pytest.approx(expected / expected.sum())


def test_ocba_spends_its_budget_as_the_sample_moments_say():
    problem = Monotone(systems=4, variance=1, variances="increasing")
    best, counts = run(OCBA(budget=5003, increment=50), problem, 0)
    runs = [system.first(n) for system, n in zip(sources(problem, 0), counts, strict=True)]
    shares = OCBA().shares(
        np.array([x.mean() for x in runs]), np.array([x.var(ddof=1) for x in runs]), counts
    )
    assert (best, sum(counts)) == (0, 5003)
    assert counts == pytest.approx(5003 * shares, abs=50)


@given(
    st.integers(1, 500),
    st.lists(st.tuples(st.integers(0, 1000), st.integers(2, 300)), min_size=1, max_size=8),
)
def test_allocation_is_exact_and_goes_to_those_furthest_behind(amount, rivals):
    weights, counts = np.array([(1, 2), *rivals]).T
    shares = weights / weights.sum()
    extra = allocate(amount, shares, counts)
    assert extra.sum() == amount
    assert extra.min() >= 0
    given_any, wanted = extra > 0, shares > 0
    after = counts + extra
    highest = ((after - 1)[given_any] / shares[given_any]).max()
    assert highest <= ((after + 1)[wanted] / shares[wanted]).min()
