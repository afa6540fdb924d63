"""The command line, run_study and analyze find, name and set a procedure in the same way."""

import json
import pkgutil
import sys
from pathlib import Path

import numpy as np
import pytest

from harness import UsageError, analyze, load, run_study
from harness.config.objects import config_of
from harness.loading import catalogue
from procedures.steady import NSteady
from procedures.variance import NBM, OBM
from procedures.warmup import MSER
from processes import IID

MODULE = """
import numpy as np
from dataclasses import dataclass
from procedures import Interval

SERIES = np.random.default_rng(3).normal(size=400)

class Fixed:
    def blocks(self, rng):
        while True:
            yield SERIES

def of_series(x, confidence, width=1.0):
    return x.mean() - width * confidence, x.mean() + width * confidence

def of_source(source, request, width=1.0):
    centre = source.first(400).mean()
    return Interval(centre, centre - width, centre + width)

@dataclass
class OwnClass:
    width: float = 1.0

    def __call__(self, source, request):
        return of_source(source, request, self.width)
"""
QUICK = {"replications": 1, "jobs": 1}


@pytest.mark.parametrize(
    ("path", "name", "settings"),
    [
        ("n_steady", "n_steady", {"n": 400, "warmup": 50}),
        ("procedures.variance.CvM", "cvm", {"n": 400, "batches": 4}),
        ("routes.OwnClass", "own_class", {"width": 3}),
        ("routes.of_series", "of_series", {"n": 400, "width": 3}),
        ("routes.of_source", "of_source", {"width": 3}),
    ],
)
def test_one_procedure_by_all_three_routes(run, cli, monkeypatch, path, name, settings):
    Path("routes.py").write_text(MODULE)
    monkeypatch.delitem(sys.modules, "routes", raising=False)
    module = pkgutil.resolve_name("routes")
    overrides = [f"procedure.{name}.{key}={value}" for key, value in settings.items()]
    ran = run("process=routes.Fixed", f"procedure={path}", *overrides, "replications=1", "output=a")
    assert ran.status == 0, ran.err
    expected = load("a").replications.loc[0, ["procedure", "low", "high"]].tolist()
    assert expected[0] == name

    definition = pkgutil.resolve_name(path) if "." in path else NSteady
    for given in (path, definition() if isinstance(definition, type) else definition):
        results = run_study(module.Fixed(), given, sweep={"procedure": {name: settings}}, **QUICK)
        assert results.replications.loc[0, ["procedure", "low", "high"]].tolist() == expected

    np.save("series.npy", module.SERIES)
    sets = [word for key, value in settings.items() for word in ("--set", f"{key}={value}")]
    answer = json.loads(cli("analyze", "series.npy", "--json", "--procedure", path, *sets).out)
    (answer,) = answer if isinstance(answer, list) else [answer]
    assert [answer[key] for key in ("procedure", "low", "high")] == expected


def test_a_function_given_from_python_is_stored_by_its_path(check, monkeypatch):
    Path("routes.py").write_text(MODULE)
    monkeypatch.delitem(sys.modules, "routes", raising=False)
    module = pkgutil.resolve_name("routes")
    functions = [module.of_series, module.of_source]
    run_study(
        "iid", functions, sweep={"procedure": {"width": 2}}, output="a", report=False, **QUICK
    )
    assert "2 identical" in check("a").out


@pytest.mark.parametrize("group", catalogue.PARTS)
def test_each_of_our_classes_is_named_like_a_file_that_has_it(group):
    for name in (name for name in catalogue.names(group) if not name.startswith("peer_")):
        instance = catalogue.load(group, name)
        (own,) = config_of(instance, instance, {})[group]
        assert catalogue.node(group, own)["_target_"] == catalogue.node(group, name)["_target_"]


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("sweep", {"procedure": {"skart": {"batches": [5]}}}, "'skart'"),
        ("sweep", {"process": {"mm1": {"arrival_rate": [0.5]}}}, "'mm1'"),
        ("bonferroni", "steady", "'steady'"),
        ("bonferroni", "nbm", "joint=true"),
        ("restrict_targets", {"skart": "mean"}, "'skart'"),
        ("restrict_targets", {"nbm": 0.5}, "restrict_targets.nbm"),
        ("restrict_processes", {"skart": "iid"}, "'skart'"),
        ("restrict_processes", {"nbm": ["iid", "mm1"]}, "'mm1'"),
        ("per_process", {"mm1": {"confidence": 0.9}}, "'mm1'"),
        ("delta", 2, "delta"),
    ],
)
def test_a_setting_that_reaches_nothing_is_refused(run, key, value, words):
    with pytest.raises(UsageError, match=words):
        run_study(IID(), [NBM(n=100), OBM(n=100)], **{key: value}, **QUICK)
    override = f"{key}={json.dumps(value)}".replace('"', "")
    outcome = run("process=iid", "procedure=[nbm,obm]", override)
    assert (outcome.status, words in outcome.err) == (2, True)


def test_a_setting_of_another_kind_of_study_is_refused():
    with pytest.raises(UsageError, match="targets"):
        run_study(IID(), MSER(n=100), per_process={"iid": {"targets": 0.9}}, **QUICK)
    with pytest.raises(UsageError, match="confidence"):
        run_study(IID(), NBM(n=100), study="variance", confidence=0.9, **QUICK)


def test_analyze_says_when_a_functions_level_is_assumed():
    answers = analyze(np.arange(60) % 7, procedure=lambda x: (x.min(), x.max()))
    assert (answers[0].low, answers[0].high) == (0, 6)
    assert "fixed_confidence" in str(answers)


def test_a_users_experiment_still_runs_with_fewer_procedures(run):
    Path("conf/experiment").mkdir(parents=True)
    text = "defaults: [override /process: iid, override /procedure: [nbm, obm]]\n"
    Path("conf/experiment/e.yaml").write_text(text + "sweep: {procedure: {obm: {n: [100]}}}")
    outcome = run("experiment=e", "-cd", "conf", "procedure=nbm", "replications=1")
    assert (outcome.status, "obm" in outcome.err) == (0, True)
