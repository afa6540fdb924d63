"""Each procedure's record over all the problems of a study, and the order that it puts them in."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from harness.report.cells import CellResults, judged_cells
from harness.report.contests import Contest, by_replication, contests, replications_spanned
from harness.report.pick import EXCLUDED_SHORTFALL, MSE, SAMPLE_SIZE
from harness.studies.interval import INTERVAL_SCORE
from harness.studies.study import SECONDS
from procedures.interface import Array

RELATIVE = (SAMPLE_SIZE, INTERVAL_SCORE, MSE, SECONDS)
# A procedure holds on a problem if it is wrong at most this many times as often as it promises.
HOLDS_WITHIN = 2
_RESAMPLES = 400
_CLEAR_LEVEL = 0.025

_WithError = tuple[float, float]
"""A value and its standard error."""
_UNKNOWN = (math.nan, math.nan)
_TARGETS = {"mean": "The mean", "quantile": "Quantiles", "exceedance": "Probabilities"}


@dataclass(frozen=True, eq=False)
class ProcedureStanding:
    method: str
    entries: list[tuple[Contest, CellResults]]
    held_on: list[CellResults]
    resampled_held: Array
    judged: int
    warned: _WithError
    warned_when_easy: _WithError
    failed: _WithError
    never_stopped: _WithError
    precision_met: _WithError
    relative: dict[str, _WithError]
    """By measure: its ratio to the best rival's, as a geometric mean over the problems."""
    rank: int = 1
    """Procedures share it if their `held` differ by no more than Monte Carlo error."""

    @property
    def held(self) -> int:
        return len(self.held_on)

    @property
    def held_error(self) -> float:
        return float(np.std(self.resampled_held))


@dataclass(frozen=True)
class Division:
    """Procedures that answer the same kind of question, the best first."""

    heading: str
    contests: list[Contest]
    standings: list[ProcedureStanding]


def divisions(cells: list[CellResults]) -> list[Division]:
    """Empty unless the study has several procedures and several processes."""
    cells = [cell for cell in judged_cells(cells) if cell.summary["replications"]]
    if len({cell.summary["process"] for cell in cells}) < 2:
        return []
    found = contests(cells)
    if len({method for contest in found for method in contest.methods}) < 2:
        return []
    groups: dict[str, list[Contest]] = defaultdict(list)
    mixed = len({contest.fixed for contest in found}) > 1
    for contest in found:
        target = _TARGETS.get(contest.rivals[0].summary.get("target", ""), "Procedures")
        kind = ", fixed sample size" if contest.fixed else ", sequential"
        groups[target + kind * mixed].append(contest)
    return [Division(heading, own, _standings(own)) for heading, own in groups.items()]


def times_nominal(rate: float, cell: CellResults) -> float:
    """A rate of being wrong, as a multiple of the rate that the confidence allows."""
    return round(rate / (1 - cell.value("confidence")), 9)


def _standings(division: list[Contest]) -> list[ProcedureStanding]:
    entries: dict[str, list[tuple[Contest, CellResults]]] = defaultdict(list)
    for contest in division:
        for method, cell in zip(contest.methods, contest.rivals, strict=True):
            entries[method].append((contest, cell))
    width = replications_spanned(cell for contest in division for cell in contest.rivals)
    easy = {cell for contest in division if _is_easy(contest) for cell in contest.rivals}
    ratios = {
        column.measure: {
            cell: ratio
            for contest in division
            for cell, ratio in _log_ratios(contest, column.measure, width).items()
        }
        for column in RELATIVE
    }

    def standing(method: str) -> ProcedureStanding:
        own = [cell for _, cell in entries[method]]
        eligible = _eligible(own)
        return ProcedureStanding(
            method,
            entries[method],
            held_on=[c for c in eligible if times_nominal(1 - c.value("held"), c) <= HOLDS_WITHIN],
            resampled_held=_resampled_held(eligible, width),
            judged=sum(cell.has("held") for cell in own),
            warned=_average(own, "warned", width),
            warned_when_easy=_average([cell for cell in own if cell in easy], "warned", width),
            failed=_average(own, "failure", width),
            never_stopped=_average(own, "never_stopped", width),
            precision_met=_average([c for c in own if c.has_steady_state], "precision_met", width),
            relative={
                measure: _geometric_mean([logs[cell] for cell in own if cell in logs])
                for measure, logs in ratios.items()
            },
        )

    return _ranked([standing(method) for method in entries])


