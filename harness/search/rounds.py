"""The search itself: many candidates on few replications, then fewer on more, then a confirmation.

Every study has a seed of its own, and the confirmation alone has the user's. All that is drawn
comes from that seed, so the same command plans the same studies, and finds their rows stored.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from harness.api.promises import decide
from harness.api.run import Run
from harness.config.plan import MOST_ROWS
from harness.config.trees import Tree
from harness.errors import JobError, UsageError
from harness.report.settings import check_tables
from harness.results.access import refuse_links
from harness.results.folder import EARLIER, saving_to, writing
from harness.results.requirements import Shortfall, check_requirements
from harness.results.summary import StudyResults, records, rows_by_cell, study_of
from harness.search.ranges import Ranges
from harness.search.setup import Setup
from harness.search.trials import Candidate, Trial
from harness.studies.guards import Guard
from harness.studies.outcomes import CAPPED
from harness.studies.study import Study
from harness.text.formatting import cell_label, counted, one_line

REPORT, TRIED, PICTURE, PROCESS_FILE = "report.md", "tried.csv", "search", "process/{}_worst.yaml"

_SOBOL_POINTS = 64
_FEWEST_REPLICATIONS = 2
# The Sobol points overhang the cube by this much, so that some lie on the ends of each range.
_OVERHANG = 0.03
_FIRST_STEP = 0.08
_NO_REPORT: Tree = {"report": False, "tables": None, "published": None}


class Round(NamedTuple):
    """For each subject: candidates kept, neighbours added, and the share of `replications`."""

    kept: int
    new: int
    share: float


Shortlist = Callable[[list[Trial], int], list[Trial]]
"""Picks at most this many of one subject's trials, the most promising first."""


