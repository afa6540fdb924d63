"""The procedure to pick for each problem, where the replications can settle it."""

import math
from dataclasses import dataclass

from harness.report.cells import CellResults, judged_cells
from harness.report.contests import Contest, contests
from harness.report.paired import paired_gap
from harness.studies.statistics import mean_with_error

FEWEST_REPLICATIONS = 20
# A rival this close to nominal stays in the running, however many replications there are.
TOLERATED_SHORTFALL = 0.01
# The replications must rule out a larger shortfall than this before a rival is picked.
EXCLUDED_SHORTFALL = 0.02


@dataclass(frozen=True)
class Pick(Contest):
    best: CellResults | None
    contenders: list[CellResults]
    """If nothing is picked, those that more replications might pick. Empty if none qualifies."""

    @property
    def verdict(self) -> str:
        return "picked" if self.best else "undecided" if self.contenders else "none"


def choose(cells: list[CellResults]) -> list[Pick]:
    """A choice for each contest in which two or more procedures can be judged."""
    entrants = [
        cell
        for cell in judged_cells(cells)
        if cell.summary["replications"] >= FEWEST_REPLICATIONS
        and (cell.promise or ("mse" in cell.measures and cell.has("truth")))
    ]
    return [_decide(contest) for contest in contests(entrants) if len(contest.rivals) > 1]


def criteria(cell: CellResults) -> list[str]:
    """What should be small. A later one only breaks ties, as between equal fixed samples."""
    measures = ["sample_size", "interval_score"] if cell.promise else ["mse"]
    return [measure for measure in measures if measure in cell.measures]


def has_useless_intervals(cell: CellResults) -> bool:
    """Whether any run, warned or not, missed the precision or was too wide to say anything."""
    return cell.value("imprecise") > 0 or cell.value("too_wide") > 0


def _qualifies(cell: CellResults) -> bool:
    if promise := cell.promise:
        within_tolerance = round(promise.nominal - promise.rate, 12) <= TOLERATED_SHORTFALL
        covers = within_tolerance or promise.high >= promise.nominal
        return covers and cell.succeeded > 0 and not has_useless_intervals(cell)
    # An error averaged over only the runs that a procedure could finish would flatter it.
    return cell.has("mse") and not cell.summary["failed"]


def _is_shown_sound(cell: CellResults) -> bool:
    return not cell.promise or cell.promise.low >= cell.promise.nominal - EXCLUDED_SHORTFALL


def _decide(contest: Contest) -> Pick:
    rivals = contest.rivals
    criteria_costs = [contest.costs(measure) for measure in criteria(rivals[0])]
    costs = {cell: [each[i] for each in criteria_costs] for i, cell in enumerate(rivals)}
    means = {cell: [mean_with_error(values)[0] for values in costs[cell]] for cell in rivals}
    qualified = [cell for cell in rivals if _qualifies(cell)]
    # An open interval is cheap to give, so it is no rival to one with two limits.
    qualified = [cell for cell in qualified if math.inf not in means[cell]] or qualified
    qualified.sort(key=means.__getitem__)
    # The best is picked after the fact, so every pair counts as a comparison.
    comparisons = len(qualified) * (len(qualified) - 1) // 2

    def is_behind(cell: CellResults, leader: CellResults) -> bool:
        for i, measure in enumerate(criteria(cell)):
            if means[cell][i] != means[leader][i]:
                gap = paired_gap((cell, leader), measure, costs[cell][i], costs[leader][i])
                return gap.mean > 0 and gap.is_clear(comparisons)
        return False

    # Only a rival that is shown to cover can put another out: the rest may lead by under-covering.
    sound = next(filter(_is_shown_sound, qualified), None)
    left = [cell for cell in qualified if not (sound and is_behind(cell, sound))]
    best = sound if left == [sound] else None
    return Pick(**vars(contest), best=best, contenders=[] if best else left)
