"""States, codes and series that are not runs are named; sound output draws no such warning."""

import re
from contextlib import nullcontext

import numpy as np
import pandas as pd
import pytest

from harness import analyze, estimate
from harness.analysis.options import Options
from harness.analysis.read.frames import frame_table
from harness.analysis.select.checks.values import check_values
from harness.analysis.select.collecting import read_tables
from tests.harness.analysis import models

N = 1500


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def codes(table, column="y"):
    dataset = read_tables([("t", nullcontext(frame_table(table)))], Options(column=[column]))
    return [finding.code for finding in dataset.groups[None][column].findings]


def test_a_state_at_event_times_is_named(rng):
    tables = models.states(rng, 600)
    assert {name: codes(t) for name, t in tables.items()} == {
        name: ["unweighted"] for name in tables
    }


def test_names_settle_whether_a_count_is_a_state(rng):
    t, y = models.states(rng, 600)["busy servers"].values()
    assert codes({"t": t, "waiting_jobs": y}, "waiting_jobs") == ["unweighted"]
    assert codes({"t": t, "wait_queue": y}, "wait_queue") == ["unweighted"]
    assert codes({"t": t, "delay": y}, "delay") == codes({"arrival": t, "y": y}) == []


def test_the_hint_leads_to_the_time_average(rng):
    log = pd.DataFrame(models.states(rng, N)["utilisation"])
    assert analyze(log, column="y").warnings[0].endswith("time='time'")
    (weighted,) = analyze(log, column="y", time="time", confidence=0.999)
    assert weighted.low < 0.5 < weighted.high < log["y"].mean()


def test_delays_are_not_taken_for_a_state(rng):
    for name, table in models.delays(rng, 600).items():
        assert codes(table) == [], name
    answered, thinking = rng.exponential(size=(2, 600))
    assert codes({"t": (answered + thinking).cumsum() - answered - thinking, "y": answered}) == []


def test_a_counter_beside_even_steps_is_no_clock(rng):
    finished, running = (
        rng.poisson(0.6, N).cumsum(),
        models.states(rng, N // 2)["busy servers"]["y"],
    )
    for name in ("step", "time"):
        assert codes({"done": finished, "y": running, name: np.arange(N) / 2}) == []


def test_series_that_are_not_runs_and_codes_for_no_value(rng):
    for code, cases in models.not_runs(rng, 3000).items():
        found = [[finding.code for finding in check_values([1.0 * x])] for x in cases]
        assert found == [[code]] * len(cases)


@pytest.mark.parametrize("n", [100, 3000])
def test_sound_series_draw_nothing(rng, n):
    found = {name: check_values([1.0 * x]) for name, x in models.sound_series(rng, n).items()}
    assert not any(found.values()), found


def test_no_one_is_told_to_run_longer_for_a_series_that_is_no_run(rng):
    x = rng.lognormal(size=N)
    for series, figure in (
        (np.sort(x), x.mean()),
        (x.cumsum(), x[1:].mean()),
    ):
        result = estimate(series)
        assert (len(result.warnings), result.checks) == (1, ())
        assert f"{figure:.4g}" in result.warnings[0]
    (independent,) = analyze(pd.DataFrame({"y": np.sort(x)}), procedure="replications_t")
    assert (independent.estimate, independent.warnings) == (pytest.approx(x.mean()), ())


def test_sorted_and_averaged_values_give_the_answer_of_those_behind_them(rng):
    x = rng.lognormal(size=1024)
    assert estimate(np.sort(x)).estimate == pytest.approx(x.mean())
    assert estimate(np.sort(x), quantile=0.1).estimate == np.sort(x)[102]
    found, expected = estimate(x.cumsum() / np.arange(1, 1025)), estimate(x)
    assert (found.low, found.high) == pytest.approx((expected.low, expected.high))
    (warning,) = found.warnings
    assert re.search(f"running average.* {x.mean():.4g}", warning)


def test_independent_rows_stay_paired_in_a_table_sorted_by_one_column(rng):
    x = rng.lognormal(size=N)
    frame = pd.DataFrame({"a": x, "b": x + rng.random(N)})
    found, expected = (
        analyze(table, ratio="a/b", procedure="replications_t")[0]
        for table in (frame.sort_values("a"), frame)
    )
    assert (found.low, found.high) == pytest.approx((expected.low, expected.high))


def test_no_number_leads_for_a_running_total(rng):
    total = rng.lognormal(size=N).cumsum()
    assert str(analyze(total)).startswith("Mean: none")
    assert f"{estimate(total).estimate:.0f}" not in str(analyze(total, target=["mean", 0.5]))


def test_short_running_averages_of_correlated_waits_are_named(rng):
    queues = (models.queue(rng, 300, load=0.9) for _ in range(40))
    averages = ((starts - arrivals).cumsum() / np.arange(1, 301) for arrivals, starts, _ in queues)
    found = [finding.code for x in averages for finding in check_values([x])]
    # About 95% are, so 32 is four standard errors short.
    assert found.count("running_mean") >= 32


def test_a_run_that_has_not_settled_shows_its_plain_mean_too(rng):
    x = rng.normal(size=N) + np.arange(N) / 300
    assert f" {x.mean():.4g}" in analyze(x)[0].notes[-1]


def test_two_codes_are_left_out_together(rng):
    y = rng.gamma(9, size=N)
    y[::10], y[1::50] = -1, 9999
    (warning,) = analyze(pd.DataFrame({"y": y})).warnings[:1]
    assert warning.endswith("where=['y!=9999', 'y!=-1']")
    assert re.search("150 values[a-z ]*-1", warning)
