"""`require` and `assert_covers`: the rule's error rates, and what never helps a promise."""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace

import numpy as np
import pytest
from scipy import signal, special, stats

from harness import JobError, UsageError, assert_covers, run_study
from harness.results.published.comparison import compare
from harness.results.requirements import check_requirements, count_to_decide, judge, shortfalls
from harness.studies.guards import Guard, Sample
from procedures import Interval, ProcedureError
from procedures.selection import KN
from procedures.variance import NBM
from processes import AR1, IID, Trend
from processes.selection import Slippage

RATE = Guard("rate", "", "up", 0.01, scale="rate")
MEAN = Guard("mean", "", "up", 0.05, scale="relative")


def looks(first):
    count = first
    while count < 200_000:
        yield count
        count = max(50, 2 * count)


def limits(count, bound, promises):
    """The fewest events that do not keep the promise, and the fewest that break it."""

    def rank(events):
        outcome = judge(RATE, Sample(count, events / count, math.nan), bound, promises)
        return ["kept", "undecided", "broken"].index(outcome)

    return [bisect_left(range(count + 1), place, key=rank) for place in (1, 2)]


def chance_to_keep(rate, bound, first, promises):
    """Exactly, by carrying the distribution of the undecided runs from look to look."""
    undecided, done, kept = np.ones(1), 0, 0.0
    for count in looks(first):
        more = stats.binom.pmf(np.arange(count - done + 1), count - done, rate)
        undecided, done = signal.fftconvolve(undecided, more), count
        low, high = limits(count, bound, promises)
        kept += undecided[:low].sum()
        undecided[:low] = undecided[high:] = 0
        if low == high:
            break
    return kept


@pytest.mark.parametrize("promises", [1, 100])
@pytest.mark.parametrize("first", [1, 40, 1600])
@pytest.mark.parametrize("bound", [0, 0.01, 0.07, 0.5, 0.9])
def test_rates_at_the_bound_all_pass_and_one_2_points_worse_fails(bound, first, promises):
    # Bonferroni's inequality covers any dependence between the cells.
    assert promises * (1 - chance_to_keep(bound, bound, first, promises)) <= 0.01
    assert chance_to_keep(bound + 0.02, bound, first, promises) <= 0.01


@pytest.mark.parametrize("promises", [1, 100])
@pytest.mark.parametrize("bound", [0, 0.002, 0.01, 0.07, 0.5, 0.97])
def test_the_count_said_to_do_decides_whatever_is_found(bound, promises):
    count = count_to_decide(RATE, Sample(10, 0.1, 0.1), bound, promises)
    low, high = limits(count, bound, promises)
    assert low == high


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng, n: rng.exponential(size=n),
        lambda rng, n: rng.lognormal(-0.32, 0.8, n),
        lambda rng, n: np.where(rng.random(n) < 0.9, 1.1, 0.1),
    ],
)
@pytest.mark.parametrize(("mean", "right"), [(1, "kept"), (1.1, "broken")])
def test_a_skewed_mean_at_the_bound_passes_and_one_10_percent_worse_fails(draw, mean, right):
    rng, errors = np.random.default_rng(1), 0
    for _ in range(300):
        values = np.empty(0)
        for count in looks(240):
            values = np.append(values, draw(rng, count - len(values)))
            if (outcome := judge(MEAN, Sample.of(mean * values), 1)) != "undecided":
                break
        errors += outcome != right
    assert errors <= stats.binom.ppf(0.9, 300, 0.01)


@dataclass(frozen=True)
class Z:
    """A z interval for unit normals. If the first value is above `limit`, it misbehaves."""

    level: float = 0.95
    fault: str = ""
    limit: float = -math.inf

    def __call__(self, source, request):
        values = source.first(16)
        fault = self.fault if values[0] > self.limit else ""
        if fault in ("raises", "declines"):
            raise (ValueError if fault == "raises" else ProcedureError)("a bug")
        if fault == "never stops":
            source.first(10**6)
        arm = {"open": math.inf, "huge": 1e6}.get(fault, special.ndtri((1 + self.level) / 2) / 4)
        centre, warnings = values.mean(), ("short",) if fault == "warns" else ()
        return Interval(centre, centre - arm, centre + arm, warnings=warnings)


