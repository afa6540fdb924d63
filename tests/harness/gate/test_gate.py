"""`check`, as a user runs it on a folder of their own."""

import importlib
import re
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

from harness import UsageError, assert_no_regression, load, run_study
from harness.gate.baseline import Baseline
from harness.gate.comparing import compare_cells
from harness.gate.covering import assert_covers
from harness.gate.findings import FolderCheck
from harness.gate.formats import DOCUMENTS, folder_text
from harness.gate.identity import differing_columns
from harness.gate.verdicts import Comparison
from harness.results.summary import rows_by_cell, study_of
from harness.studies import STUDIES
from harness.studies.guards import Sample
from procedures.selection import KN
from procedures.variance import NBM
from procedures.warmup import FixedDeletion
from processes import AR1, IID, Trend
from processes.selection import Slippage
from tests.harness.results.test_requirements import Z


def judged(before, after):
    (check,) = compare_cells(Baseline(before, {}), Baseline(after, {}), 0.001)
    return check


def moved(check, movement="worse"):
    return {change.guard.measure for change in check.changes if change.movement == movement}


def store(mine, replications=40, procedure=None, **more):
    options = {"replications": replications, "jobs": 1, "output": "base", "report": False}
    return run_study(mine.Normal(), procedure or mine.ZInterval(), **options | more)


def rewrite(mine, old, new):
    path = Path("mine.py")
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    importlib.reload(mine)


def test_a_users_change_is_caught_by_the_command_and_then_accepted(cli, mine, request):
    store(mine)
    stored = Path("base/replications.parquet").read_bytes()
    rewrite(mine, "self.width * Z_95", "0.9 * Z_95")
    outcome = cli("check", "base", "--jobs", 2)
    assert outcome.status == 1
    assert re.search(r"regressed +zinterval", outcome.out)
    assert re.search(r"\|error\|.*before.*after.*worse", outcome.out)
    assert Path("base/replications.parquet").read_bytes() == stored
    with pytest.raises(AssertionError, match="half-length"):
        assert_no_regression("base")

    outcome = request.getfixturevalue("check")("base", "--accept")
    assert outcome.status == 0
    assert re.search(r"Given up.*zinterval.*\|error\|", outcome.out)
    assert load("base").summary["half_length"][0] == pytest.approx(0.9 * mine.Z_95 / 5)
    assert_no_regression("base")


@pytest.mark.parametrize(
    ("old", "new", "verdict", "measure"),
    [
        ("self.width * Z_95", "(1 + 1e-12) * Z_95", "identical", None),
        ("self.width * Z_95", "0.98 * Z_95", "changed", None),
        ("self.width * Z_95", "1.1 * Z_95", "regressed", "half_length"),
        ("self.width * Z_95", "0 * Z_95", "regressed", "coverage"),
        ("source.first(self.n)", "source.first(2 * self.n)[:25]", "regressed", "sample_size"),
        ("rng.standard_normal(64)", "rng.standard_normal(64)[::-1]", "changed", None),
    ],
)
def test_verdicts(mine, old, new, verdict, measure):
    stored = store(mine)
    rewrite(mine, old, new)
    check = judged(stored, store(mine, output=None))
    assert check.verdict == verdict
    assert moved(check) - {"silent_miss"} == {measure} - {None}


@pytest.mark.parametrize(
    ("process", "good", "bad", "study", "measure"),
    [
        (AR1(phi=0.9, start=100.0), NBM(n=4000), NBM(n=4000, batches=800), "variance", "rel_bias"),
        (AR1(phi=0.9), FixedDeletion(n=300, count=50), FixedDeletion(n=300), "warmup", "abs_bias"),
        (Slippage(), KN(), KN(first_stage=3), "selection", "sample_size"),
    ],
)
def test_the_other_studies_are_gated_too(process, good, bad, study, measure):
    before, after = (
        run_study(process, p, study=study, replications=40, jobs=1) for p in (good, bad)
    )
    assert measure in moved(judged(before, after))


def test_one_huge_value_does_not_hide_a_change_in_the_rest(mine):
    stored = store(mine)
    before = next(rows_by_cell(stored.manifest, stored.replications))
    before = before | {"high": np.where(before["replication"] == 0, 1e12, before["high"])}
    after = before | {"high": before["high"] + 1e-3}
    assert differing_columns(study_of(stored), before, after) == ["high"]


