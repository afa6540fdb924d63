"""The procedure to pick for each problem, and the rivals that the data cannot tell from it."""

from dataclasses import dataclass

from harness.report.cells import Cell, by_problem
from harness.report.paired import difference
from harness.studies.study import Column

FEWEST_REPLICATIONS = 20
TOLERATED_SHORTFALL = 0.01

SAMPLE_SIZE = Column("sample_size", "sample size")
HALF_LENGTH = Column("half_length", "half-length")
MSE = Column("mse", "MSE")


@dataclass(frozen=True)
class Choice:
    rivals: list[Cell]
    best: Cell | None
    """None if no rival qualifies."""
    level_with: list[Cell]
    """Those that qualify and are not clearly behind the best."""


def choose(cells: list[Cell]) -> list[Choice]:
    """A choice for each problem on which two or more procedures can be judged."""
    judged = [
        cell
        for cell in cells
        if cell.summary["replications"] >= FEWEST_REPLICATIONS
        and (cell.promise or ("mse" in cell.measures and cell.has("truth")))
    ]
    return [_choose_among(rivals) for rivals in by_problem(judged) if len(rivals) > 1]


def criteria(cell: Cell) -> list[Column]:
    """What should be small. A later one only breaks ties, as between equal fixed samples."""
    columns = [SAMPLE_SIZE, HALF_LENGTH] if cell.promise else [MSE]
    return [column for column in columns if column.measure in cell.measures]


def _qualifies(cell: Cell) -> bool:
    if promise := cell.promise:
        within_tolerance = round(promise.nominal - promise.rate, 12) <= TOLERATED_SHORTFALL
        return cell.succeeded > 0 and (within_tolerance or promise.high >= promise.nominal)
    # An error averaged over only the runs that a procedure could finish would flatter it.
    return cell.has("mse") and not cell.summary["failed"]


def _choose_among(rivals: list[Cell]) -> Choice:
    qualified = [cell for cell in rivals if _qualifies(cell)]
    if not qualified:
        return Choice(rivals, None, [])
    measures = [column.measure for column in criteria(qualified[0])]
    best = min(qualified, key=lambda cell: [cell.value(measure) for measure in measures])
    # The best is picked after the fact, so every pair counts as a comparison.
    comparisons = len(qualified) * (len(qualified) - 1) // 2

    def is_behind(cell: Cell) -> bool:
        deciding = next((m for m in measures if cell.value(m) != best.value(m)), None)
        return deciding is not None and difference(cell, best, deciding).is_clear(comparisons)

    return Choice(rivals, best, [c for c in qualified if c is not best and not is_behind(c)])
