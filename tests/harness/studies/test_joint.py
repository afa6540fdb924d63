"""Joint studies: one call of `jointly` a replication, and the family as what is judged."""

import math
import re
import sys
from dataclasses import dataclass

import pandas as pd
import pytest
from scipy.special import ndtri

from harness import JobError, UsageError, load, run_study
from harness.conformance import interval_guarantees
from harness.conformance.check import run_cases
from harness.conformance.interval_subject import easy_problem
from harness.report.cells import cells_of
from harness.report.findings import findings
from procedures import Interval, ProcedureError, Quantile
from processes import IID

CALLS = []
TARGETS = [0.2, 0.5, 0.8]


@dataclass(frozen=True)
class Apart:
    """Normal quantiles, each from a run of its own, so that the joint coverage is a product."""

    n: int = 100
    targets = (Quantile,)

    def __call__(self, source, request):
        p = request.target.p
        n = round(self.n * (1 + p))
        estimate = source.replication(round(100 * p)).first(n).mean() + ndtri(p)
        arm = -ndtri((1 - request.confidence) / 2) / math.sqrt(n)
        return Interval(estimate, estimate - arm, estimate + arm)


@dataclass(frozen=True)
class Together(Apart):
    """Its intervals from one run all cover or all miss, so each needs only the family's level."""

    fault: str = ""

    def jointly(self, source, requests):
        CALLS.append([request.confidence for request in requests])
        mean = source.first(self.n).mean()
        if self.fault == "raises" and mean > 0:
            raise ProcedureError("no")
        if self.fault == "each alone":
            return [self(source, request) for request in requests]
        arm = -ndtri((1 - requests[0].confidence) / 2) / math.sqrt(self.n)
        estimates = [mean + ndtri(request.target.p) for request in requests]
        return [Interval(x, x - arm, x + arm) for x in estimates][self.fault == "short" :]


def study(procedures, **settings):
    usual = {"targets": TARGETS, "joint": True, "confidence": 0.8, "replications": 20, "jobs": 1}
    return run_study(IID(), procedures, **usual | settings)


def covered(results, procedure):
    rows = results.replications.query("procedure == @procedure")
    return rows.eval("low <= truth <= high").groupby(rows["replication"]).all()


@pytest.fixture(scope="module")
def results():
    procedures = {"apart": Apart(), "together": Together(), "bad": Together(90, "each alone")}
    return study(procedures, replications=300, absolute_precision=0.5)


def test_jointly_is_called_once_a_replication_with_the_familys_confidence():
    CALLS.clear()
    results = study({"a": Together(), "b": Together(50), "c": Together()}, bonferroni="c")
    assert CALLS == [[0.8] * 3] * 42
    sizes = results.summary.groupby("procedure")["sample_size"].agg(list)
    assert sizes.to_dict() == {"a": [100] * 3, "b": [50] * 3, "c": [120, 150, 180]}
    assert results.summary["joint_sample_size"].tolist() == [100] * 3 + [50] * 3 + [180] * 3
    with pytest.raises(UsageError, match="bonferroni"):
        study(Together(), bonferroni="nobody")


def test_joint_coverage_is_what_is_tested_picked_on_and_paired(results):
    summary = results.table().numbers.groupby("procedure").first()
    for name, exact in {"apart": (1 - 0.2 / 3) ** 3, "together": 0.8, "bad": 0.8**3}.items():
        ours = summary.loc[name]
        assert ours["joint_coverage"] == pytest.approx(covered(results, name).mean())
        assert abs(ours["joint_coverage"] - exact) < 3.5 * ours["joint_coverage_se"]
    # Each interval of `together` covers 80%, far below Bonferroni's 93%, which nobody promised.
    assert summary["below_nominal"].to_dict() == {"apart": False, "bad": True, "together": False}
    assert re.search("Joint coverage[^.]*: bad", " ".join(findings(results, cells_of(results), [])))
    [choice] = results.table("choice").numbers.to_dict("records")
    assert "together" in choice["procedure"] + choice["not_clearly_behind"]
    assert "bad" not in choice["procedure"] + choice["not_clearly_behind"]
    gaps = results.compare("together", "apart", ["joint_coverage", "joint_sample_size"])
    by_hand = covered(results, "together").mean() - covered(results, "apart").mean()
    assert gaps["difference"].tolist() == pytest.approx([by_hand, 100 - 180])
    assert len(results.compare("together", "apart", "half_length")) == 3
    assert set(results.table("paired").numbers["measure"]) == {
        *("joint_coverage", "half_length", "joint_sample_size")
    }
    [axes] = results.figure("coverage").axes
    drawn = sorted(x for line in axes.lines[1:] for x in line.get_xdata())
    assert drawn == pytest.approx(sorted(100 * summary["joint_coverage"]))