def _eligible(cells: list[CellResults]) -> list[CellResults]:
    """Those of one procedure's cells that can hold, if enough of their runs did.

    A procedure knows whether it met the precision, so one silent miss of it is a fault. And where
    no answer exists, a warning or refusal earns nothing if it is given on every other problem too.
    """
    answerable = [cell for cell in cells if cell.has_steady_state]
    discerns = not answerable or any(
        2 * (cell.succeeded - cell.warnings) > cell.summary["replications"] for cell in answerable
    )
    return [
        cell
        for cell in cells
        if cell.has("held")
        and (not cell.value("silently_imprecise") > 0 if cell.has_steady_state else discerns)
    ]


def _resampled_held(cells: list[CellResults], width: int) -> Array:
    """How many cells hold in each bootstrap sample of the replications.

    Every procedure gets the same samples, since they ran on the same paths.
    """
    counts = np.zeros(_RESAMPLES)
    if not cells:
        return counts
    held = np.array([by_replication(cell, cell.measures["held"], width) for cell in cells])
    allowed = np.array([[HOLDS_WITHIN * (1 - cell.value("confidence"))] for cell in cells])
    excess = np.nan_to_num(1 - held - allowed)
    rng = np.random.default_rng(0)
    for i in range(_RESAMPLES):
        weights = np.bincount(rng.integers(width, size=width), minlength=width)
        counts[i] = np.sum(np.round(excess @ weights / width, 9) <= 0)
    return counts


def _ranked(standings: list[ProcedureStanding]) -> list[ProcedureStanding]:
    """Those that are not clearly behind the best of the rest share its rank."""
    ranked: list[ProcedureStanding] = []
    while standings:
        best = max(standings, key=lambda each: each.held)
        tied = [each for each in standings if not _is_behind(each, best)]
        standings = [each for each in standings if each not in tied]
        ranked += [replace(each, rank=len(ranked) + 1) for each in sorted(tied, key=_costs)]
    return ranked


def _is_behind(standing: ProcedureStanding, best: ProcedureStanding) -> bool:
    catches_up = np.mean(standing.resampled_held >= best.resampled_held)
    return standing.held < best.held and (not standing.held or bool(catches_up < _CLEAR_LEVEL))


def _costs(standing: ProcedureStanding) -> list[float]:
    ratios = [standing.relative[column.measure][0] for column in (INTERVAL_SCORE, MSE, SAMPLE_SIZE)]
    return [math.inf if math.isnan(x) else x for x in (*ratios, standing.failed[0])]


def _is_easy(contest: Contest) -> bool:
    """At least half of the rivals cover, so that a warning there is likely a false alarm."""
    promises = [cell.promise for cell in contest.rivals]
    covering = [p for p in promises if p and round(p.nominal - p.rate, 12) <= EXCLUDED_SHORTFALL]
    return 2 * len(covering) >= len(promises)


@dataclass(frozen=True)
class _Linearized:
    """A statistic, and each replication's share of its error.

    Cells with one replication index share their random numbers, so errors add share by share.
    """

    value: float
    shares: Array

    @staticmethod
    def mean(values: Array) -> "_Linearized | None":
        known = ~np.isnan(values)
        count = int(known.sum())
        if not count:
            return None
        mean = float(values[known].mean())
        if math.isinf(mean):
            return _Linearized(mean, np.full(len(values), np.nan))
        scale = 1 / math.sqrt(count * (count - 1)) if count > 1 else math.nan
        return _Linearized(mean, np.where(known, (values - mean) * scale, 0))


def _averaged(parts: list[_Linearized]) -> _WithError:
    if not parts:
        return _UNKNOWN
    shares = np.mean([part.shares for part in parts], axis=0)
    return float(np.mean([part.value for part in parts])), float(np.linalg.norm(shares))


def _average(cells: list[CellResults], measure: str, width: int) -> _WithError:
    values = (by_replication(c, c.measures[measure], width) for c in cells if c.has(measure))
    return _averaged([mean for mean in map(_Linearized.mean, values) if mean])


def _geometric_mean(logs: list[_Linearized]) -> _WithError:
    log, error = _averaged(logs)
    return math.exp(log), math.exp(log) * error


def _log_ratios(contest: Contest, measure: str, width: int) -> dict[CellResults, _Linearized]:
    """Each rival's average over the best one's. Empty if there is nothing to divide by."""
    rivals = contest.rivals
    if len(rivals) < 2 or not rivals[0].has_steady_state:
        return {}
    if measure not in rivals[0].measures or (measure == "sample_size" and contest.fixed):
        return {}
    means = {
        cell: mean
        for cell, values in zip(rivals, contest.costs(measure, width), strict=True)
        if (mean := _Linearized.mean(values))
    }
    best = min(means.values(), key=lambda mean: mean.value, default=None)
    if best is None or not 0 < best.value < math.inf:
        return {}
    return {
        cell: _Linearized(
            math.log(mean.value / best.value), mean.shares / mean.value - best.shares / best.value
        )
        for cell, mean in means.items()
    }
