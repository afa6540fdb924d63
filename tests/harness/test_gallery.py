"""Every misbehaving procedure meets every verdict, and earns none that it should not."""

import math
import os
import re
from dataclasses import dataclass

import numpy as np
import pytest
from scipy.special import stdtrit

from harness import JobError, assert_covers, assert_no_regression, falsify, run_study, tune
from harness.report.cells import cells_of
from harness.report.findings import findings
from harness.report.league import league_table
from harness.report.pick import choose
from harness.studies.interval import IntervalStudy
from procedures import Interval, ProcedureError
from tests.harness.plugins import Normal

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

FIRST_STAGE, GOAL = 20, 0.2
T = stdtrit(FIRST_STAGE - 1, 0.975)
QUICK = {"absolute_precision": GOAL, "jobs": 1, "report": False}


class Ramp:
    steady_state = False

    def blocks(self, rng):
        yield rng.normal(size=1000) + 100 * np.arange(1000)


@dataclass(frozen=True)
class Stein:
    """Stein's two stages cover exactly, at any absolute precision. It warns of a ramp."""

    fault: str = ""

    def __call__(self, source, request):
        fault = self.fault or os.environ.get("PLANTED_FAULT")
        deviation = source.first(FIRST_STAGE).std(ddof=1)
        is_ramp = deviation > 100
        n = FIRST_STAGE if is_ramp else max(FIRST_STAGE, math.ceil((T * deviation / GOAL) ** 2))
        if fault == "raises" or (fault == "raises when long" and n > 150):
            raise ZeroDivisionError
        if fault == "declines":
            raise ProcedureError("no")
        if fault == "never stops":
            source.first(10**10)
        if fault in ("gives up", "always warns", "huge"):
            n = FIRST_STAGE
        half = 1e6 if fault == "huge" else T * deviation / math.sqrt(n)
        mean = source.first(n).mean()
        warnings = ("beware",) if is_ramp or fault == "always warns" else ()
        return Interval(mean, mean - half, mean + half, warnings=warnings)


COVERAGE, SILENT, COST = {"coverage": 0.9}, {"silent_miss": 0.1}, {"sample_size": 130}
PRECISION = {"precision_met": 0.95}
# For each fault: what the finding must say, and the promises that it must not keep.
GALLERY = {
    "gives up": ("stopped short", [PRECISION, COST]),
    "always warns": ("stopped short", [PRECISION, COST, {"warned": 0.1}]),
    "huge": ("stopped short", [PRECISION, {"half_length": 1}]),
    "raises": ("broke down", [COVERAGE, SILENT, COST, PRECISION]),
    "raises when long": ("runs failed", [COVERAGE, SILENT, COST, PRECISION]),
    "declines": ("runs failed", [COVERAGE, SILENT, COST, PRECISION]),
    "never stops": ("never stopped", [COVERAGE, SILENT, COST, PRECISION]),
}
every_fault = pytest.mark.parametrize("fault", GALLERY)
PROBLEMS = {"a": Normal(), "b": Normal(mean=5), "ramp": Ramp()}


def beside_the_sound_one(fault, **settings):
    # It is listed first, so that it would win any tie.
    rivals = {"faulty": Stein(fault), "sound": Stein("none")}
    return run_study(PROBLEMS, rivals, replications=180, **QUICK | settings)


def finding(results):
    cells = cells_of(results)
    return " ".join(findings(results, cells, choose(cells)))


def league(results):
    return league_table(cells_of(results)).numbers.set_index("procedure")


@every_fault
def test_the_finding_the_pick_and_the_league_see_through_it(fault):
    results = beside_the_sound_one(fault)
    text = finding(results)
    assert GALLERY[fault][0] in text
    assert ": sound on 3 of 3" in text

    picks = choose(cells_of(results))
    left = [[cell.procedure for cell in pick.contenders or [pick.best]] for pick in picks]
    assert left == [["sound"], ["sound"]]

    ranked = league(results)
    assert ranked["rank"].to_dict() == {"sound": 1, "faulty": 2}
    warns_of_the_ramp_alone = fault in ("gives up", "huge", "raises when long")
    assert ranked["held"].to_dict() == {"sound": 3, "faulty": int(warns_of_the_ramp_alone)}
    assert ranked.loc["sound", "relative_sample_size"] == 1


def test_huge_intervals_win_nothing_with_no_precision_either():
    results = beside_the_sound_one("huge", absolute_precision=None)
    assert league(results)["held"].to_dict() == {"sound": 3, "faulty": 1}
    assert league(results).loc["sound", "relative_sample_size"] == 1
    assert re.search("wide[^.]*: faulty", finding(results))


def keeps(verdict, *arguments, **settings):
    try:
        verdict(*arguments, **QUICK | settings)
    except JobError as error:
        assert "cannot decide" not in str(error)
        return False
    return True


@every_fault
def test_require_and_falsify_name_every_promise_that_it_breaks(fault):
    require = {name: bound for each in GALLERY[fault][1] for name, bound in each.items()}
    words = [guard.words for guard in IntervalStudy.guards if guard.measure in require]
    settings = {"require": require, "replications": 240} | QUICK
    with pytest.raises(JobError) as run:
        run_study(Normal(), Stein(fault), **settings)
    with pytest.raises(JobError) as search:
        falsify(Stein(fault), Normal(), {"process": {"mean": [0]}}, **settings)
    never_answers = fault in ("raises", "declines", "never stops")
    assert ("every run" in str(search.value)) == never_answers
    for raised in [run] if never_answers else [run, search]:
        broken = [line for line in str(raised.value).splitlines() if "too few" not in line]
        assert all(f": {each} " in "".join(broken) for each in words), broken


def test_the_sound_one_keeps_them_all():
    settings = {"require": COVERAGE | SILENT | COST | PRECISION, "replications": 240}
    assert keeps(run_study, Normal(), Stein(), **settings)
    assert keeps(falsify, Stein(), Normal(), {"process": {"mean": [0]}}, **settings)
    assert keeps(assert_covers, Normal(), Stein(), at_least=0.9)


@every_fault
def test_tune_neither_prefers_nor_accepts_it(fault):
    settings = {"require": COVERAGE, "replications": 64}
    both = {"procedure": {"fault": [fault, "none"]}}
    assert tune(Normal(), Stein(), both, **settings | QUICK).found == {"fault": "none"}
    assert not keeps(tune, Normal(), Stein(), {"procedure": {"fault": [fault]}}, **settings)


@pytest.fixture(scope="module")
def baselines(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gallery")
    for name in ("a", "ramp"):
        run_study(PROBLEMS[name], Stein(), replications=200, output=folder / name, **QUICK)
    return folder


@every_fault
def test_the_gate_calls_it_a_regression(fault, baselines, monkeypatch):
    monkeypatch.setenv("PLANTED_FAULT", fault)
    for name in ("a", "ramp") if fault in ("raises", "never stops") else ("a",):
        with pytest.raises(AssertionError, match="regressed"):
            assert_no_regression(baselines / name, jobs=1)