def study(process, procedure, require, **settings):
    usual = {"replications": 20, "jobs": 1, "max_observations": 100}
    return run_study(process, procedure, require=require, **usual | settings)


def test_a_short_run_goes_on_until_it_can_decide_and_keeps_its_table():
    plain = study(IID(), Z(), None)
    kept = study(IID(), Z(), {"coverage": 0.9, "sample_size": 16, "failure": 0})
    assert kept.replications.equals(plain.replications)
    with pytest.raises(JobError, match=r"bad on .* \d\d\d replications.* below") as raised:
        study(IID(), {"good": Z(0.999), "bad": Z(0.86)}, {"coverage": 0.93})
    assert "good on" not in str(raised.value)
    assert len(raised.value.results.replications) == 40
    with pytest.raises(JobError, match=r" 60 .*too few.* 8,300 "):
        study(IID(), Z(), {"coverage": 0.93, "max_replications": 60})


@pytest.mark.parametrize(
    ("process", "procedure", "require", "settings"),
    [
        (IID(), Z(fault="raises"), {"silent_miss": 0.05}, {}),
        (IID(), Z(fault="declines"), {"silent_miss": 0.05}, {}),
        (IID(), Z(fault="raises", limit=0), {"warned": 0.05}, {}),
        (IID(), Z(fault="raises", limit=2), {"half_length": 9}, {}),
        (IID(), Z(fault="never stops", limit=1), {"sample_size": 200}, {}),
        (IID(), Z(fault="open", limit=1), {"half_length": 9}, {}),
        (IID(), Z(), {"precision_met": 0.9}, {"absolute_precision": 0.1}),
        (IID(), Z(), {"sample_size": 200}, {"absolute_precision": 0.1}),
        (IID(), Z(), {"sample_size": 15.9}, {}),
        (Trend(), Z(fault="raises"), {"silent_miss": 0.05}, {}),
        (Trend(), Z(fault="never stops"), {"silent_miss": 0.05}, {}),
        (Trend(), Z(fault="never stops"), {"failure": 0.05}, {}),
        (IID(), Z(fault="raises"), {"silent_miss": 0.5}, {"targets": ["mean", 0.5], "joint": True}),
    ],
)
def test_misbehaving_keeps_no_promise(process, procedure, require, settings):
    with pytest.raises(JobError, match=r"above|below"):
        study(process, procedure, require, **settings)


def test_a_family_goes_on_together_and_is_one_promise():
    settings = {"targets": ["mean", 0.5], "joint": True}
    study(IID(), Z(0.999), {"coverage": 0.9}, **settings)
    with pytest.raises(JobError, match=r"joint coverage .* \d\d\d replications") as raised:
        study(IID(), Z(0.86), {"coverage": 0.93}, **settings)
    assert str(raised.value).count("required") == 1


def test_declining_keeps_a_promise_where_there_is_no_steady_state():
    results = study(Trend(), Z(fault="declines"), {"silent_miss": 0.2, "failure": 0.2})
    assert results.summary["declined"][0] == 1


@pytest.fixture(scope="module")
def results():
    return run_study(AR1(phi=0.5), NBM(n=400, warmup=40), replications=200, jobs=1)


def judged(results, require, **columns):
    found = shortfalls(results.manifest, results.summary.assign(**columns), {"require": require})
    return [each.outcome for each in found]


def test_cells_with_the_same_label_are_judged_apart(results):
    cell = results.summary.assign(replications=9000, coverage_se=0)
    two = cell.iloc[[0, 0]].assign(threshold=[1e6, 1e6 + 2], coverage=[0, 1], cell=["a", "b"])
    [found] = shortfalls(results.manifest, two, {"require": {"coverage": 0.9}})
    assert (found.outcome, found.cell) == ("broken", "a")


def test_a_requirement_that_is_not_measured_is_broken(results):
    assert judged(results, {"coverage": 0.5}, coverage=math.nan, truth=math.nan) == ["broken"]
    assert judged(results, {"coverage": 0.5}, steady_state=False) == ["broken"]
    assert judged(results, {"precision_met": 0.5}) == ["broken"]


def beside_a_paper(results, count=1000, **figures):
    row = {"citation": "X", "replications": 1000, "figures": figures}
    cells = [replace(results.manifest.cells[0], published=row)]
    manifest = replace(results.manifest, cells=cells, replications=count)
    return replace(results, manifest=manifest, summary=results.summary.assign(replications=count))


