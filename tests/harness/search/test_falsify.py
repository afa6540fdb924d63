import re
from dataclasses import dataclass

import numpy as np
import pytest
from scipy.stats import norm

import harness
from harness import JobError, UsageError, falsify
from harness.search.falsifying import FAMILIES
from harness.search.rounds import Round
from procedures import Interval
from processes import IID, MM1, MM1LIFO, MarkovChain
from tests.harness.plugins import Normal, Unknown, ZInterval

QUICK = {"jobs": 1, "report": False}


@dataclass(frozen=True)
class Spread:
    """Normal values. Their spread is 3 in a twelfth of the square of `a` and `b`, and else 1."""

    a: float = 0.0
    b: float = 0.0
    idle: float = 0.0
    mean = 0.0

    def blocks(self, rng):
        sd = 3 if 0.6 < self.a < 0.85 and self.b > 2 / 3 else 1
        while True:
            yield sd * rng.standard_normal(64)


@dataclass(frozen=True)
class Greedy(ZInterval):
    """Exact, but never stops on a process whose values are large."""

    def __call__(self, source, request):
        source.first(10**9 if source.first(1)[0] > 50 else 1)
        return super().__call__(source, request)


@pytest.fixture
def few_candidates(monkeypatch):
    """For the tests that do not ask how well it searches."""
    monkeypatch.setattr("harness.search.rounds._SOBOL_POINTS", 2)
    monkeypatch.setattr("harness.search.falsifying._ROUNDS", [Round(1, 1, 1)])


def test_finds_a_planted_weakness_and_the_settings_behind_it():
    search = {"process": {"a": [0, 1], "b": [0, 1], "idle": [0, 1]}}
    results = falsify(ZInterval(), Spread(), search, replications=400, **QUICK)
    assert 0.6 < results.found["a"] < 0.85
    assert results.found["b"] > 2 / 3
    [cell] = results.summary.itertuples()
    assert abs(cell.silent_miss - 2 * norm.sf(1.96 / 3)) < 3 * cell.silent_miss_se
    effects = dict(re.findall(r"^spread +(\w+) .*  (not clear|\d+% to)", repr(results), re.M))
    assert {key for key in effects if effects[key] == "not clear"} == {"idle"}
    assert len(effects) == 3
    assert len(results.figure("search").axes) == 3


@dataclass(frozen=True)
class Reseeded:
    """Unit normals, from a stream of its own for each `salt`: the search has only luck to find."""

    salt: int = 0
    mean = 0.0

    def blocks(self, rng):
        yield np.random.default_rng([self.salt, rng.integers(2**32)]).standard_normal(25)


def test_an_exact_procedure_gets_its_nominal_rate_on_fresh_seeds():
    search, require = {"process": {"salt": [0, 1000]}}, {"silent_miss": 0.05}
    results = falsify(ZInterval(), Reseeded(), search, require=require, replications=600, **QUICK)
    assert abs(results.summary["silent_miss"][0] - 0.05) < 3 * np.sqrt(0.05 * 0.95 / 600)
    assert results.tried["silent_miss"].max() > 0.15  # what luck alone gave the search
    assert "% to" not in repr(results)


@pytest.mark.parametrize("require", [{"coverage": 0.8}, {"silent_miss": 0.2}, {"sample_size": 1e6}])
def test_capped_runs_are_reported_and_keep_no_promise(require, few_candidates):
    cases = {"tame": Normal(), "endless": Normal()}
    search = {"process": {"tame": {"mean": [0]}, "endless": {"mean": [100]}}}
    with pytest.raises(JobError, match=r"breaks.*\n.* on endless") as raised:
        falsify(Greedy(), cases, search, require=require, replications=20, **QUICK)
    results = raised.value.results
    assert list(results.summary["failed"]) == [0, 20]
    assert re.search(r"endless .* 20$", repr(results), re.M)
    assert f"{results.tried['capped'].sum()} of all" in repr(results)


def stalls_on_one_target(source, request):
    source.first(10**9 if request.target.p > 0.5 else 1)
    return Interval(0.0, -9.0, 9.0)


def test_one_capped_target_counts_against_its_family(few_candidates):
    cases = {"targets": [0.5, 0.9], "joint": True, "require": {"silent_miss": 0.2}, **QUICK}
    with pytest.raises(JobError, match="breaks"):
        falsify(stalls_on_one_target, IID(), {"process": {"scale": [1]}}, replications=20, **cases)


def test_a_search_in_which_every_run_fails_stops_with_the_reason():
    with pytest.raises(JobError, match="max_observations"):
        falsify(Greedy(), Normal(), {"process": {"mean": [100, 200, 300]}}, **QUICK)


def test_settings_that_a_process_refuses_are_left_out_and_counted():
    search = {"process": {"arrival_rate": [0.5, 0.8, 1.5]}}
    with pytest.warns(UserWarning, match="1 of mm1.* 3 .*unstable"):
        results = falsify(ZInterval(), MM1(), search, replications=8, **QUICK)
    assert set(results.tried["process.arrival_rate"]) == {0.5, 0.8}


def test_a_chosen_family_keeps_what_was_set_and_searches_the_rest(few_candidates):
    results = falsify(ZInterval(), MM1(arrival_rate=0.5), replications=2, **QUICK)
    assert list(results.found) == ["initial_customers"]


