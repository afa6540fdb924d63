"""Reruns stored studies with today's code, as far as it takes to give each cell a verdict."""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from harness.api import promises
from harness.api.execution import execute, unseeded_cells
from harness.api.progress import Observer
from harness.api.run import compute_rows
from harness.api.truths import with_current_truths
from harness.config import left_at_default
from harness.config.plan import Plan
from harness.config.stored import moved_defaults, stored_plan
from harness.engine.session import session
from harness.errors import UsageError
from harness.gate import comparing, working_tree
from harness.gate.accepting import accept
from harness.gate.baseline import FIRST_REPLICATIONS, Baseline, find_folders, open_baseline
from harness.gate.findings import CellCheck, FolderCheck
from harness.gate.formats import folder_text
from harness.gate.identity import differing_columns
from harness.peers import MissingExtra
from harness.results.published.lookup import published_rows
from harness.results.requirements import Shortfall, shortfalls
from harness.results.summary import StudyResults, matching_cells
from harness.studies.options import Backend, parse_jobs
from harness.text.formatting import cell_label, counted

# The share of the significance level that --quick spends on its looks before the last.
_EARLY_SHARE = 0.2


@dataclass(frozen=True)
class Gate:
    """How baselines are checked. The options are those of the command `check`."""

    observer: Observer
    jobs: int | None = 1
    quick: bool = False
    accept: bool = False

    def check_all(self, paths: Sequence[str | Path]) -> Iterator[FolderCheck]:
        """Every folder is validated before any runs. A shipped one may lack its extra package."""
        baselines = {folder: open_baseline(folder) for folder in find_folders(paths)}
        level = comparing.significance_level(list(baselines.values()))
        with session(), working_tree.preferred(each.results for each in baselines.values()):
            plans = {}
            for folder, baseline in baselines.items():
                try:
                    plans[folder] = self.plan_of(baseline)
                except UsageError as error:
                    if paths or not _lacks_extra(error):
                        raise
                    yield FolderCheck(folder, remarks=[f"Not checked: {error}"])
            for folder, plan in plans.items():
                yield self.check(baselines[folder], plan, level)

    def plan_of(self, baseline: Baseline) -> Plan:
        stored = baseline.results
        plan = stored_plan(stored.config, stored.manifest.name, stored.folder, follow=True)
        here = replace(plan.options, jobs=parse_jobs(self.jobs), backend=Backend())
        return replace(plan, options=here)

    def check(self, baseline: Baseline, plan: Plan, level: float) -> FolderCheck:
        stored = baseline.results
        assert stored.folder is not None
        moved = moved_defaults(stored.config, plan)
        plan = with_current_truths(plan, self.observer)
        own = stored_cells(baseline, plan)
        quick = self.quick and _has_first_look(baseline) and not (self.accept and moved)
        first, differing = self.first_look(baseline, own) if quick else (None, [])
        # Storing changed results, or holding them to a promise, takes every replication.
        if first and not (differing and (self.accept or plan.options.require)):
            today, decided = None, dict(self.run_on(baseline, own, first, differing, level))
            cells = [
                decided.get(place) or comparing.unchanged(cell, FIRST_REPLICATIONS)
                for place, cell in enumerate(baseline.cells)
            ]
            unmet = self._quick_promises(stored, first.results, own)
        else:
            results = execute(plan, None, self.observer, command=stored.manifest.command)
            today = Baseline(results, {})
            cells = comparing.compare_cells(baseline, today, level)
            unmet = promises.decide(plan, results, self.observer)
        remarks = _about_defaults(stored, moved) + _about_reference(baseline, cells)
        found = FolderCheck(
            stored.folder,
            cells,
            unmet + _unmatched_published(stored, own),
            remarks + comparing.blind_spots(baseline, level),
            working_tree.files_of(own),
        )
        if self.accept and today and (moved or found.differing):
            accept(baseline, today, found, self.observer.note)
        return found

    def _quick_promises(
        self, stored: StudyResults, first: StudyResults, plan: Plan
    ) -> list[Shortfall]:
        """Bounds are tested on new rows, but published figures only on the stored summary."""
        bounds = {"require": (plan.config.get("require") or {}) | {"published": None}}
        found = promises.decide(replace(plan, config=plan.config | bounds), first, self.observer)
        if plan.options.require.published:
            old = shortfalls(first.manifest, stored.summary, plan.config)
            found += [each for each in old if each.broken and each.measure == "published"]
            text = "--quick tests require.published only on the stored figures"
            found.append(Shortfall("published", text, "kept"))
        return found

    def first_look(self, baseline: Baseline, plan: Plan) -> tuple[Baseline, list[int]]:
        """The first replications, and the places of the cells in which they differ."""
        first = Baseline(compute_rows(plan, range(FIRST_REPLICATIONS), self.observer), {})
        pairs = enumerate(zip(baseline.rows, first.rows, strict=True))
        return first, [place for place, rows in pairs if differing_columns(plan.study, *rows)]

    def run_on(
        self, baseline: Baseline, plan: Plan, today: Baseline, places: list[int], level: float
    ) -> Iterator[tuple[int, CellCheck]]:
        """Double the replications of each of these cells, until its verdict is clear."""
        done, total = FIRST_REPLICATIONS, baseline.results.manifest.replications
        unseeded, places = unseeded_cells(plan, self.observer) if places else [], places.copy()
        for count, share in looks(total):
            if places and count > done:
                more, done = range(done, count), count
                results = promises.extended(plan, today.results, places, more, self.observer)
                today = Baseline(results, {})
            for at in places.copy():
                if check := comparing.changed_cell(baseline, at, today, at, share * level, total):
                    places.remove(at)
                    yield at, replace(check, reproducible=at not in unseeded)