@pytest.mark.parametrize(
    ("count", "theirs", "agrees", "close"),
    [
        (1000, "400", [], []),
        (1000, "430", ["broken"], []),
        (1000, "800", ["broken"], ["broken"]),
        (200, "400", [], []),
        (200, "430", ["undecided"], []),
        (200, "800", ["broken"], ["broken"]),
        (199, "400", ["undecided"], ["undecided"]),
    ],
)
def test_published_figures_bind(results, count, theirs, agrees, close):
    results = beside_a_paper(results, count, sample_size=theirs)
    assert judged(results, {"published": "agrees"}) == agrees
    assert judged(results, {"published": "close"}) == close


@pytest.mark.parametrize("cells", [1, 200])
def test_agreement_takes_three_errors_and_the_promise_keeps_its_false_alarms(results, cells):
    one = beside_a_paper(results, sample_size="400.000")
    manifest = replace(one.manifest, cells=one.manifest.cells * cells)
    summary = one.summary.iloc[[0] * cells].assign(sample_size_se=0.5**0.5)
    assert compare(manifest, summary)["margin"].to_numpy() == pytest.approx(3, abs=0.001)
    limit = max(3, stats.t.isf(0.005 / cells, 999))
    for gap, count in ((limit - 0.01, 0), (limit + 0.01, cells)):
        moved = summary.assign(sample_size=400 + gap)
        assert len(shortfalls(manifest, moved, {"require": {"published": "agrees"}})) == count


def test_a_published_rates_allowance_is_points(results):
    results = beside_a_paper(results, 200, coverage="95.0")
    assert judged(results, {"published": "agrees"}, coverage=0.86) == ["broken"]


def test_a_published_promise_that_cannot_be_tested_fails_unless_it_is_a_trial(results):
    agrees, far = {"published": "agrees"}, beside_a_paper(results, sample_size="800", bias="0")
    entry = {"procedure": ["nbm", "obm"], "measure": "sample_size", "precision": None}
    assert judged(far, agrees | {"except": [entry]}) == []
    assert judged(far, agrees | {"except": [entry]}, failed=100) == ["broken"]
    assert judged(far, agrees | {"except": [entry | {"confidence": 0.9}]}) == ["broken"]
    assert judged(far, agrees | {"except": [{"procedure": "nbm"}]}) == ["broken"]
    assert judged(results, agrees) == ["broken"]
    for trial in (results, far, beside_a_paper(results, 5, sample_size="800", bias="0")):
        assert judged(trial, agrees | {"trial": ["published"]}) == ["kept"]


def test_assert_covers_passes_fails_early_and_says_when_it_cannot_tell():
    assert_covers(IID(), Z(0.99))
    assert_covers(Slippage(systems=2, gap=3.0), KN(), 0.8)
    with pytest.raises(AssertionError, match=r" 50 .* below .* 93%"):
        assert_covers(IID(), {"good": Z(0.999), "bad": Z(0.5)})
    with pytest.raises(AssertionError, match="a bug"):
        assert_covers(IID(), Z(fault="raises", limit=0))
    with pytest.raises(AssertionError, match=r" 30 .*too few"):
        assert_covers(IID(), Z(), replications=30)


@pytest.mark.parametrize(
    ("settings", "words"),
    [({"at_least": 93}, "fraction"), ({"target": 0.9}, "'targets'"), ({}, "no true value")],
)
def test_assert_covers_refuses_bad_input(settings, words):
    with pytest.raises(UsageError, match=words):
        assert_covers(Trend(), Z(), **settings)


@pytest.mark.parametrize(
    ("require", "words"),
    [
        ({"coverag": 0.9}, "'coverage'"),
        ({"coverage": 93}, "fraction"),
        ({"coverage": "high"}, "require.coverage .*number"),
        ({"except": [{"procedur": "a"}]}, "'procedure'"),
        ({"except": "sequem"}, "require.except .*list"),
        ({"published": True}, "require.published"),
        (0.93, "named settings"),
    ],
)
def test_a_bad_requirement_is_refused(results, require, words):
    with pytest.raises(UsageError, match=words):
        check_requirements(results.manifest, {"require": require})
