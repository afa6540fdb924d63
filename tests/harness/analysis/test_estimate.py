import dataclasses
import datetime
import pickle
import re
import subprocess
import sys
from importlib import import_module

import numpy as np
import pandas as pd
import pytest

from harness import analyze, estimate
from harness.errors import UsageError
from procedures import Interval, ProcedureError, Quantile, Recorded, Request, SettingError
from procedures.steady import NSteady, Steady
from procedures.variance import NBM

DATA = np.random.default_rng(3).normal(10, 2, 140_000)
SHORT = DATA[:1024]


class Noise:
    def blocks(self, rng):
        while True:
            yield rng.normal(10, 2, 1000)


def test_the_result_is_an_interval_that_knows_how_it_was_made():
    result, plain = (
        estimate(SHORT, quantile=0.9),
        NSteady()(Recorded(SHORT), Request(Quantile(0.9))),
    )
    assert isinstance(result, Interval)
    assert result == plain
    assert dataclasses.asdict(result) == dataclasses.asdict(plain)
    made = (result.target, result.confidence, result.procedure, result.sample_size)
    assert made == (Quantile(0.9), 0.95, "n_steady", 1024)
    assert re.match(f"0.9-quantile.*{plain.estimate:.3f}.*95%", repr(result))
    assert f">{plain.estimate:.3f}</td>" in result._repr_html_()
    assert "low=0" in repr(dataclasses.replace(result, low=0))
    stored = pickle.dumps(result)
    assert (repr(pickle.loads(stored)), len(stored) < SHORT.nbytes) == (repr(result), True)


@pytest.mark.parametrize(
    "data",
    [
        pd.DataFrame({"wait": SHORT}),
        pd.Series(SHORT, dtype="Float64"),
        SHORT[:, None],
        (x for x in SHORT),
        iter(np.split(SHORT, 4)),
        pd.Series(pd.to_timedelta(SHORT, "s")),
        [datetime.timedelta(seconds=x) for x in SHORT],
    ],
    ids=lambda data: type(data).__name__,
)
def test_every_form_of_one_series(data):
    result, expected = estimate(data), estimate(SHORT)
    assert (result.low, result.high) == pytest.approx((expected.low, expected.high))
    assert (result.warnings, result.sample_size) == ((), 1024)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (pd.Series(pd.to_timedelta([1, 2, None], "s")), "index 2 .*NaT"),
        (pd.Series([1, None, 2], dtype="Int64"), "index 1"),
        (pd.Series(pd.to_datetime(["2024-03-01"])), "dates"),
        (pd.DataFrame({"a": SHORT, "b": SHORT}), "harness.analyze"),
        (SHORT.reshape(-1, 2), r"list\(array\.T\)"),
        ([SHORT, [1.0, np.inf]], "run at index 1.* index 1"),
        (iter([1.0] * 300 + [None]), "index 256.* index 44"),
        ([SHORT, []], "index 1 .*empty"),
        ("waits.csv", "harness.analyze"),
    ],
)
def test_bad_data_is_named(data, message):
    with pytest.raises(SettingError, match=message):
        estimate(data)


def test_several_runs_and_a_procedures_name():
    runs = [DATA[:500], DATA[500:1200], DATA[1200:1500]]
    assert estimate(runs) == NSteady()(Recorded(*runs), Request())
    assert estimate(SHORT, procedure="nbm") == NBM()(Recorded(SHORT), Request())
    assert estimate(iter(SHORT), procedure="nbm") == estimate(SHORT, procedure=NBM())
    with pytest.raises(UsageError, match="nbm"):
        estimate(SHORT, procedure="nbmm")


def test_a_mean_and_quantiles_come_from_one_pass_over_an_iterable():
    values = iter(DATA)
    results = estimate(values, target="mean", quantile=[0.5, 0.9])
    assert list(results) == [Steady()(Recorded(DATA), Request(r.target)) for r in results]
    drawn = len(DATA) - len(list(values))
    assert 0 <= drawn - max(result.sample_size for result in results) < 256


def test_the_interval_so_far():
    with pytest.raises(ProcedureError, match="max_observations") as stop:
        estimate(Noise(), precision=1e-4, max_observations=30_000)
    so_far = stop.value.interval
    assert (so_far.sample_size, so_far.precision_met) == (30_000, False)
    assert "max_observations" in so_far.warnings[0]
    assert analyze(Noise(), precision=1e-4, max_observations=30_000)[0] == so_far
    ended = estimate(iter(SHORT), precision=1e-3)
    assert (ended.low, ended.needed > 100_000) == (estimate(SHORT).low, True)
    assert re.search("ended.*1,024", ended.warnings[0])


def test_steady_gives_way_below_its_shortest_run():
    values = DATA[:30_000]
    recorded, capped = (
        estimate(values, procedure="steady"),
        estimate(Noise(), max_observations=30_000),
    )
    assert recorded == estimate(iter(values)) == estimate(values, procedure="n_steady")
    assert (capped.procedure, capped.sample_size) == ("n_steady", 30_000)


def test_a_clean_verdict_says_how_slow_a_change_it_could_show():
    results = analyze(DATA[:8000])
    assert results[0].time_scale == 250
    assert re.search("slower.* 250 ", str(results))


def test_old_results_let_go_of_their_data(monkeypatch):
    monkeypatch.setattr(import_module("harness.analysis.api"), "_MOST_KEPT", 1500)
    first, _ = estimate(SHORT), estimate(SHORT)
    assert first.sample_size == 1024
    with pytest.raises(UsageError, match="recent"):
        first.plot()


def test_results_that_were_thrown_away_evict_nothing(monkeypatch):
    monkeypatch.setattr(import_module("harness.analysis.api"), "_MOST_KEPT", 2500)
    kept = estimate(SHORT)
    for _ in range(3):
        estimate(SHORT)
    assert kept.plot().axes


def test_only_what_is_needed_is_imported(tmp_path):
    pd.DataFrame({"y": SHORT}).to_csv(path := tmp_path / "x.csv", index=False)
    code = (
        "import sys; from harness import analyze\n"
        f"analyze({str(path)!r})\n"
        "assert not {'pandas', 'scipy.stats', 'procedures.mean'} & set(sys.modules)\n"
        f"analyze({str(path)!r}, procedure='naive')\n"
        "assert not {'hydra', 'matplotlib'} & set(sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
