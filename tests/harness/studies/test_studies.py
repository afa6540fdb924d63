import numpy as np
import pytest

from harness import UsageError, run_study
from procedures.selection import KN, Rinott, Selection
from procedures.variance import NBM, OBM
from procedures.warmup import FixedDeletion, Welch
from processes import AR1
from processes.selection import Inventory, Slippage


def test_variance_study_finds_the_bias_that_theory_predicts():
    process = AR1(phi=0.8, start="stationary")
    estimators = [NBM(n=20_000, batch_size=100), OBM(n=20_000, batch_size=100)]
    summary = run_study(process, estimators, study="variance", replications=400, jobs=1).summary
    gamma = -2 * 0.8 / (1 - 0.8) ** 2 / (1 - 0.8**2)
    assert summary["truth"].tolist() == pytest.approx([25, 25])
    assert summary["predicted_bias"].tolist() == pytest.approx(
        [gamma * 201 / 20_000, gamma * 40_001 / (20_000 * 199)]
    )
    assert ((summary["bias"] - summary["predicted_bias"]).abs() < 4 * summary["bias_se"]).all()
    decomposed = summary["variance"] * 399 / 400 + summary["bias"] ** 2
    assert summary["mse"].tolist() == pytest.approx(decomposed.tolist())


def test_warmup_study_measures_the_bias_of_what_is_left():
    rules = {"none": FixedDeletion(n=200, count=0), "some": FixedDeletion(n=200, count=20)}
    summary = run_study(AR1(phi=0.9, start=0.0), rules, replications=300, jobs=1).summary
    transient = -100 * 0.9 ** np.arange(1, 201)
    assert summary["truncation"].tolist() == [0, 20]
    exact = [transient.mean(), transient[20:].mean()]
    assert ((summary["bias"] - exact).abs() < 4 * summary["bias_se"]).all()


def test_welchs_curve_is_stored_with_the_first_replication():
    rows = run_study(AR1(phi=0.9), Welch(n=4000), replications=2, jobs=1).replications
    assert rows["curve"][0][0] < 50
    assert rows["curve"][0][-1] == pytest.approx(100, abs=3)
    assert rows["curve"][1] is None


class Pick:
    study = "selection"

    def __init__(self, system):
        self.system = system

    def __call__(self, systems, request):
        for i, system in enumerate(systems):
            system.first(i + 1)
        return Selection(self.system, observations=(), means=())


def test_selection_measures_by_hand():
    picks = {str(system): Pick(system) for system in (1, 0, 2, 7)}
    summary = run_study(Inventory(), picks, delta=2, replications=2, jobs=1).summary
    assert summary["pcs"].tolist() == [1, 0, 0, 0]
    assert summary["good_selection"].tolist() == [1, 1, 0, 0]
    costs = [0, 114.176 - 112.742, 130.550 - 112.742]
    assert summary["opportunity_cost"][:3].tolist() == pytest.approx(costs, abs=0.001)
    assert summary.loc[0, ["sample_size", "per_system", "system_4"]].tolist() == [15, 3, 5]
    assert summary["failed"].tolist() == [0, 0, 0, 2]


def test_exactly_delta_behind_is_not_within_delta():
    picks = {str(system): Pick(system) for system in range(5)}
    summary = run_study(Slippage(gap=0.1), picks, delta=0.1, replications=1, jobs=1).summary
    assert summary["good_selection"].sum() == summary["pcs"].sum() == 1


def test_common_random_numbers_help_kn_and_are_refused_by_rinott():
    problems = {"own": Slippage(), "common": Slippage(common_random_numbers=True)}
    summary = run_study(problems, KN(), replications=60, jobs=1).summary
    saving = summary["sample_size"][0] - summary["sample_size"][1]
    assert saving > 3 * np.hypot(*summary["sample_size_se"])
    with pytest.raises(UsageError, match="common"):
        run_study(problems, Rinott())


def test_the_reviews_single_run_is_placed_only_in_the_matching_distribution():
    procedures = {"kn": KN(), "other": KN(first_stage=20)}
    results = run_study(Inventory(), procedures, confidence=[0.95, 0.9], replications=40, jobs=1)
    ranks = results.summary["published_run_rank"]
    assert ranks.notna().tolist() == [True, False, False, False]
    assert ranks[0] == (results.replications["sample_size"][:40] <= 232).mean()
    assert " 232 observations" in " ".join(repr(results).split())
