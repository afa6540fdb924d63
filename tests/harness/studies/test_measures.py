import re
from dataclasses import dataclass

import numpy as np
import pytest

from harness import UsageError, load, run_study
from harness.config.plan import plan_from_config
from procedures import DegenerateData, Exceedance, FromFunction, Interval, Recorded, Request
from procedures.sources import Indicators

QUIET = {"jobs": 1, "report": False}


class Uniform:
    mean = 0.5

    def blocks(self, rng):
        while True:
            yield rng.random(50_000)


class Unknown(Uniform):
    mean = None


class Drifting(Uniform):
    steady_state = False


def scripted(source, request):
    """Covers; misses by 0.1; misses by 0.3 with a warning; or refuses."""
    kind = int(4 * source.first(1)[0])
    if kind == 3:
        raise DegenerateData("no")
    low, high = [(0.4, 0.6), (0.6, 0.8), (0.0, 0.2)][kind]
    return Interval(low, low, high, warnings=("doubt",) * (kind == 2), extras={"kind": kind})


@pytest.fixture(scope="module")
def study():
    models = {"known": Uniform(), "unknown": Unknown(), "drifting": Drifting()}
    return run_study(models, scripted, confidence=0.9, replications=40, **QUIET)


def test_silent_misses_and_the_interval_score_by_hand(study):
    counts = study.replications["extra_kind"][:40].value_counts()[[0, 1, 2]].to_numpy()
    known, unknown, drifting = study.summary.to_dict("records")
    assert counts.min() > 0 < known["failed"] == 40 - counts.sum()
    assert known["silent_miss"] == counts[1] / 40
    assert known["warned"] == counts[2] / counts.sum()
    scores = np.repeat([0.2, 0.2 + 20 * 0.1, 0.2 + 20 * 0.3], counts)
    assert known["interval_score"] == pytest.approx(scores.mean())
    assert known["interval_score_se"] == pytest.approx(scores.std(ddof=1) / len(scores) ** 0.5)
    assert drifting["silent_miss"] == (counts[0] + counts[1]) / 40
    assert np.isnan([drifting["coverage"], drifting["truth"], drifting["interval_score"]]).all()
    assert np.isnan(unknown["silent_miss"])


def test_no_steady_state_is_not_an_unknown_truth(study):
    assert study.summary["steady_state"].tolist() == [True, True, False]
    assert [note.split()[0] for note in study.manifest.notes] == ["unknown"]
    assert all(word in repr(study) for word in ("silent", "warned", "failed", "kind"))


def test_only_an_endless_sequential_run_is_capped_for_want_of_a_steady_state():
    def greedy(source, request):
        return Interval(source.first(5_000_001)[-1], 0, 1)

    procedures = {"greedy": greedy, "fixed": FromFunction(function=lambda x: (0, 1), n=5_000_001)}
    rows = run_study([Drifting(), Uniform()], procedures, replications=1, **QUIET).replications
    assert rows["status"].tolist() == ["capped", "ok", "ok", "ok"]
    assert "no steady state" in rows["message"][0]


@dataclass(frozen=True)
class Staged(Interval):
    stages: int = 0
    exit: str = ""


def staged(source, request):
    stages = np.int64(source.first(1)[0] * 10)
    return Staged(0, 0, 1, None, None, None, (), None, stages, "early", extras={"met": np.True_})


def test_extras_and_a_subclasss_fields_are_stored_and_averaged(tmp_path):
    run_study(Uniform(), [staged, scripted], replications=20, output=tmp_path / "out", **QUIET)
    results = load(tmp_path / "out")
    rows, summary = results.replications[:20], results.summary
    assert rows["extra_exit"].eq("early").all()
    assert rows["extra_stages"].nunique() > 1
    assert summary["extra_stages"][0] == pytest.approx(rows["extra_stages"].mean())
    assert summary["extra_stages_se"][0] == pytest.approx(rows["extra_stages"].sem())
    assert summary["extra_met"][0] == 1
    assert np.isnan([summary["extra_met"][1], summary["extra_kind"][0]]).all()


@pytest.mark.parametrize(("extras", "words"), [([1], "dict"), ({"a": 1, "a_se": 2}, "rename")])
def test_extras_that_cannot_be_stored_fail_the_run(extras, words):
    procedures = {"mine": lambda source, request: Interval(0, 0, 1, extras=extras)}
    rows = run_study(Uniform(), procedures, replications=1, **QUIET).replications
    assert (rows["status"][0], words in rows["message"][0]) == ("invalid", True)


def test_an_interval_with_extras_is_hashable():
    assert len({Interval(0, 0, 1, extras={"a": a}) for a in (1, 1, 2)}) == 2


def drawing(series, rng):
    return Interval(series[0], 0, 1, extras={"draw": rng.random()})


def test_a_procedures_random_numbers_depend_on_seed_and_replication_alone():
    def draws(procedures, seed):
        rows = run_study(Uniform(), procedures, seed=seed, replications=5, **QUIET).replications
        return rows["extra_draw"].to_numpy(), rows["estimate"].to_numpy()

    short, long = (FromFunction(function=drawing, n=n) for n in (2, 9))
    alone, path = draws(short, 1)
    assert draws({"a": long, "b": short}, 1)[0].tolist() == 2 * alone.tolist()
    assert len({*alone, *draws(short, 2)[0], *path}) == 15
    assert path[3] == np.random.default_rng(np.random.SeedSequence(1, spawn_key=(3,))).random()


def test_a_recording_has_one_repeatable_stream():
    expected = Recorded([1.0]).rng().random(4)
    data = Recorded([1.0, 2.0], [3.0, 4.0])
    sources = (data, data.replication(1), Indicators(data, 0))
    assert [source.rng().random() for source in sources] == expected[:3].tolist()
    assert (
        FromFunction(function=drawing)(data, Request(Exceedance(1))).extras["draw"] == expected[3]
    )


def test_an_rng_in_the_options_is_kept():
    procedure = FromFunction(function=lambda series, rng: (0, rng), options={"rng": 7})
    assert procedure(Recorded([1.0, 2.0]), Request()).high == 7


def planned(**settings):
    nodes = {
        "process": {"queue": {"_target_": "processes.MM1"}, "ar": {"_target_": "processes.AR1"}},
        "procedure": {
            "skart": {"_target_": "procedures.mean.Skart"},
            "sqsts": {"_target_": "procedures.quantile.SQSTS"},
        },
    }
    plan = plan_from_config(nodes | settings)
    cells = [(c.process.name, c.procedure.name, c.request.precision) for c in plan.cells]
    return cells, " ".join(plan.notes)


def test_each_procedure_takes_the_targets_and_processes_that_fit_it():
    cells, notes = planned(
        targets=["mean"],
        per_process={"ar": {"targets": ["mean", 0.9], "precision": 0.01}},
        restrict_processes={"skart": "queue"},
    )
    assert cells == [("queue", "skart", None), ("ar", "sqsts", 0.01)]
    assert re.search("sqsts [^.]*: mean", notes)
    with pytest.raises(UsageError, match=r"sqsts .* mean"):
        planned(targets=["mean"])
