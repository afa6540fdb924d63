"""Searches a procedure's settings for the cheapest that meet `require` on every process."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from functools import cache, partial
from itertools import pairwise

import numpy as np

from harness.config.trees import Tree
from harness.errors import JobError, UsageError
from harness.loading.validation import as_tuple, check_known
from harness.results.requirements import FALSE_ALARM_RATE, Shortfall
from harness.search import pictures
from harness.search.ranges import by_name, parse_ranges
from harness.search.results import SearchResults, cells_table, concluded
from harness.search.rounds import Round, Search
from harness.search.setup import Setup, checked_search
from harness.search.trials import Bounds, Reading, Trial
from harness.studies.guards import Guard, p_beyond
from harness.studies.interval import PRECISION_GUARD
from harness.studies.measures import words_for
from harness.studies.outcomes import charged, fell_short, has_answer
from harness.studies.statistics import mean_with_error
from harness.studies.study import Study, label_of
from harness.text.formatting import cell_label

_FIRST_SHARE = 1 / 16
_ROUNDS = (Round(24, 8, 1 / 8), Round(12, 4, 1 / 2), Round(6, 4, 1))
_CLEAR_LEVEL = 0.05
# A candidate may have met the bounds by luck, so this many that clearly did are kept.
_SAFE_KEPT = 3
# Per-replication measures that are no study's guards, and of which less is better.
_OTHER_COSTS = ("abs_bias", "interval_score", "mse")


class Compliance(IntEnum):
    """Of a measurement against its bound."""

    CLEARLY_MET = 0
    MET = 1
    MISSED = 2
    CLEARLY_MISSED = 3


def find_cheapest(setup: Setup, given: object) -> SearchResults:
    """`given` is the config key `search`."""
    asked = checked_search(setup, given, "procedure", "measure", "held_out")
    if not setup.options.require:
        raise UsageError("say what the settings must meet, as in require.coverage=0.93")
    [name] = setup.parts["procedure"]
    maker, tuned_on = setup.maker("procedure", name), _tuned_on(setup, asked.get("held_out"))
    ranges = by_name("procedure", asked.get("procedure"), {name: maker})[name]
    ranges = {name: parse_ranges("procedure", name, ranges, maker)}
    search = Search(setup.with_processes(tuned_on), "procedure", ranges)
    candidates, study = search.start(setup, max((r.kept + r.new) * r.share for r in _ROUNDS))
    cost = _cost_guard(study, asked.get("measure", "sample_size"))
    goal = _Goal(search.bounds, cost, cache(partial(_cost_of, search, cost)))

    first = search.measure("round_1", candidates, _FIRST_SHARE)
    [best] = search.narrow(first, _ROUNDS, goal.shortlist)
    latest = {repr(each.candidate.settings): each for each in search.trials}
    costs = {each: goal.cost_of(each) for each in latest.values()}
    confirmed, [trial] = search.confirm(setup, [best])

    sections: dict[str, list[Tree]] = {"tuned on": [], "held out": []}
    for cell, stored in zip(trial.cells, confirmed.manifest.cells, strict=True):
        sections["tuned on" if stored.process in tuned_on else "held out"].append(cell)
    guards = [g for g in study.guards if g in goal.bounds or g.measure == "coverage"]
    table = cells_table(sections, [*guards, cost], name)
    search.shortfalls += goal.imprecise_cells(trial)
    found, beyond = best.candidate.settings, "so a better value may lie beyond it"
    search.remarks += [
        f"{key}={found[key]} is at the end of its range ({span}), {beyond}."
        for key, span in ranges[name].items()
        if span.is_at_end(found[key])
    ]
    verdict = _verdict(goal, best, search.shortfalls)
    pages = pictures.trade_offs(costs, best, guards, goal.bounds, cost)
    return concluded(search, confirmed, found, [table], verdict, pages)


@dataclass(frozen=True)
class _Goal:
    bounds: Bounds
    cost: Guard
    cost_of: Callable[[Trial], float]

    def compliance(self, trial: Trial) -> Compliance:
        readings = [
            each
            for each in trial.readings(self.bounds)
            if each.sample.count or each.guard != PRECISION_GUARD
        ]
        level = FALSE_ALARM_RATE / max(1, len(readings))
        if np.isinf(self.cost_of(trial)) or self.imprecise_cells(trial):
            return Compliance.CLEARLY_MISSED
        return max((_compliance(each, level) for each in readings), default=Compliance.MET)

    def imprecise_cells(self, trial: Trial) -> list[Shortfall]:
        """Unless `require` bounds it, the precision must be met by every run that gives a result.

        A bound on silent misses allows warnings, so there a run may warn instead.
        """
        bounded = {guard.measure for guard in self.bounds}
        if "precision_met" in bounded:
            return []
        allows_warnings = "silent_miss" in bounded and "coverage" not in bounded
        measure = "silently_imprecise" if allows_warnings else "imprecise"
        text = "{}: {:.1%} of the runs stopped short of the precision"
        return [
            Shortfall("precision_met", text.format(cell_label(cell), cell[measure]), "broken")
            for cell in trial.cells
            if has_answer(cell) and cell.get(measure, 0) > 0
        ]

    def excess(self, trial: Trial) -> float:
        worst = trial.worst(self.bounds)
        if not worst or np.isinf(self.cost_of(trial)) or self.imprecise_cells(trial):
            return np.inf
        return worst.excess

    def shortlist(self, trials: list[Trial], count: int) -> list[Trial]:
        """Few replications cannot tell which cheap candidates will hold, so keep some at each cost.

        The first is the cheapest that clearly meets the bounds, or else that meets them at all, or
        else the one that comes closest.
        """
        compliance = {trial: self.compliance(trial) for trial in trials}
        cost = {trial: self.cost_of(trial) for trial in trials}
        if np.isinf([*cost.values()]).all():
            raise JobError(
                f"no candidate has a {self.cost.words} on every process: on one of them its runs "
                "all fail, or no true value is stated. Mend that process, or leave it out."
            )

        def merit(trial: Trial) -> tuple[int, float, float]:
            own = compliance[trial]
            short = sum(fell_short(values).mean() for values in trial.values)
            return own, cost[trial] if own <= Compliance.MET else self.excess(trial), short

        ranked = sorted(trials, key=merit)
        safe = [cost[t] for t in ranked if compliance[t] == Compliance.CLEARLY_MET]
        ceiling = safe[_SAFE_KEPT - 1] if len(safe) >= _SAFE_KEPT else np.inf
        ranked = [trial for trial in ranked if cost[trial] <= ceiling]
        open_ = [t for t in ranked if compliance[t] < Compliance.CLEARLY_MISSED]
        open_.sort(key=cost.__getitem__)
        # The bands of cost are narrowest at the cheap end, where the answer is likeliest.
        edges = np.unique(np.ceil(len(open_) * np.linspace(0, 1, count) ** 1.5)).astype(int)
        spread = [min(open_[low:high], key=self.excess) for low, high in pairwise(edges)]
        kept = [*dict.fromkeys([ranked[0], *spread, *ranked])][:count]
        return [trial for trial in ranked if trial in kept]


def _cost_of(search: Search, guard: Guard, trial: Trial) -> float:
    """The mean over the cells: geometric for a size, so that each counts alike in any units."""
    rivals, means = [trial, *(each for each in search.trials if each.study == trial.study)], []
    for at in (i for i, c in enumerate(trial.cells) if guard.without_answer or has_answer(c)):
        costs = np.array([each.values[at][guard.measure] for each in rivals])
        if guard.worse == "up":  # a run that fell short pays the most that any did on its path
            costs = charged(costs, np.array([fell_short(each.values[at]) for each in rivals]))
        means.append(abs(mean_with_error(costs[0])[0]))
    if not means or np.isnan(means).any():
        return np.inf
    is_size = guard.scale == "relative" and all(means)
    return float(np.exp(np.log(means).mean()) if is_size else np.mean(means))


def _compliance(reading: Reading, level: float) -> Compliance:
    guard, sample, bound = reading.guard, reading.sample, reading.bound
    if not sample.count:
        return Compliance.CLEARLY_MISSED
    if reading.excess > 0:
        is_clear = p_beyond(guard, sample, bound) <= level
        return Compliance.CLEARLY_MISSED if is_clear else Compliance.MISSED
    # Nothing can be better than a bound of "never" or "always", so to meet it is enough.
    is_absolute = sample.mean == bound and sample.error == 0
    is_clear = is_absolute or p_beyond(guard, sample, bound, worse=False) <= _CLEAR_LEVEL
    return Compliance.CLEARLY_MET if is_clear else Compliance.MET


def _verdict(goal: _Goal, best: Trial, shortfalls: list[Shortfall]) -> str:
    label = label_of(best.candidate.subject, best.candidate.settings)
    met = goal.compliance(best) <= Compliance.MET
    if any(each.fails for each in shortfalls):
        if met:
            return f"{label} met require in the search, but that is not confirmed."
        return f"The search found no settings that meet require. The closest is {label}."
    if not met:
        return f"{label} came closest to require in the search, and keeps it on fresh seeds."
    return (
        f"{label} has the least {goal.cost.words} of those found to meet require. Fresh seeds "
        "confirm that it keeps it."
    )


def _tuned_on(setup: Setup, given: object) -> list[str]:
    names = [*map(str, as_tuple("search.held_out", given))] if given else []
    chosen = setup.parts["process"]
    check_known(names, chosen, "search.held_out takes processes that are under process too, not")
    if names and len(names) == len(chosen):
        raise UsageError("search.held_out leaves no process to tune on; choose another as well")
    return [name for name in chosen if name not in names]


def _cost_guard(study: Study, measure: object) -> Guard:
    costs = {
        name: Guard(name, words_for(name), "up", 0, scale="relative")
        for name in (*study.table, *study.optional)
        if name in _OTHER_COSTS
    } | {guard.measure: guard for guard in study.guards if guard.worse != "down"}
    check_known([measure], costs, "search.measure cannot be")
    return costs[str(measure)]
