import numpy as np
import pandas as pd
import pytest

import harness
from procedures import InsufficientData, SettingError
from procedures.quantile import SQSTS
from procedures.steady import Steady
from procedures.variance import NBM
from processes import MM1

NOTEBOOK = """
import sys
import harness
from procedures import Interval

class Model:
    mean = 0.0
    def blocks(self, rng):
        while True:
            yield rng.normal(size=10)

class Wide:
    def __call__(self, source, request):
        value = source.first(1)[0]
        return Interval(value, value - ARM, value + ARM)

for ARM in (1, 2):
    one, two = (harness.run_study(Model(), Wide(), replications=20, jobs=n) for n in (1, 2))
    assert one.replications.equals(two.replications)
    assert one.seconds.mean() > 0
    assert abs(two.summary["half_length"][0] - ARM) < 1e-12
assert "hydra" not in sys.modules
"""


def test_classes_defined_as_in_a_notebook_reach_the_workers_without_hydra(spawn):
    process = spawn("-c", NOTEBOOK)
    err = process.communicate()[1]
    assert process.returncode == 0, err


def test_a_cells_rows_do_not_depend_on_the_other_cells():
    queue, options = MM1(arrival_rate=0.5), {"replications": 3, "jobs": 1}
    alone = harness.run_study(queue, SQSTS(), targets=0.9, **options).replications
    rows = harness.run_study(queue, SQSTS(), targets=[0.99, 0.9], **options).replications
    same = rows[rows["p"] == 0.9].reset_index(drop=True)
    pd.testing.assert_frame_equal(same, alone)


def test_estimate_on_a_model_is_replication_0_of_a_study():
    queue = MM1(arrival_rate=0.5)
    interval = harness.estimate(queue, precision=0.05, seed=4)
    rows = harness.run_study(queue, Steady(), precision=0.05, seed=4, replications=1, jobs=1)
    assert [interval.low, interval.high] == rows.replications.loc[0, ["low", "high"]].tolist()


def test_estimate_on_a_series_by_hand():
    interval = harness.estimate(pd.Series([1, 3, 4, 8]), procedure=NBM(batches=2))
    assert (interval.estimate, interval.half_length) == pytest.approx((4, 12.7062047 * 2))


def test_estimate_names_what_is_wrong_with_the_data():
    with pytest.raises(SettingError, match="index 2"):
        harness.estimate([1, 2, np.nan])
    with pytest.raises(InsufficientData, match="50"):
        harness.estimate(np.arange(30))
    with pytest.raises(SettingError, match="quantile"):
        harness.estimate(np.arange(100), procedure=SQSTS())


@pytest.mark.parametrize(
    ("procedure", "words"),
    [(NBM, "class"), ("nbn", "'nbm'"), ([NBM(), NBM()], "names")],
)
def test_run_study_names_what_is_wrong_with_its_arguments(procedure, words):
    with pytest.raises(harness.UsageError, match=words):
        harness.run_study(MM1(), procedure)


def test_a_sweep_gives_the_rows_of_its_objects_under_labels():
    options = {"replications": 3, "jobs": 1}
    sweep = {"procedure": {"batches": np.array([5, 10]), "n": 200}}
    swept = harness.run_study(MM1(), NBM(warmup=7), sweep=sweep, **options).summary
    objects = {count: NBM(n=200, warmup=7, batches=count) for count in (5, 10)}
    plain = harness.run_study(MM1(), objects, **options).summary
    assert list(swept["procedure"]) == ["nbm(batches=5)", "nbm(batches=10)"]
    assert list(swept["half_length"]) == list(plain["half_length"])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"sweep": {"batches": [5]}}, "procedure"),
        ({"sweep": {"procedure": {"batchs": [5]}}}, "'batches'"),
        ({"sweep": {"procedure": {"nbm": {"batchs": [5]}}}}, "'batches'"),
        ({"sweep": {"procedure": {"batches": [0]}}}, "procedure.nbm: batches"),
        ({"sweep": {"process": {"arrival_rate": [0.1, 0.2]}}, "truth": 1}, "truth"),
        ({"published": "nowhere.csv"}, "nowhere.csv"),
        ({"shard": "3/2"}, "shard"),
        ({"time_limit": 0}, "time_limit"),
        ({"retry": "yes"}, "retry"),
        ({"tables": "wide"}, "tables"),
    ],
)
def test_run_study_names_what_is_wrong_with_its_options(options, words):
    with pytest.raises(harness.UsageError, match=words):
        harness.run_study(MM1(), NBM(n=100), replications=2, jobs=1, **options)