@dataclass
class Search:
    setup: Setup
    group: str
    """Whose settings are searched: "process" or "procedure"."""
    ranges: dict[str, Ranges]
    bounds: dict[Guard, float] = field(default_factory=dict)
    """`require`, once the search has started."""
    trials: list[Trial] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    shortfalls: list[Shortfall] = field(default_factory=list)
    """Where the confirmation does not keep `require`, or only just does."""
    _studies: int = 0

    def start(self, whole: Setup, most_studies: float) -> tuple[list[Candidate], Study]:
        """The first candidates, having checked `whole`, the setup of the confirmation.

        The largest round will have `most_studies` times the confirmation's rows.
        """
        from scipy.stats import qmc

        drawn = []
        for subject, ranges in self.ranges.items():
            points = qmc.Sobol(len(ranges), seed=self._rng()).random(_SOBOL_POINTS)
            drawn += self._at(subject, points * (1 + 2 * _OVERHANG) - _OVERHANG)
        candidates = self._valid(drawn)
        plan = whole.plan(self.group, {each.subject: each for each in candidates})
        if (rows := most_studies * len(plan.cells) * plan.options.replications) > MOST_ROWS:
            raise UsageError(
                f"a round of the search may take {rows:,.0f} rows, and the limit is {MOST_ROWS:,}. "
                f"Set replications={int(plan.options.replications * MOST_ROWS / rows)} or fewer."
            )
        manifest = Run(plan, whole.observer).manifest
        check_tables(manifest, plan.config)
        check_requirements(manifest, whole.settings)
        for note in [*plan.notes, *self.remarks]:
            whole.observer.note(note)
        required = whole.options.require.bounds
        self.bounds = {g: required[g.measure] for g in plan.study.guards if g.measure in required}
        return candidates, plan.study

    def narrow(self, trials: list[Trial], rounds: Sequence[Round], pick: Shortlist) -> list[Trial]:
        """From the first round's trials to each subject's most promising one."""
        for number, each in enumerate(rounds):
            candidates = []
            for subject in self.ranges:
                kept = [trial.candidate for trial in pick(_of(subject, trials), each.kept)]
                # Two neighbours each, from the best on. Points are sparser in more dimensions.
                centres = np.array([c.point for c in kept])[np.arange(each.new) // 2 % len(kept)]
                step = _FIRST_STEP / 2**number * math.sqrt(centres.shape[1])
                near = self._at(subject, centres + step * self._rng().normal(size=centres.shape))
                candidates += kept + [candidate for candidate in near if candidate not in kept]
            trials = self.measure(f"round_{number + 2}", candidates, each.share)
        return [pick(_of(subject, trials), 1)[0] for subject in self.ranges]

    def measure(self, study: str, candidates: list[Candidate], share: float) -> list[Trial]:
        """Run the valid candidates side by side, on a seed that no other study has."""
        named, folder = _numbered(self._valid(candidates)), self.setup.folder(study)
        count = max(_FEWEST_REPLICATIONS, math.ceil(share * self.setup.options.replications))
        own = {"seed": int(self._rng().integers(2**40, 2**41)), "output": folder and str(folder)}
        plan = self.setup.plan(self.group, named, replications=count, **_NO_REPORT | own)
        if (output := self.setup.options.output) and not self.trials:
            with writing(output, self.setup.observer.note), saving_to(output):
                refuse_links(output, ["search", f"search/{EARLIER}"])
                self._set_aside_last_search(output / "search")
        return self._trials(study, named, self.setup.run(replace(plan, name=study)))

    def confirm(self, whole: Setup, chosen: list[Trial]) -> tuple[StudyResults, list[Trial]]:
        """An ordinary study of what was found, in the output folder and on the user's seed."""
        named = {trial.candidate.subject: trial.candidate for trial in chosen}
        plan = whole.plan(self.group, named)
        results = whole.run(plan)
        trials = self._trials("confirmation", named, results)
        config = plan.config | {"require": whole.settings.get("require")}
        self.shortfalls = decide(replace(plan, config=config), results, whole.observer)
        cells = [cell for trial in self.trials for cell in trial.cells]
        capped, runs = (sum(cell[key] for cell in cells) for key in ("capped", "replications"))
        if capped:
            cap = f"max_observations={whole.options.max_observations}"
            self.remarks.append(f"{capped:,} of all {runs:,} runs were capped by {cap}.")
        return results, trials

    def _set_aside_last_search(self, folder: Path) -> None:
        """Its studies are kept as any folder's are. These are the files that it wrote itself."""
        patterns = (REPORT, TRIED, f"{PICTURE}*.png", PROCESS_FILE.format("*"))
        if not (paths := [path for pattern in patterns for path in folder.glob(pattern)]):
            return
        numbered = (folder / EARLIER / str(number) for number in itertools.count(1))
        kept = next(place for place in numbered if not place.exists())
        for path in paths:
            destination = kept / path.relative_to(folder)
            destination.parent.mkdir(parents=True, exist_ok=True)
            path.replace(destination)
        self.setup.observer.note(f"the last search's report and files are now in {kept}.")

    def _rng(self) -> np.random.Generator:
        """Depends on the seed and on how many studies have run, and not on the subject."""
        return np.random.default_rng([self.setup.options.seed, self._studies])

    def _at(self, subject: str, points: np.ndarray) -> list[Candidate]:
        found: list[Candidate] = []
        for point in np.clip(points, 0, 1):
            ranges = zip(self.ranges[subject].items(), point.tolist(), strict=True)
            candidate = Candidate(subject, {k: span.at(x) for (k, span), x in ranges}, tuple(point))
            if candidate not in found:
                found.append(candidate)
        return found

    def _refusal(self, named: dict[str, Candidate]) -> UsageError | None:
        try:
            self.setup.plan(self.group, named, replications=1, output=None, **_NO_REPORT)
        except UsageError as error:
            return error
        return None

    def _valid(self, candidates: list[Candidate]) -> list[Candidate]:
        """Ranges may hold settings that do not go together, such as those of an unstable queue."""
        if not self._refusal(_numbered(candidates)):
            return candidates
        valid = []
        for subject in self.ranges:
            own = [(c, self._refusal({subject: c})) for c in candidates if c.subject == subject]
            errors = [error for _, error in own if error]
            if own and len(errors) == len(own):
                raise errors[0]
            if errors and not self._studies:
                text = f"{len(errors)} of {subject}'s first {len(own)} candidates were refused."
                self.remarks.append(f"{text} The first: {errors[0]}")
            valid += [candidate for candidate, error in own if not error]
        return valid

    def _trials(
        self, study: str, named: dict[str, Candidate], results: StudyResults
    ) -> list[Trial]:
        rows, self._studies = results.replications, self._studies + 1
        failed = rows[rows["status"] != "ok"]
        if len(failed) == len(rows) and not self.trials:
            raise JobError(f"every run of {study} failed. {_first_of(failed)}")
        if len(failed := failed[failed["status"] != CAPPED]):
            count = counted(len(failed), "run")
            self.remarks.append(f"{count} of {study} failed. {_first_of(failed)}")
        is_required = bool(self.setup.options.require)
        trials = {name: Trial(candidate, study, is_required) for name, candidate in named.items()}
        cells = zip(results.manifest.cells, records(results.summary), strict=True)
        for (stored, cell), own in zip(cells, rows_by_cell(results.manifest, rows), strict=True):
            trial = trials[getattr(stored, self.group)]
            values = study_of(results).guarded_measures(own)
            trial.cells.append(cell | {"capped": int(values["never_stopped"].sum())})
            trial.values.append(values)
        self.trials += trials.values()
        for trial in trials.values():  # with no true value, say, a search would find nothing wrong
            for reading in trial.readings(self.bounds):
                cell = trial.cells[reading.cell]
                has_no_goal = reading.guard.measure == "precision_met"
                if not (reading.sample.count or cell["failed"] or has_no_goal):
                    raise UsageError(
                        f"{cell_label(cell)} has no {reading.guard.words}. If that needs a true "
                        "value, give the process its own mean or quantile(p), or truth=estimate."
                    )
        return [*trials.values()]


def _of(subject: str, trials: list[Trial]) -> list[Trial]:
    return [trial for trial in trials if trial.candidate.subject == subject]


def _numbered(candidates: list[Candidate]) -> dict[str, Candidate]:
    return {f"{each.subject}_{number}": each for number, each in enumerate(candidates, 1)}


def _first_of(failed: pd.DataFrame) -> str:
    row = records(failed[:1])[0]
    place = f"{cell_label(row)}, replication {row['replication']}"
    return one_line(f"The first is {place}: {row['message']}")