def test_the_default_families_keep_to_their_time_scale():
    slowest = {name: {k: max(x) for k, x in own.items()} for name, own in FAMILIES.items()}
    for name, kind in (("mm1", MM1), ("mm1_lifo", MM1LIFO)):
        queue = kind(**slowest[name])
        load = queue.arrival_rate / queue.service_rate
        assert load / (1 - np.sqrt(load)) ** 2 <= 2000
        assert queue.initial_customers * load / (1 - load) <= 2000
    moves = MarkovChain(**slowest["markov_chain"])._moves
    gaps = np.linalg.solve(-moves[:2, :2], np.ones(2))
    assert max(*gaps, -1 / moves[2, 2]) <= 2000.001


@dataclass(frozen=True)
class Untold(Unknown):
    a: float = 0.0


def raises_above_one(source, request):
    if source.first(1)[0] > 1:
        raise ZeroDivisionError("planted")
    return Interval(0.0, -9.0, 9.0)


def test_a_crash_that_the_search_meets_is_reported():
    results = falsify(
        raises_above_one, Normal(), {"process": {"mean": [-5, 0, 5]}}, replications=8, **QUICK
    )
    assert "ZeroDivisionError: planted" in " ".join(repr(results).split())


def test_a_process_with_no_truth_is_not_passed_as_harmless():
    with pytest.warns(UserWarning), pytest.raises(UsageError, match="true value"):
        falsify(ZInterval(), Untold(), {"process": {"a": [0, 1, 2]}}, replications=8, **QUICK)


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"search": None}, "no range"),
        ({"search": {"process": {"men": [0, 1]}}}, "'mean'"),
        ({"search": {"process": {"mean": [1, 0]}}}, "LOW,HIGH"),
        ({"search": {"process": {"other": {"mean": [0, 1]}}}}, "other"),
        ({"search": {"procedure": {"n": [5, 9]}}}, "tune"),
        ({"sweep": {"procedure": {"n": [5, 9]}}}, "one procedure"),
        ({"sweep": {"process": {"mean": [5, 9]}}}, "search.process"),
        ({"require": {"coverge": 0.9}}, "'coverage'"),
        ({"require": {"published": "agrees"}}, "published"),
        ({"truth": 0}, "truth"),
        ({"mc_error": {"coverage": 0.01}}, "mc_error"),
        ({"shard": "1/2"}, "shard"),
        ({"replicatons": 5}, "'replications'"),
    ],
)
def test_bad_input_is_refused_before_any_folder_is_made(settings, named, tmp_path):
    settings = {"search": {"process": {"mean": [0, 1, 2]}}, "output": tmp_path / "out"} | settings
    with pytest.raises(UsageError, match=named):
        falsify(ZInterval(), Normal(), **settings)
    assert not (tmp_path / "out").exists()


def test_an_ordinary_study_refuses_a_search():
    with pytest.raises(UsageError, match="falsify"):
        harness.run_study(Normal(), ZInterval(), search={"process": {"mean": [0, 1]}})


def test_the_command_fails_resumes_and_leaves_a_process_file(run, check, tmp_path):
    command = (
        *("falsify", "procedure=mine.ZInterval", "process=iid", "search.process.scale=[1,2,4]"),
        *("+per_process={iid:{confidence:0.9}}", "replications=40", "output=out"),
    )
    first = run(*command, "require.silent_miss=0.1")
    assert first.status == 1
    assert "silent miss" in first.err
    assert "breaks" in first.err
    found = harness.load("out")
    seeds = [harness.load(path.parent).manifest.seed for path in tmp_path.rglob("manifest.json")]
    assert len(set(seeds)) == len(seeds) == 5
    assert set(harness.load("out/search/round_1").summary["confidence"]) == {0.9}

    files = ("report.md", "tried.csv", "process/iid_worst.yaml")
    written = [(tmp_path / "out/search" / name).read_text() for name in files]
    again = run(*command, "require.silent_miss=0.9")
    assert again.status == 0
    assert again.err.count("reused") == 5
    assert [(tmp_path / "out/search/earlier/1" / name).read_text() for name in files] == written

    study = ("--config-dir", "out/search", "process=iid_worst", "procedure=mine.ZInterval")
    assert run(*study, "replications=40", "output=study").status == 0
    assert found.config["process"]["iid"]["scale"] == 4
    assert harness.load("study").replications["low"].equals(found.replications["low"])
    assert "identical" in check("out").out  # the gate keeps the scale that was found


def test_processes_with_like_names_get_a_file_each(tmp_path, few_candidates):
    cases, search = {"a-b": Normal(), "A_b": Normal()}, {"process": {"mean": [0]}}
    falsify(ZInterval(), cases, search, replications=2, output=tmp_path, **QUICK)
    assert len({path.name.lower() for path in tmp_path.glob("search/process/*")}) == 2


def test_the_default_search_has_every_family(run, few_candidates):
    narrowed = "search.process.mm1.arrival_rate=[0.6,0.7]"
    assert run("falsify", "procedure=mine.ZInterval", "replications=2", narrowed).status == 0
    config = harness.load("results/runs/falsify-zinterval").config
    assert [*config["process"]] == [*FAMILIES]
    assert 0.6 <= config["process"]["mm1"]["arrival_rate"] <= 0.7
    assert config["max_observations"] == 5_000_000
