import re
from dataclasses import dataclass

import joblib
import pytest
from scipy.stats import norm

import harness
from harness import JobError, UsageError, tune
from harness.api.execution import Observer
from harness.config.objects import config_of
from harness.search.rounds import Round
from harness.search.setup import Setup
from harness.search.trials import Candidate
from procedures import Interval
from processes import IID
from tests.harness.plugins import Normal, ZInterval

QUICK = {"jobs": 1, "report": False}


@dataclass(frozen=True)
class FixedWidth:
    """On normal values it covers with probability 2 Phi(0.2 sqrt(n) / sd) - 1."""

    n: int = 10

    def __call__(self, source, request):
        mean = source.first(self.n).mean()
        return Interval(mean, mean - 0.2, mean + 0.2)


def test_finds_the_least_sample_that_covers():
    search, count = {"procedure": {"n": [2, 2000]}}, 400
    results = tune(Normal(), FixedWidth(), search, {"coverage": 0.8}, replications=count, **QUICK)
    coverage = 2 * norm.cdf(0.2 * results.found["n"] ** 0.5) - 1
    # It aims 1.645 standard errors above the bound.
    error = (0.8 * 0.2 / count) ** 0.5
    assert abs(coverage - 0.8 - 1.645 * error) < 3 * error
    assert results.summary["sample_size"][0] == results.found["n"]
    [axes] = results.figure("search").axes
    drawn = {round(x) for line in axes.lines[:2] for x in line.get_xdata()}
    assert drawn == set(results.tried["procedure.n"])


def test_finds_an_exact_optimum_in_two_settings():
    """The half-length is 1.96 width / sqrt(n), so at the least width it takes n = 100."""
    search = {"procedure": {"n": [10, 1000], "width": [1, 2]}}
    results = tune(Normal(), ZInterval(), search, {"half_length": 0.196}, replications=4, **QUICK)
    assert 100 <= results.found["n"] <= 115


def test_makes_another_measure_least():
    search = {"procedure": {"n": [4, 9, 16, 25]}, "measure": "half_length"}
    results = tune(Normal(), ZInterval(), search, {"sample_size": 20}, replications=4, **QUICK)
    assert results.found == {"n": 16}
    assert "beyond" not in repr(results)


@pytest.mark.parametrize("values", [[100, 1000], [100, 300, 900]])
def test_says_when_its_answer_is_at_the_end_of_a_range(values, monkeypatch):
    monkeypatch.setattr("harness.search.tuning._ROUNDS", [Round(1, 0, 1)])
    search = {"procedure": {"n": values}}
    results = tune(Normal(), ZInterval(), search, {"half_length": 1}, replications=2, **QUICK)
    assert re.search(r"n=100 .*\bend\b.*beyond", repr(results), re.DOTALL)


def test_a_last_round_past_the_row_limit_is_refused_before_any_work(tmp_path):
    settings = {"replications": 2_000_000, "output": tmp_path / "out"}
    with pytest.raises(UsageError, match="replications=1000000 "):
        tune(Normal(), ZInterval(), {"procedure": {"n": [4, 900]}}, {"coverage": 0.9}, **settings)
    assert not (tmp_path / "out").exists()


def test_the_result_does_not_depend_on_the_workers():
    def tried(jobs):
        search = {"procedure": {"n": [5, 20, 80, 320]}}
        settings = {"replications": 40, "jobs": jobs}
        results = tune(Normal(), FixedWidth(), search, {"coverage": 0.6}, **settings)
        return results.tried.drop(columns=["seconds", "seconds_se"])

    with joblib.parallel_config("threading"):
        assert tried(1).equals(tried(3))


def test_says_when_nothing_meets_the_requirement():
    search = {"procedure": {"n": [2, 4, 16]}}
    with pytest.raises(JobError, match="no settings") as raised:
        tune(Normal(), FixedWidth(), search, {"coverage": 0.9}, replications=60, **QUICK)
    assert raised.value.results.found == {"n": 16}


def test_held_out_processes_confirm_and_do_not_choose():
    cases = {"narrow": IID(), "wide": IID(scale=10)}
    search = {"procedure": {"n": [2, 400, 10_000]}, "held_out": "wide"}
    with pytest.raises(JobError, match=r"not confirmed.*\n.* on wide") as raised:
        tune(cases, FixedWidth(), search, {"coverage": 0.8}, replications=40, **QUICK)
    assert raised.value.results.found == {"n": 400}
    assert set(raised.value.results.tried.query("process == 'wide'")["study"]) == {"confirmation"}


@pytest.mark.parametrize(
    ("search", "require", "named"),
    [
        ({}, None, "require.coverage"),
        ({"measure": "seconds"}, {"coverage": 0.9}, "search.measure"),
        ({"measure": "coverage"}, {"coverage": 0.9}, "search.measure"),
        ({"held_out": ["other"]}, {"coverage": 0.9}, "other"),
        ({"held_out": ["normal"]}, {"coverage": 0.9}, "no process"),
        ({"procedure": {"n": [0.5, 9]}}, {"coverage": 0.9}, "whole"),
    ],
)
def test_bad_input_is_refused(search, require, named):
    with pytest.raises(UsageError, match=named):
        tune(Normal(), ZInterval(), {"procedure": {"n": [4, 9, 16]}} | search, require)


def test_the_command_leaves_a_baseline_and_a_report(run, check, tmp_path):
    done = run(
        *("tune", "process=iid", "procedure=nbm", "search.procedure.n=[100,400,1600]"),
        *("require.half_length=0.15", "restrict_targets.nbm=[mean]", "replications=30"),
        *("sweep.process.scale=[0.5,1]", "output=out"),
    )
    assert done.status == 0, done.err
    assert "nbm(n=400)" in (tmp_path / "out/search/report.md").read_text()
    assert list(harness.load("out").summary["sample_size"]) == [400, 400]
    assert "identical" in check("out").out


def test_the_candidates_keep_what_was_said_of_their_procedure():
    config = config_of(IID(), {"z": ZInterval()}, {"bonferroni": "z", "joint": True})
    setup = Setup.of(config, Observer())
    plan = setup.plan("procedure", {"z_1": Candidate("z", {"n": 4})})
    assert plan.options.bonferroni == ("z_1",)
