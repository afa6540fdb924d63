"""A truth that is estimated or has an error, and replications that are added for `mc_error`."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

from harness import JobError, UsageError, load, run_study
from harness.api import replication_count
from harness.api.study import plan_study
from harness.report.figures import replayed
from procedures import Interval
from procedures.variance import Naive
from processes import IID

RUNS = []


@dataclass(frozen=True)
class Model:
    """Exponential output with no formula, whose start is too high by `start`."""

    start: float = 0.0
    memory: float = 100.0
    whole_numbers: bool = False

    def blocks(self, rng):
        RUNS.append(1)
        times = np.arange(4096.0)
        while True:
            values = rng.exponential(size=len(times)) + self.start * np.exp(-times / self.memory)
            yield np.floor(values) if self.whole_numbers else values
            times += len(times)


@dataclass(frozen=True)
class Offset:
    """The first value plus an offset, give or take 1.96."""

    offset: float = 0.0
    sequential = False

    def __call__(self, source, request):
        estimate = source.first(1)[0] + self.offset
        return Interval(estimate, estimate - 1.96, estimate + 1.96)


@dataclass(frozen=True)
class Plain:
    """Any target's sample value, with an interval of fixed width."""

    n: int = 100
    arm: float = 0.1

    def __call__(self, source, request):
        values, p = source.first(self.n), getattr(request.target, "p", None)
        estimate = np.quantile(values, p, method="inverted_cdf") if p else values.mean()
        return Interval(estimate, estimate - self.arm, estimate + self.arm)


def estimated(model, procedure=Plain(), **settings):
    return run_study(
        model, procedure, **{"truth": "estimate", "replications": 5, "jobs": 1} | settings
    )


def test_an_estimate_is_within_its_error_which_is_small_beside_the_intervals():
    summary = estimated(Model(start=1), targets=["mean", 0.9, "above:2"], replications=50).summary
    errors = summary["truth"] - [1, math.log(10), math.exp(-2)]
    assert (errors.abs() < 3.5 * summary["truth_se"]).all()
    assert (summary["truth_se"] < summary["estimate_se"] * math.sqrt(50) / 10).all()


def test_runs_grow_until_a_slow_start_has_worn_off():
    [row] = estimated(Model(start=1, memory=3000)).summary.to_dict("records")
    assert abs(row["truth"] - 1) < 3.5 * row["truth_se"]


def test_a_quantile_on_an_atom_is_that_atom():
    # P(X <= 0) is 0.632, so that a fifth of the runs give 1.
    results = estimated(Model(whole_numbers=True), Plain(arm=3), targets=0.623)
    assert results.summary["truth"][0] == 0


@pytest.mark.parametrize(
    ("model", "settings", "words", "has_truth"),
    [
        (Model(start=5, memory=1e5), {"max_observations": 20_000}, "drifting", False),
        (Model(), {"targets": "above:50", "max_observations": 5000}, "never crossed", False),
        (Model(), {"max_observations": 200}, "error small", True),
    ],
)
def test_it_says_what_it_could_not_do(model, settings, words, has_truth):
    with pytest.warns(UserWarning, match=words):
        results = estimated(model, **settings)
    assert results.summary["coverage"].notna().all() == has_truth
    assert words in results.manifest.notes[0]


@pytest.mark.filterwarnings("ignore:.*earlier")
def test_an_estimate_is_reused_until_the_model_or_the_need_changes(tmp_path):
    def runs_and_truth(model, procedure, **settings):
        RUNS.clear()
        results = estimated(model, procedure, output=tmp_path, report=False, **settings)
        return len(RUNS), results.summary["truth"][0]

    _, first = runs_and_truth(Model(), Plain())
    assert runs_and_truth(Model(), Plain()) == (3 + 1, first)  # stored rows, and a long run
    assert runs_and_truth(Model(), Plain(), replications=6) == (3 + 1 + 1, first)
    assert runs_and_truth(Model(), Plain(50))[1] == first
    assert runs_and_truth(Model(), Plain(2000, 0.04))[1] != first
    assert runs_and_truth(Model(whole_numbers=True), Plain())[1] < 0.7
    assert estimated(Model(), shard="2/3").summary["truth"][0] == first


def test_check_and_replay_use_the_stored_truth_and_count(run, check, cli, monkeypatch):
    settings = ["process=iid", "procedure=naive", "procedure.naive.n=20", "replications=10"]
    settings += ["process.iid.truth=estimate", "mc_error.coverage=0.05", "output=out"]
    assert run(*settings).status == 0
    stored = load("out")
    assert stored.complete
    assert stored.manifest.replications > 10
    assert 0 < abs(stored.summary["truth"][0]) < 3.5 * stored.summary["truth_se"][0]
    monkeypatch.setattr("harness.api.execution._trial", lambda *_: pytest.fail("rerun"))
    assert "1 identical" in check("out").out
    assert "differs" not in cli("replay", "out").out
    assert run(*settings).status == 0