def test_a_study_of_objects_that_cannot_be_rebuilt_says_so(mine):
    options = {"replications": 2, "jobs": 1, "output": "base", "report": False}
    run_study(mine.Normal(), lambda *given: mine.ZInterval()(*given), **options)
    with pytest.raises(UsageError, match="dataclasses"):
        assert_no_regression("base")


def test_a_function_held_by_a_procedure_is_found_again(mine):
    options = {"replications": 30, "jobs": 1, "output": "base", "report": False}
    run_study(mine.Normal(), mine.Holding(mine.average), **options)
    assert_no_regression("base", strict=True)


def test_shrinking_intervals_are_caught_without_a_truth(mine):
    before, after = (
        run_study(mine.Unknown(), mine.ZInterval(width=width), replications=40, jobs=1)
        for width in (1, 0.9)
    )
    assert moved(judged(before, after)) == {"error_ratio"}


def test_new_failures_come_with_a_message(mine):
    before, after = (
        run_study(mine.Normal(), mine.Fragile(limit=limit), replications=40, jobs=1)
        for limit in (9, 0)
    )
    text = folder_text(FolderCheck(Path("base")), [judged(before, after)])
    assert "ZeroDivisionError: too large" in text


def test_a_baseline_of_failures_gates_nothing_and_fails(check, mine):
    options = {"replications": 20, "jobs": 1, "output": "base", "report": False}
    run_study(mine.Normal(), [mine.ZInterval(), mine.Fragile()], **options)
    rewrite(mine, "limit: float = 1.0", "limit: float = -9.0")
    assert "Not accepted" in check("base", "--accept").out
    assert load("base").summary["failed"].max() < 20

    shutil.rmtree("base")
    run_study(mine.Normal(), [mine.ZInterval(), mine.Fragile()], **options)
    outcome = check("base")
    assert outcome.status == 1
    assert all(f"1 {verdict}" in outcome.out for verdict in ("identical", "ungated"))
    with pytest.raises(AssertionError, match="ungated"):
        assert_no_regression("base")
    assert check("base", "--accept").status == 1

    rewrite(mine, "limit: float = -9.0", "limit: float = 9.0")
    assert check("base", "--accept").status == 0
    assert_no_regression("base")


def test_one_cell_of_failures_and_too_few_replications_are_remarked_on(check, mine):
    processes = {"low": mine.Normal(-9), "high": mine.Normal(9)}
    run_study(processes, mine.Fragile(), replications=5, jobs=1, output="base", report=False)
    outcome = check("base")
    assert outcome.status == 0
    assert re.search("fragile on high.*failed", outcome.out)
    assert re.search("5 replications.*few", outcome.out)


def test_with_no_steady_state_only_declining_or_warning_is_right():
    def on_trend(fault):
        settings = {"replications": 30, "jobs": 1, "max_observations": 100}
        return run_study(Trend(), Z(fault=fault), **settings)

    declining, answering, raising = map(on_trend, ("declines", "", "raises"))
    assert judged(declining, declining).verdict == "identical"
    assert judged(answering, declining).verdict == "improved"
    assert moved(judged(declining, answering)) == {"silent_miss"}
    assert moved(judged(on_trend("warns"), answering)) == {"silent_miss"}
    for sound in (declining, answering):
        assert moved(judged(sound, raising)) == {"failure"}
        assert moved(judged(sound, on_trend("never stops"))) == {"never_stopped"}
    assert judged(declining, raising).failure == "ValueError: a bug"
    assert judged(raising, raising).verdict == "ungated"


@pytest.mark.parametrize(
    ("old", "new", "verdict"),
    [
        (Z(), Z(fault="open"), "regressed"),
        (Z(), Z(fault="open", limit=1.5), "regressed"),
        (Z(0.7), Z(fault="open"), "regressed"),
        (Z(0.7), Z(fault="huge"), "regressed"),
        (Z(fault="open", limit=1), Z(0.999, fault="open", limit=1), "regressed"),
        (Z(fault="open"), Z(0.999), "improved"),
        (Z(fault="open"), Z(0.5), "regressed"),
    ],
)
def test_huge_and_infinite_intervals_do_not_slip_past(old, new, verdict):
    before, after = (run_study(IID(), each, replications=70, jobs=1) for each in (old, new))
    check = judged(before, after)
    assert check.verdict == verdict
    found = [FolderCheck(Path("base"), [check])]
    assert not any("nan" in write(found, False) for write in DOCUMENTS.values())


