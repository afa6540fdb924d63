"""Why a sequential procedure misses: by how soon its runs stop, and by side of the truth."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from harness.report.cells import CellResults, entry_of, judged_cells, note_on
from harness.report.nominal_level import Promise
from harness.report.report_table import ReportTable
from harness.studies.outcomes import succeeded
from harness.studies.statistics import mean_with_error, with_error
from harness.tables import Entry, Row
from procedures.interface import Array

QUARTERS = ("first", "second", "third", "last")
_SIDES = {"miss_below": "below", "miss_above": "above"}
_MOST_ROWS, _WORST = 24, 3


@dataclass(frozen=True, eq=False)
class Misses:
    cell: CellResults
    promise: Promise
    quarters: list[NDArray[np.intp]]
    """The rows of the runs that succeeded, from the quarter with the smallest samples."""

    def by_quarter(self, measure: str) -> list[Array]:
        return [self.cell.measures[measure][rows] for rows in self.quarters]

    @property
    def place(self) -> int:
        """The cell's number, for `replay`. For a family, it is the one with the worst miss."""
        worst = self.cell.rows["worst_cell"][self.missed] if "worst_cell" in self.cell.rows else ()
        return int(next(iter(worst), self.cell.place))

    @property
    def missed(self) -> NDArray[np.intp]:
        """Their rows, the worst first: by error in half-lengths, or by the cost of the choice."""
        measures = self.cell.measures
        rows = np.flatnonzero(succeeded(self.cell.rows) & (measures[self.promise.measure] == 0))
        harm = measures["error_ratio" if "error_ratio" in measures else "opportunity_cost"]
        # An interval of no width has no ratio, and misses worst of all.
        return rows[np.argsort(-np.nan_to_num(harm[rows], nan=np.inf), kind="stable")]


def misses_of(cells: list[CellResults]) -> list[Misses]:
    """For each cell that is judged on a rate, and whose runs decide when to stop."""
    found = []
    for cell in judged_cells(cells):
        stops = cell.has_precision or cell.value("sample_size_se") > 0
        if stops and cell.promise and cell.succeeded >= len(QUARTERS):
            ok = np.flatnonzero(succeeded(cell.rows))
            # Ties stay in the order of their replications, which says nothing of their outcome.
            ranked = ok[np.argsort(cell.rows["sample_size"][ok], kind="stable")]
            found.append(Misses(cell, cell.promise, np.array_split(ranked, len(QUARTERS))))
    return found


def most_missing(found: list[Misses], most: int) -> list[Misses]:
    """Those that miss most often for their nominal level, in the study's order."""
    ranked = sorted(found, key=lambda m: len(m.missed) / m.cell.succeeded / (m.promise.nominal - 1))
    return sorted(ranked[:most], key=lambda misses: misses.cell.place)


def misses_table(cells: list[CellResults]) -> ReportTable | None:
    if not (found := misses_of(cells)):
        return None
    shown, measure = most_missing(found, _MOST_ROWS), found[0].promise.measure
    sides = [side for side in _SIDES if side in cells[0].measures]
    rows, numbers = [], []
    for misses in found:
        cell, missed = misses.cell, misses.missed
        rates = [mean_with_error(hits) for hits in misses.by_quarter(measure)]
        counts = {"misses": len(missed)}
        counts |= {_SIDES[side]: int(cell.measures[side][missed].sum()) for side in sides}
        worst = [str(each) for each in cell.rows["replication"][missed[:_WORST]]]
        own = cell.identity | {"cell_number": misses.place, "runs": cell.succeeded}
        sizes = misses.by_quarter("sample_size")
        for quarter, rate, size in zip(QUARTERS, rates, sizes, strict=True):
            own |= with_error(f"{measure}_{quarter}", rate)
            own[f"sample_size_{quarter}"] = size.mean()
        numbers.append(own | counts | {"worst": " ".join(worst)})
        if misses in shown:
            entries = [entry_of(*rate, measure) for rate in rates]
            entries += [Entry(f"{count:,}") for count in counts.values()]
            entries += [Entry(str(misses.place)), Entry(", ".join(worst))]
            rows.append(Row([cell.name], entries))
    selection = f"These are the {len(shown)} of {len(found):,} cells that miss most often"
    note = note_on(
        [misses.cell for misses in shown],
        f"The first four columns are the {found[0].promise.words}, in %, in each quarter of the "
        "runs, from those that stop first to those that stop last. Failed runs are left out.",
        "below, above: the intervals that lie wholly on that side of the truth." if sides else "",
        "worst: the replications that miss by most. To see one: python -m harness replay DIR "
        "--cell CELL --replication WORST.",
        f"{selection}; misses.csv has them all." if len(shown) < len(found) else "",
    )
    headings, title = [*QUARTERS, *counts, "cell", "worst"], "Where the misses fall"
    words, frame = [len(headings) - 1], pd.DataFrame(numbers)
    return ReportTable(
        ["where"], headings, {"": rows}, title, note, words, name="misses", numbers=frame
    )