def test_a_truths_error_widens_coverages_by_its_slope():
    procedures = {"off": Offset(1.5), "centred": Offset()}
    settings = {"truth": 0, "replications": 2000, "jobs": 1, "require": {"coverage": 0.72}}
    with pytest.raises(JobError) as broken:
        run_study(IID(), procedures, **settings)
    exact = broken.value.results
    with pytest.raises(JobError, match="precise truth") as undecided:
        run_study(IID(), procedures, truth_se=0.1, **settings)
    vague = undecided.value.results
    added = np.sqrt(vague.summary["coverage_se"] ** 2 - exact.summary["coverage_se"] ** 2)
    slope = math.exp(-(0.46**2) / 2) / math.sqrt(2 * math.pi)
    # About 140 estimates lie within the truth's error of an end, so the slope is known to 10%.
    assert added[0] == pytest.approx(0.1 * slope, rel=0.3)
    assert added[1] < added[0] / 5
    row = vague.summary.iloc[0]
    assert row["coverage_high"] - row["coverage_low"] == pytest.approx(
        3.92 * row["coverage_se"], 0.03
    )
    assert row["bias_se"] == pytest.approx(math.hypot(0.1, exact.summary["bias_se"][0]))
    assert vague.compare("off", "centred", "coverage")["difference_se"][0] > 0.8 * added[0]
    assert vague.compare("off", "centred", "bias")["difference_se"][0] < 1e-9
    assert "0 (0.10)" in repr(vague)
    assert exact.summary["truth_se"].tolist() == [0, 0]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"truth": "guess"}, "number"),
        ({"truth": "estimate", "truth_se": 0.1}, "own error"),
        ({"truth": 1, "truth_se": -1}, "0 or above"),
        ({"truth_se": 1}, "no truth"),
        ({"mc_error": {"coverge": 0.1}}, "coverage"),
        ({"mc_error": {"coverage": 0}}, "above 0"),
        ({"mc_error": {"coverage": 1e-6}, "truth": 1}, "larger error"),
        ({"mc_error": {"coverage": 0.1}}, "no cell"),
    ],
)
def test_bad_settings_are_refused(settings, words):
    with pytest.raises(UsageError, match=words):
        run_study(Model(), Naive(n=10), jobs=1, **settings)


def test_mc_error_gives_the_rows_of_a_plain_study_of_that_size(monkeypatch):
    goals = {"coverage": 0.02, "rmse": 0.06}
    settings = {"process": IID(), "procedure": [Offset(1), Naive(n=5)], "jobs": 1}
    planned = run_study(**settings, replications=10, mc_error=goals)
    monkeypatch.setattr("harness.api.execution.planned_count", lambda *_: 20)
    topped_up = run_study(**settings, replications=10, mc_error=goals)
    for results in (planned, topped_up):
        assert all(results.summary[f"{name}_se"].max() <= goals[name] for name in goals)
        assert results.summary["coverage_se"].max() > 0.6 * 0.02
    plain = run_study(**settings, replications=topped_up.manifest.replications)
    assert plain.replications.equals(topped_up.replications)


def test_mc_error_does_not_bias_coverage(monkeypatch):
    """Where stopping at the first small error, from 20 replications on, gives about 96.7%."""
    rng, goal = np.random.default_rng(1), 0.03
    plan = plan_study(IID(), Offset(), {"mc_error": {"coverage": goal}, "replications": 20})
    monkeypatch.setattr(type(plan.study), "measures", lambda _, rows: {"coverage": rows["status"]})
    monkeypatch.setattr(type(plan.study), "extras", lambda *_: {})

    def trial(_, replications):
        return [{"status": 1.0 * (rng.random(len(replications)) < 0.95)}]

    rates = []
    for _ in range(1000):
        count, hits = replication_count.planned_count(plan, trial), np.empty(0)
        while count:
            own = replication_count.with_count(plan, count)
            hits = np.append(hits, trial(own, range(len(hits), count))[0]["status"])
            count = replication_count._topped_up(own, [{"status": hits}])
        rates.append(hits.mean())
    assert abs(np.mean(rates) - 0.95) < 3.5 * np.std(rates) / math.sqrt(len(rates))


def test_replay_plots_the_path_warmup_interval_and_truth(run, cli, monkeypatch):
    settings = ["process=mm1", "procedure=nbm", "procedure.nbm.n=2000", "procedure.nbm.warmup=400"]
    run(*settings, "replications=2", "output=out")
    figures, draw = [], replayed.replay_figure
    monkeypatch.setattr(replayed, "replay_figure", lambda x: figures.append(draw(x)) or figures[0])
    assert cli("replay", "out", "--replication", 1, "--plot", "one.png").status == 0
    assert Path("one.png").read_bytes().startswith(b"\x89PNG")
    row, (path, close_up) = load("out").replications.iloc[1], figures[0].axes
    assert path.lines[0].get_ydata()[40:].mean() == pytest.approx(row["estimate"])
    so_far, truth, _ = close_up.lines
    assert so_far.get_ydata()[-1] == pytest.approx(row["estimate"])
    assert truth.get_ydata()[0] == row["truth"]
    assert close_up.collections[0].get_segments()[0][:, 1].tolist() == [row["low"], row["high"]]
    assert close_up.patches[-1].get_width() == 400
    assert cli("replay", "out", "--plot", "one.doc").status == 2