def test_missing_the_precision_is_a_regression_even_if_it_is_cheap(mine):
    before, after = (
        store(mine, procedure=mine.ZInterval(n), absolute_precision=0.39, output=None)
        for n in (26, 25)
    )
    assert moved(judged(before, after)) == {"precision_met"}


@pytest.mark.parametrize(("misses", "verdict"), [((141, 155), "changed"), ((80, 82), "improved")])
def test_narrowing_is_no_improvement_while_coverage_is_under_nominal(misses, verdict):
    before, after = (
        {
            "coverage": Sample.of(1.0 * (np.arange(1600) >= missed)),
            "half_length": Sample.of(width * np.linspace(1, 2, 1600)),
        }
        for missed, width in zip(misses, (1, 0.93), strict=True)
    )
    comparison = Comparison(STUDIES["interval"].guards, {"confidence": 0.95}, before, after, 0.01)
    assert comparison.judged(1600)[0] == verdict


def test_time_and_newer_columns_are_no_change_but_extras_and_warnings_are(mine):
    stored = store(mine)
    rows = next(rows_by_cell(stored.manifest, stored.replications.assign(seconds=stored.seconds)))
    ones, study = np.ones(40), study_of(stored)
    newer = rows | {"seconds": rows["seconds"] + 1, "batch_size": ones, "extra_rounds": ones}
    assert differing_columns(study, rows, newer) == []
    assert differing_columns(study, newer, newer | {"extra_rounds": 2 * ones}) == ["extra_rounds"]
    assert differing_columns(study, rows, rows | {"warnings": np.full(40, "short")}) == ["warnings"]


@pytest.mark.parametrize(
    ("procedure", "change", "words"),
    [
        ("ZInterval", ("self.width * Z_95", "0.5 * Z_95"), "low, high"),
        ("ZInterval", ("width: float = 1.0", "width: float = 0.5"), "low, high"),
        ("ZInterval", ("source.first(self.n)", "1 / 0"), "status"),
        ("Unseeded", None, "low, high"),
    ],
)
def test_replay_says_where_it_differs(cli, run, mine, procedure, change, words):
    run("process=mine.Normal", f"procedure=mine.{procedure}", "replications=1", "output=out")
    if change:
        assert "differs" not in cli("replay", "out").out
        rewrite(mine, *change)
    assert re.search(f"differs.*{words}", " ".join(cli("replay", "out").out.split()))


def test_more_batches_are_an_improvement_and_fewer_a_regression():
    five, twenty = (
        run_study(AR1(phi=0.2, start="stationary"), NBM(n=400, batches=b), replications=300, jobs=1)
        for b in (5, 20)
    )
    assert moved(judged(five, twenty), "better") == {"half_length"}
    assert judged(five, twenty).verdict == "improved"
    assert moved(judged(twenty, five)) == {"half_length"}


@pytest.mark.parametrize(
    ("old", "new", "verdict"),
    [
        (0.7, 1, "improved"),  # from 83% to nominal
        (0.7, 2, "regressed"),  # far wider than it had to be
        (1, 1.042, "changed"),
        (1, 0.96, "changed"),
        (1, 0.93, "regressed"),
        (2, 1.2, "improved"),  # it only gives up coverage that nobody asked for
        (2, 0.8, "regressed"),
    ],
)
def test_a_change_of_width_is_judged_by_what_it_does_to_coverage(mine, old, new, verdict):
    before, after = (store(mine, 300, mine.ZInterval(width=w), output=None) for w in (old, new))
    assert judged(before, after).verdict == verdict


def test_accepted_changes_add_up_until_they_are_a_regression(check, mine):
    store(mine, 100)
    rewrite(mine, "self.width * Z_95", "0.96 * Z_95")
    assert check("base", "--strict").status == 1
    assert "1 changed" in check("base", "--accept").out
    assert check("base", "--strict").status == 0
    rewrite(mine, "0.96 * Z_95", "0.92 * Z_95")
    outcome = check("base")
    assert outcome.status == 1
    assert "accepted" in outcome.out
    assert "Given up" in check("base", "--accept").out
    rewrite(mine, "0.92 * Z_95", "0.9 * Z_95")
    assert "1 changed" in check("base").out


