import math
from decimal import Decimal

import pytest

from harness.config.composing import compose_jobs
from harness.config.plan import plan_from_config
from harness.results.published.comparison import _judge
from harness.results.published.lookup import published_row


def matches(*overrides):
    plan = plan_from_config(compose_jobs(list(overrides))[0].config)
    return [published_row(cell.process, cell.procedure, cell.request) for cell in plan.cells]


def test_table1_finds_all_34_rows():
    rows = matches("experiment=table1")
    assert len({row["figures"]["sample_size"] for row in rows}) == len(rows) == 34


def test_a_row_is_found_by_settings_not_by_name():
    (row,) = matches(
        "process=mm1", "process.mm1.initial_customers=113", "procedure=sqsts", "targets=0.9"
    )
    assert (row["figures"]["sample_size"], row["figures"]["coverage"]) == ("357785", "95.3")


@pytest.mark.parametrize(
    "override",
    [
        "process=mm1",
        "process.mm1_heavy.arrival_rate=0.8",
        "procedure.sqsts.weight=cosine",
        "procedure.sqsts.normality_level=0.15",
        "procedure=fquest",
        "targets=0.8",
        "precision=0.05",
        "absolute_precision=0.02",
        "confidence=0.9",
        "joint=true",
    ],
)
def test_an_override_is_never_compared_with_the_wrong_row(override):
    assert not any(matches("experiment=sqsts_mm1", override))


def verdict(measure, value, error, printed, comparisons=1):
    ours = {measure: value, f"{measure}_se": error, "replications": 1000, "failed": 0}
    return _judge(measure, ours, Decimal(printed), 1000, comparisons)


@pytest.mark.parametrize(
    ("value", "expected"),
    [(1027, "agrees"), (1030, "close"), (901, "close"), (1101, "differs"), (899, "differs")],
)
def test_verdicts(value, expected):
    judged = verdict("sample_size", value, 10, "1000")
    assert judged["margin"] == pytest.approx(1.9623 * 10 * math.sqrt(2) + 0.5, abs=0.01)
    assert judged["verdict"] == expected


def test_rounding_and_the_number_of_comparisons_widen_the_margin():
    assert verdict("half_length", 0.0484, 1e-6, "0.048")["verdict"] == "agrees"
    assert verdict("half_length", 0.0484, 1e-6, "0.0480")["verdict"] == "close"
    assert verdict("sample_size", 1040, 10, "1000", comparisons=42)["verdict"] == "agrees"


def test_coverage_is_judged_in_points_and_one_replication_not_at_all():
    assert verdict("coverage", 1.0, 0, "0.998")["verdict"] == "agrees"
    assert verdict("coverage", 0.975, 0.005, "0.994")["verdict"] == "close"
    assert verdict("coverage", 0.91, 0.009, "0.950")["verdict"] == "differs"
    assert verdict("sample_size", 1000, math.nan, "1000")["verdict"] == ""
