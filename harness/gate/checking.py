"""Reruns stored studies with today's code and gives each cell a verdict."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from harness.config.plan import Plan, stored_plan
from harness.engine.execution import Observer, execute
from harness.errors import UsageError
from harness.formatting import cell_label, number
from harness.gate.comparison import FALSE_ALARM_RATE, Regression, Verdict, judge
from harness.results.folder import load
from harness.results.manifest import FILE_NAME
from harness.results.summary import Results, matching_cells, rows_by_cell, study_of
from harness.studies.options import parse_jobs

BASELINES = Path("results/baselines")


@dataclass(frozen=True)
class CellCheck:
    label: str
    verdict: Verdict
    regressions: list[Regression]

    def __str__(self) -> str:
        details = [
            f"\n{'':13}{r.guard.words}: {number(r.before)} before, {number(r.after)} after "
            f"(p = {r.p_value:.0e}){r.example and ', such as ' + r.example}"
            for r in self.regressions
        ]
        return f"  {self.verdict:<9}  {self.label}{''.join(details)}"


@dataclass(frozen=True)
class Baseline:
    stored: Results
    plan: Plan

    def rerun(self, observer: Observer, *, isolate: bool) -> Results:
        """With no folder to read from, nothing can come from a cache."""
        command = self.stored.manifest.command
        return execute(self.plan, None, observer, isolate=isolate, command=command)


def find_folders(paths: Sequence[str | Path]) -> list[Path]:
    """Each path is a results folder, or a folder of them."""
    if not paths and not BASELINES.is_dir():
        raise UsageError(f"there is no {BASELINES} here. Name the results folders to check.")
    folders = []
    for path in map(Path, paths or [BASELINES]):
        inside = sorted(found.parent for found in path.glob(f"*/{FILE_NAME}"))
        folders += inside if inside and not (path / FILE_NAME).exists() else [path]
    return folders


def open_baseline(folder: Path, jobs: int | None) -> Baseline:
    stored = load(folder)
    if not stored.complete:
        raise UsageError(f"{folder} holds an unfinished run. Finish it before checking it.")
    plan = stored_plan(stored.config, stored.manifest.name, stored.folder)
    return Baseline(stored, replace(plan, options=replace(plan.options, jobs=parse_jobs(jobs))))


def significance_level(baselines: Sequence[Results]) -> float:
    """Bonferroni's level for one test, which holds the whole run to the false-alarm rate."""
    tests = sum(len(stored.summary) * len(study_of(stored).guards) for stored in baselines)
    return FALSE_ALARM_RATE / max(tests, 1)


def compare(stored: Results, fresh: Results, level: float) -> list[CellCheck]:
    after = list(rows_by_cell(fresh.manifest, fresh.replications))
    places = matching_cells(stored, [cell.columns for cell in fresh.manifest.cells])
    before = rows_by_cell(stored.manifest, stored.replications)
    return [
        CellCheck(cell_label(cell.columns), *judge(study_of(stored), rows, after[place], level))
        for cell, rows, place in zip(stored.manifest.cells, before, places, strict=True)
    ]


def assert_no_regression(*folders: str | Path, jobs: int | None = 1) -> None:
    """Rerun the studies stored in `folders`, and raise AssertionError if any cell regressed.

    A folder of results folders stands for them all; the default is results/baselines.
    """
    baselines = [open_baseline(folder, jobs) for folder in find_folders(folders)]
    level = significance_level([baseline.stored for baseline in baselines])
    regressed = [
        f"{baseline.stored.folder}:\n{check}"
        for baseline in baselines
        for check in compare(baseline.stored, baseline.rerun(Observer(), isolate=False), level)
        if check.verdict == "regressed"
    ]
    if regressed:
        raise AssertionError("\n".join(regressed))