def test_an_improvement_moves_only_its_own_measure(check, mine):
    store(mine, 100)
    rewrite(mine, "source.first(self.n)", "source.first(2 * self.n)[:25]")
    check("base", "--accept")
    rewrite(mine, "source.first(2 * self.n)[:25]", "source.first(self.n)")
    rewrite(mine, "self.width * Z_95", "0.96 * Z_95")
    assert "1 improved" in check("base", "--accept").out
    rewrite(mine, "0.96 * Z_95", "0.92 * Z_95")
    rewrite(mine, "source.first(self.n)", "source.first(30)[:25]")
    worse = [
        line.split(":")[0].strip() for line in check("base").out.splitlines() if "worse" in line
    ]
    assert worse == ["|error| / half-length", "sample size"]


def test_a_promise_binds_the_run_and_every_check_and_is_never_accepted_away(cli, run, check, mine):
    study = ("process=mine.Normal", "procedure=mine.ZInterval", "replications=60", "output=base")
    assert run(*study, "require.coverage=0.999").status == 1
    assert check("base", "--quick").status == 1
    assert run(*study, "require.coverage=0.91").status == 0
    assert check("base", "--quick").status == check("base").status == 0
    assert "would do" in cli("compare", "base", "base").out
    rewrite(mine, "self.width * Z_95", "0.6 * Z_95")
    for flags in (["--quick"], ["--accept"], []):
        outcome = check("base", *flags)
        assert outcome.status == 1
        assert re.search("Broken.*coverage.*91%", outcome.out)


def test_a_published_row_that_a_moved_default_leaves_behind_breaks_its_promise(check, mine):
    Path("paper.csv").write_text("replications,sample_size\n100,25\n")
    Path("paper.yaml").write_text("procedure: {_target_: mine.ZInterval, width: 1.0}")
    store(mine, published="paper.csv", require={"published": "agrees"})
    assert check("base").status == 0
    rewrite(mine, "width: float = 1.0", "width: float = 1.01")
    outcome = check("base")
    assert (outcome.status, "published row" in outcome.out) == (1, True)


def test_stored_text_cannot_command_the_terminal(cli, check, mine):
    rewrite(mine, "too large a start", "\\x1b[2J")
    store(mine, procedure={"a\x1b[2J": mine.Fragile(limit=9)})
    rewrite(mine, "> self.limit", "> 0")
    for outcome in (check("base"), check("base", "--accept"), cli("replay", "base")):
        assert "\\x1b[2J" in outcome.out
        assert "\x1b" not in outcome.out + outcome.err


@pytest.mark.parametrize("name", ["reference.parquet", "summary.csv"])
def test_accepting_writes_through_no_link(check, mine, name, symlinks):
    store(mine)
    rewrite(mine, "self.width * Z_95", "0.99 * Z_95")
    check("base", "--accept")
    Path("base", name).rename("precious")
    Path("base", name).symlink_to(Path("..", "precious"))
    content = Path("precious").read_bytes()
    rewrite(mine, "0.99 * Z_95", "0.98 * Z_95")
    check("base", "--accept")
    assert Path("precious").read_bytes() == content


@pytest.mark.parametrize("layout", [".", "src"])
def test_the_working_tree_is_tested_and_not_an_installed_copy(mine, monkeypatch, capsys, layout):
    store(mine)
    for folder in ("site", "src"):
        Path(folder).mkdir()
    shutil.copy("mine.py", "site")
    own = Path("mine.py").rename(Path(layout, "mine.py")).resolve()
    others = [path for path in sys.path if path not in ("", str(Path.cwd()))]
    monkeypatch.setattr(sys, "path", [*others, str(Path("site").resolve())])
    del sys.modules["mine"]
    installed = importlib.import_module("mine")
    assert_no_regression("base")
    assert str(own) in capsys.readouterr().out
    own.write_text(own.read_text().replace("self.width * Z_95", "0.5 * Z_95"))
    with pytest.raises(AssertionError, match="regressed"):
        assert_no_regression("base")
    assert sys.modules["mine"] is installed
    with pytest.raises(UsageError, match="working tree"):
        assert_covers(installed.Normal(), installed.ZInterval())
