"""Baselines that keep a summary and few rows or none, and checks that stop early."""

import json
import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from harness import load, run_study
from harness.gate import baseline as baselines
from harness.gate.checking import looks
from harness.loading import catalogue
from harness.results.manifest import read_manifest
from tests.baselines import REPLICATIONS, all_names
from tests.harness.gate.test_gate import rewrite, store
from tests.mutants import read_mutants, stale

SHIPPED = Path(__file__).parents[3] / baselines.BASELINES
COLLAPSE = "(values[0] < 1.45) * Z_95"  # in 7% of the replications


def test_the_shipped_baselines_are_complete_small_and_follow_the_catalogue():
    assert {path.name for path in SHIPPED.iterdir()} == set(all_names()), "run make baselines"
    assert sum(path.stat().st_size for path in SHIPPED.glob("*/*")) < 4_000_000
    for name in catalogue.names("procedure"):
        manifest = read_manifest(SHIPPED / name)
        assert manifest.replications == REPLICATIONS
        assert name in [cell.procedure for cell in manifest.cells]


def test_every_mutant_still_applies():
    mutants = read_mutants()
    assert stale(mutants) == []
    assert {mutant.first for mutant in mutants} <= set(all_names())
    for change in ({"old": "no such code"}, {"file": "gone.py"}, {"new": ")"}):
        assert stale([replace(mutants[0], **change)]) == [mutants[0].bug]


def test_the_looks_end_at_the_last_replication_and_share_the_level():
    counts, shares = zip(*looks(1000), strict=True)
    assert counts == (50, 100, 200, 400, 800, 1000)
    assert sum(shares) == pytest.approx(1)


@pytest.fixture
def abridged(mine):
    procedures = {"z": mine.ZInterval(), "other": mine.Holding(mine.average)}
    results = run_study(mine.Normal(), procedures, replications=800, jobs=1, report=False)
    baselines.store(Path("base"), results, {}, print, abridge=True)


def verdicts(outcome):
    cells = json.loads(outcome.out)["folders"][0]["cells"]
    return [(cell["verdict"], cell["replications"]) for cell in cells]


@pytest.mark.parametrize(
    ("new", "verdict", "replications"),
    [
        ("(1 + 1e-12) * Z_95", "identical", 50),
        ("1.001 * Z_95", "changed", 400),
        ("1.1 * Z_95", "regressed", 50),
        (COLLAPSE, "regressed", 400),
    ],
)
def test_only_a_cell_that_differs_is_run_on_and_only_until_it_is_decided(
    abridged, check, mine, new, verdict, replications
):
    rewrite(mine, "self.width * Z_95", new)
    outcome = check("base", "--quick", "--format", "json")
    assert verdicts(outcome) == [(verdict, replications), ("identical", 50)]
    assert outcome.status == (verdict == "regressed")


def test_a_plain_check_sees_a_change_beyond_the_first_rows(abridged, check, mine):
    rewrite(mine, "self.width * Z_95", "(values[0] < 2.8) * Z_95")
    assert verdicts(check("base", "--quick", "--format", "json"))[0] == ("identical", 50)
    assert verdicts(check("base", "--format", "json")) == [("changed", 800), ("identical", 800)]


@pytest.mark.parametrize("form", ["text", "markdown", "junit"])
def test_a_quick_check_says_how_little_it_compared(abridged, check, form):
    text = check("base", "--quick", "--format", form).out
    assert "50 of 800" in text
    assert "identical" not in text


def test_a_quick_check_tests_a_promise_on_new_rows(check, mine):
    store(mine, 60, require={"failure": 0})
    rewrite(mine, "self.width * Z_95", "(Z_95 if values[0] < 2.8 else 1 / 0)")
    outcome = check("base", "--quick")
    assert outcome.status == 1
    assert all(term in outcome.out for term in ("50 of 60", "0 changed", "1 broken"))


@pytest.mark.filterwarnings("ignore:.*not reproducible")
@pytest.mark.parametrize("flags", [[], ["--quick"]])
def test_unseeded_code_is_named_and_accepting_is_not_advised(check, mine, flags):
    store(mine, 60, mine.Unseeded())
    text = check("base", *flags).out
    assert re.search("unseeded on normal.*not reproducible", text)
    assert "--accept" not in text


def test_the_truth_of_a_changed_model_is_estimated_again(check, mine):
    Path("level").write_text("5")
    settings = {"replications": 60, "jobs": 1, "output": "base", "report": False}
    run_study(mine.FromFile("level"), mine.ZInterval(), truth="estimate", **settings)
    Path("level").write_text("6")
    assert verdicts(check("base", "--quick", "--format", "json")) == [("changed", 60)]
    assert check("base", "--accept").status == 0
    assert load("base").summary["truth"][0] == pytest.approx(6, abs=0.05)


def test_a_baseline_is_usable_wherever_accepting_is_killed(mine, check, monkeypatch):
    results = store(mine, 60, {"z": mine.ZInterval(), "other": mine.Holding(mine.average)})
    baselines.store(Path("base"), results, {}, print, abridge=True)
    rewrite(mine, "self.width * Z_95", "0.99 * Z_95")
    rename, copies = Path.replace, []

    def copy_first(path, target):
        copies.append(shutil.copytree("base", f"killed/{len(copies)}"))
        return rename(path, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", copy_first)
        assert check("base", "--accept").status == 0
    assert len(copies) > 5
    outcome = check("killed")
    assert outcome.status == 0
    assert "changed " in outcome.out
    assert check("killed/2", "--accept").status == check("killed/2", "--strict").status == 0


def test_accepting_keeps_the_folder_small_and_the_reference_where_it_was(
    abridged, cli, check, mine
):
    rewrite(mine, "self.width * Z_95", "0.96 * Z_95")
    assert check("base", "--quick", "--accept").status == 0
    assert not Path("base/replications.parquet").exists()
    assert check("base", "--strict").status == 0
    assert "differs" not in cli("replay", "base").out
    rewrite(mine, "0.96 * Z_95", "0.92 * Z_95")
    assert check("base", "--quick").status == 1


def test_a_folder_with_a_summary_and_no_rows_is_checked(check, mine):
    store(mine, 800)
    Path("base/replications.parquet").unlink()
    assert check("base", "--quick", "--strict").status == 0
    rewrite(mine, "self.width * Z_95", COLLAPSE)
    assert "1 regressed" in check("base").out


@pytest.mark.parametrize("name", ["reference.parquet", "first_rows.parquet", "summary.csv"])
def test_a_damaged_file_is_named(abridged, check, name):
    path = Path("base", name)
    path.write_bytes(path.read_bytes()[:900])
    outcome = check("base", "--quick")
    assert outcome.status
    assert re.search(f"{name}.*damaged", outcome.err)
