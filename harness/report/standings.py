"""Each procedure's record over all the problems of a study, and the order that it puts them in."""

import math
from dataclasses import dataclass, replace

import numpy as np

from harness.report.cells import CellResults, grouped, judged_cells
from harness.report.contests import Contest, contests
from harness.report.pick import EXCLUDED_SHORTFALL
from procedures.interface import Array

# A procedure holds on a problem if it is wrong at most this many times as often as it promises.
HOLDS_WITHIN = 2
_RESAMPLES = 400
_CLEAR_LEVEL = 0.025

_TARGETS = {"mean": "The mean", "quantile": "Quantiles", "exceedance": "Probabilities"}


@dataclass(frozen=True, eq=False)
class ProcedureStanding:
    method: str
    entries: dict[CellResults, Contest]
    held_on: list[CellResults]
    resampled_held: Array
    judged: int
    figures: dict[str, tuple[float, float]]
    """Its rates and its ratios to the best rival, over all the problems, with standard errors."""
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
    if len({method for contest in found for method in contest.methods.values()}) < 2:
        return []
    mixed = len({contest.fixed for contest in found}) > 1

    def heading(contest: Contest) -> str:
        target = _TARGETS.get(contest.rivals[0].summary.get("target", ""), "Procedures")
        kind = "fixed sample size" if contest.fixed else "sequential"
        return f"{target}, {kind}" if mixed else target

    return [Division(name, own, _standings(own)) for name, own in grouped(found, heading).items()]


def times_nominal(rate: float, cell: CellResults) -> float:
    """A rate of being wrong, as a multiple of the rate that the confidence allows."""
    return round(rate / (1 - cell.value("confidence")), 9)


def _standings(division: list[Contest]) -> list[ProcedureStanding]:
    contest_of = {cell: contest for contest in division for cell in contest.rivals}
    easy = {cell for contest in division if _is_easy(contest) for cell in contest.rivals}
    log_ratios = {
        measure: {c: x for contest in division for c, x in _log_ratios(contest, measure).items()}
        for measure in ("sample_size", "interval_score", "mse", "seconds")
    }

    def standing(method: str, own: list[CellResults]) -> ProcedureStanding:
        figures = {
            "warned": _rate(own, "warned"),
            "warned_when_easy": _rate([cell for cell in own if cell in easy], "warned"),
            "failed": _rate(own, "failure"),
            "never_stopped": _rate(own, "never_stopped"),
            "precision_met": _rate([c for c in own if c.has_steady_state], "precision_met"),
        }
        for measure, logs in log_ratios.items():
            log, error = _average([logs[cell] for cell in own if cell in logs])
            figures[f"relative_{measure}"] = math.exp(log), math.exp(log) * error
        eligible, judged = _eligible(own), sum(cell.has("held") for cell in own)
        held = [c for c in eligible if times_nominal(1 - c.value("held"), c) <= HOLDS_WITHIN]
        entries = {cell: contest_of[cell] for cell in own}
        return ProcedureStanding(method, entries, held, _resampled_held(eligible), judged, figures)

    by_method = grouped(contest_of, lambda cell: contest_of[cell].methods[cell])
    return _ranked([standing(method, own) for method, own in by_method.items()])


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


def _resampled_held(cells: list[CellResults]) -> Array:
    """How many cells hold in each bootstrap sample of the replications.

    Every procedure gets the same samples, since they ran on the same paths.
    """
    counts = np.zeros(_RESAMPLES)
    if not cells:
        return counts
    held = np.array([cell.by_replication(cell.measures["held"]) for cell in cells])
    allowed = np.array([[HOLDS_WITHIN * (1 - cell.value("confidence"))] for cell in cells])
    excess = np.nan_to_num(1 - held - allowed)
    rng, span = np.random.default_rng(0), cells[0].span
    for i in range(_RESAMPLES):
        weights = np.bincount(rng.integers(span, size=span), minlength=span)
        counts[i] = np.sum(np.round(excess @ weights / span, 9) <= 0)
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
    order = ("relative_interval_score", "relative_mse", "relative_sample_size", "failed")
    return [math.inf if math.isnan(x := standing.figures[name][0]) else x for name in order]


def _is_easy(contest: Contest) -> bool:
    """At least half of the rivals cover, so that a warning there is likely a false alarm."""
    promises = [cell.promise for cell in contest.rivals]
    covering = [p for p in promises if p and round(p.nominal - p.rate, 12) <= EXCLUDED_SHORTFALL]
    return 2 * len(covering) >= len(promises)


@np.errstate(all="ignore")
def _jackknife_means(values: Array) -> Array:
    """The mean, and then the mean without each replication in turn. NaN values are left out."""
    known = ~np.isnan(values)
    mean = values[known].sum() / known.sum()
    return np.append(mean, np.where(known, mean + (mean - values) / (known.sum() - 1), mean))


@np.errstate(all="ignore")
def _average(jackknives: list[Array]) -> tuple[float, float]:
    """Over problems, with its error. They share their paths, so each is left out of all at once."""
    if not jackknives:
        return math.nan, math.nan
    average = np.mean(jackknives, axis=0)
    changes = average[1:] - average[0]
    return float(average[0]), float(changes.std()) * math.sqrt(len(changes) - 1)


def _rate(cells: list[CellResults], measure: str) -> tuple[float, float]:
    values = (cell.by_replication(cell.measures[measure]) for cell in cells if cell.has(measure))
    return _average([*map(_jackknife_means, values)])


@np.errstate(all="ignore")
def _log_ratios(contest: Contest, measure: str) -> dict[CellResults, Array]:
    """The jackknife of each rival's average over the best. Empty with nothing to divide by."""
    rivals = contest.rivals
    if len(rivals) < 2 or not rivals[0].has_steady_state:
        return {}
    if measure not in rivals[0].measures or (measure == "sample_size" and contest.fixed):
        return {}
    every = zip(rivals, map(_jackknife_means, contest.costs(measure)), strict=True)
    means = {cell: own for cell, own in every if not math.isnan(own[0])}
    best = min(means.values(), key=lambda own: own[0], default=None)
    if best is None or not 0 < best[0] < math.inf:
        return {}
    return {cell: np.log(own / best) for cell, own in means.items()}