def stored_cells(baseline: Baseline, plan: Plan) -> Plan:
    """The plan with just the baseline's cells, in their order."""
    places = matching_cells(baseline.results, [cell.columns for cell in plan.cells])
    return replace(plan, cells=[plan.cells[place] for place in places])


def looks(total: int) -> list[tuple[int, float]]:
    """The replications after which a cell is judged, each with its share of the level."""
    doubled = (FIRST_REPLICATIONS << doublings for doublings in range(total.bit_length()))
    early = [count for count in doubled if count < total]
    return [*((count, _EARLY_SHARE / len(early)) for count in early), (total, 1 - _EARLY_SHARE)]


def _has_first_look(baseline: Baseline) -> bool:
    """Whether --quick applies. A procedure that always failed has no rows to compare with."""
    is_long = baseline.results.manifest.replications > FIRST_REPLICATIONS
    has_rows = baseline.kept >= FIRST_REPLICATIONS and not comparing.always_failing(baseline.cells)
    return is_long and has_rows


def _lacks_extra(error: BaseException | None) -> bool:
    return error is not None and (isinstance(error, MissingExtra) or _lacks_extra(error.__cause__))


def _unmatched_published(stored: StudyResults, plan: Plan) -> list[Shortfall]:
    """`plan` has the stored cells, in their order."""
    if not plan.options.require.published:
        return []
    lost = "no longer matches its published row, since a default or the table has changed"
    pairs = zip(stored.manifest.cells, published_rows(plan)[0], strict=True)
    labels = [cell_label(cell.columns) for cell, row in pairs if cell.published and not row]
    return [Shortfall("published", f"{label} {lost}", "broken", label=label) for label in labels]


def _about_defaults(stored: StudyResults, moved: list[str]) -> list[str]:
    if left_at_default.KEY not in stored.config:
        return [
            "This folder does not record which settings were chosen, so it was rerun as it is "
            "stored. Run its study again to record that."
        ]
    heading = "These defaults have moved, and the rerun follows them:"
    return [heading, *(f"  {each}" for each in moved)] if moved else []


def _about_reference(baseline: Baseline, checks: Sequence[CellCheck]) -> list[str]:
    count = sum(baseline.reference(at).outdated for at, c in enumerate(checks) if c.changes)
    remark = f"In {counted(count, 'cell')}, `before` is from before a change that was accepted."
    return [remark] if count else []


def assert_no_regression(
    *folders: str | Path, jobs: int | None = 1, quick: bool = False, strict: bool = False
) -> None:
    """Rerun the studies stored in `folders`, and raise AssertionError where `check` would fail.

    It prints the files of yours that it tested. What `check` only remarks on is a warning.

    Args:
        folders: Results folders, or folders of them. The default is results/baselines.
        jobs: Worker processes. With 1, the studies run in this process.
        quick: Rerun the first replications, and more only of the cells that differ.
        strict: Fail on any change.
    """
    failures = []
    for found in Gate(Observer(), jobs=jobs, quick=quick).check_all(folders):
        text = folder_text(found, found.failing(strict))
        if found.fails(strict):
            failures.append(text)
        elif found.remarks or found.shortfalls:
            warnings.warn(text, stacklevel=2)
        elif found.tested:
            print(text)
    if failures:
        raise AssertionError("\n".join(failures))