def test_each_truths_error_widens_joint_coverages():
    def added(errors):
        truths = {p: ndtri(p) for p in TARGETS}
        summary = study(Apart(), truth=truths, truth_se=errors, replications=60).summary
        rate = summary["joint_coverage"][0]
        assert summary["joint_coverage_se"].nunique() == 1
        return math.sqrt(summary["joint_coverage_se"][0] ** 2 - rate * (1 - rate) / 59)

    one, other = added({0.2: 0.05}), added({0.8: 0.05})
    assert min(one, other) > 0.01
    assert added({0.2: 0.05, 0.8: 0.05}) == pytest.approx(one + other)


def test_require_is_of_the_family():
    study(Together(), replications=100, require={"coverage": 0.7})
    with pytest.raises(JobError, match="joint coverage") as broken:
        study(Together(fault="each alone"), replications=100, require={"coverage": 0.7})
    assert broken.value.results.summary["coverage"].min() > 0.7
    assert str(broken.value).count("required") == 1


def test_families_of_different_targets_are_no_rivals(run):
    settings = ["process=iid", "joint=true", "targets=[0.2,0.5,0.8]", "replications=20"]
    for name, p in {"a": 0.2, "b": 0.8}.items():
        settings += [f"+procedure.{name}={{_target_:procedures.quantile.Sectioning,n:320}}"]
        settings += [f"restrict_targets.{name}=[0.5,{p}]"]
    assert run(*settings, "output=out").status == 0
    results = load("out")
    for measure in ("joint_coverage", "coverage"):
        with pytest.raises(UsageError, match="no problem"):
            results.compare("a", "b", measure)
    with pytest.raises(UsageError, match="no table"):
        results.table("choice")


def test_a_key_depends_on_the_family():
    one, other = (study(Together(), targets=[0.5, p], replications=1) for p in (0.2, 0.8))
    assert one.manifest.keys[0] != other.manifest.keys[0]


def test_a_failure_is_the_whole_familys():
    CALLS.clear()
    results = study(Together(fault="raises"))
    failed = results.replications.groupby("replication")["status"].agg(lambda x: sum(x != "ok"))
    assert (len(CALLS), set(failed)) == (21, {0, 3})
    assert results.summary["joint_coverage"][0] == covered(results, "together").mean()
    assert set(study(Together(fault="short")).replications["status"]) == {"invalid"}


def test_a_missing_row_comes_back_the_same_and_is_no_miss_meanwhile(tmp_path):
    CALLS.clear()  # which is part of the procedure's key
    whole = study(Together(), output=tmp_path, report=False)
    rows = pd.read_parquet(tmp_path / "replications.parquet")
    rows.drop(index=25).to_parquet(tmp_path / "replications.parquet")
    partial = load(tmp_path)
    assert partial.summary["joint_coverage"][0] == covered(whole, "together").drop(5).mean()
    assert "cov. %" in repr(partial)
    CALLS.clear()
    again = study(Together(), output=tmp_path, report=False)
    assert len(CALLS) == 1 + 3  # the stored rows are tested on three replications
    pd.testing.assert_frame_equal(again.replications, whole.replications)


def test_the_gate_sees_a_fall_in_joint_coverage_alone(run, check, cli, tmp_path):
    source = """
from procedures import Interval, Quantile
import scipy

class Mine:
    def __call__(self, source, request): ...
    def jointly(self, source, requests):
        errors = source.first(len(requests))[{}]
        truths = scipy.special.ndtri([request.target.p for request in requests])
        return [Interval(x, x - 1.3, x + 1.3) for x in truths + errors]
"""
    (tmp_path / "together.py").write_text(source.format("0"))
    settings = ["joint=true", "targets=[0.2,0.4,0.6,0.8]", "replications=100", "confidence=0.8"]
    assert run("process=iid", "procedure=together.Mine", *settings, "output=out").status == 0
    assert check("out").status == 0
    assert "differs" not in cli("replay", "out", "--cell", 2).out
    (tmp_path / "together.py").write_text(source.format(":"))
    del sys.modules["together"]
    checked = check("out", "--quick")
    del sys.modules["together"]
    assert (checked.status, "joint coverage" in checked.out) == (1, True)


@pytest.mark.parametrize(("fault", "passes"), [("", True), ("each alone", False), ("short", False)])
def test_conform_tries_jointly(fault, passes):
    subject = easy_problem(Together(fault=fault), None, 100)
    [_, found] = run_cases(subject, lambda _: "", [interval_guarantees.jointly])
    assert (found.name, found.passed) == ("jointly", passes)
