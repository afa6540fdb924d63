"""Differences between procedures on the same sample paths, with their intervals and tests."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice, product

import numpy as np
import pandas as pd
from scipy.special import bdtr, ndtri, stdtr, stdtrit

from harness.errors import UsageError
from harness.loading.validation import check_known
from harness.report.cells import CellResults, by_problem, entry_of, judged_cells, note_on
from harness.report.columns import judged_measures
from harness.report.contests import contests
from harness.report.nominal_level import FAMILY_ERROR_RATE
from harness.report.report_table import ReportTable
from harness.results.summary import records
from harness.studies.guards import JOINT
from harness.studies.measures import RATES
from harness.studies.outcomes import succeeded
from harness.studies.statistics import mean_with_error
from harness.studies.study import Study
from harness.studies.truth_error import added_error
from harness.tables import Entry, Row
from procedures.interface import Array

_MOST_FOR_ALL_PAIRS = 5
_JACKKNIFE_GROUPS = 100
_NEGLIGIBLE = 0.25  # of a standard error, which it then widens by 3%

Pair = tuple[CellResults, CellResults]
"""A cell, and the baseline that is subtracted from it."""


@dataclass(frozen=True)
class Difference:
    mean: float
    error: float
    count: int
    discordant: tuple[int, int] | None = None
    """For a rate: in how many replications only the cell had the event, and only the baseline."""
    groups: int | None = None
    """For a jackknifed error: how many groups of replications it rests on."""

    @property
    def p_value(self) -> float:
        """Two-sided: McNemar's exact test for a rate, and otherwise a t test."""
        if not math.isfinite(self.error):
            return math.nan
        if self.discordant:
            return min(1.0, 2 * float(bdtr(min(self.discordant), sum(self.discordant), 0.5)))
        if not self.error:
            return float(not self.mean)
        return 2 * float(stdtr((self.groups or self.count) - 1, -abs(self.mean) / self.error))

    def interval(self, error_rate: float) -> tuple[float, float]:
        """A t interval or, for a rate, Bonett and Price's, which needs few discordant pairs."""
        if self.discordant and self.count > 1:
            ours, theirs = ((count + 1) / (self.count + 2) for count in self.discordant)
            variance = (ours + theirs - (ours - theirs) ** 2) / (self.count + 2)
            arm = -float(ndtri(error_rate / 2)) * math.sqrt(variance)
            return max(-1.0, ours - theirs - arm), min(1.0, ours - theirs + arm)
        arm = -float(stdtrit((self.groups or self.count) - 1, error_rate / 2)) * self.error
        return self.mean - arm, self.mean + arm

    def is_clear(self, comparisons: int) -> bool:
        """With the error rate shared among the comparisons."""
        return self.p_value * comparisons < FAMILY_ERROR_RATE


def difference(cell: CellResults, baseline: CellResults, measure: str) -> Difference:
    """Over the replications that both cells have, and in which both define the measure."""
    pair = cell, baseline
    if measure not in (*cell.measures, "failed"):
        return _jackknifed(pair, measure)
    ours, theirs = (
        own.by_replication(~succeeded(own.rows) if measure == "failed" else own.measures[measure])
        for own in pair
    )
    return paired_gap(pair, measure, ours, theirs)


def paired_gap(pair: Pair, measure: str, ours: Array, theirs: Array) -> Difference:
    """From the two cells' values, replication by replication."""
    with np.errstate(invalid="ignore"):  # two infinite widths have no difference
        gaps = ours - theirs
    gaps = gaps[~np.isnan(gaps)]
    is_rate = measure in (*RATES, "failed")
    discordant = (int((gaps > 0).sum()), int((gaps < 0).sum())) if is_rate else None
    found = Difference(*mean_with_error(gaps), len(gaps), discordant)
    return _with_truth_error(found, pair, measure)


def _with_truth_error(gap: Difference, pair: Pair, measure: str) -> Difference:
    """They share a truth, so its effects partly cancel. McNemar's test has no room for it."""
    ours, theirs = (cell.shifts.get(measure, 0.0) for cell in pair)
    added = added_error(ours - theirs)
    discordant = None if added > _NEGLIGIBLE * gap.error else gap.discordant
    return replace(gap, error=math.hypot(gap.error, added), discordant=discordant)


def _jackknifed(pair: Pair, measure: str) -> Difference:
    """For a measure that is no plain mean, such as the RMSE: leave out each group of paths."""
    both = np.intersect1d(*(cell.rows["replication"][succeeded(cell.rows)] for cell in pair))

    def value(cell: CellResults, replications: Array) -> float:
        kept = np.isin(cell.rows["replication"], replications)
        rows, measures = ({k: x[kept] for k, x in d.items()} for d in (cell.rows, cell.measures))
        return cell.study.extras(rows, measures).get(measure, math.nan)

    def gap(replications: Array) -> float:
        return value(pair[0], replications) - value(pair[1], replications)

    groups = min(len(both), _JACKKNIFE_GROUPS)
    gaps = [gap(np.delete(both, slice(group, None, groups))) for group in range(groups)]
    error = float(np.std(gaps)) * math.sqrt(groups - 1) if groups > 1 else math.nan
    return _with_truth_error(Difference(gap(both), error, len(both), groups=groups), pair, measure)


def _differences(
    wanted: Iterable[tuple[Pair, str]], error_rate: float = FAMILY_ERROR_RATE, comparisons: int = 1
) -> pd.DataFrame:
    """A row for each pair and measure. The error rate is shared among at least `comparisons`."""
    found = [(pair, measure, difference(*pair, measure)) for pair, measure in wanted]
    comparisons = max(comparisons, sum(math.isfinite(gap.error) for *_, gap in found))
    return pd.DataFrame(
        cell.identity
        | {"baseline": baseline.summary["procedure"], "measure": measure}
        | {"difference": gap.mean, "difference_se": gap.error, "pairs": gap.count}
        | dict(zip(("low", "high"), gap.interval(error_rate / comparisons), strict=True))
        | {"p_value": np.minimum(1, gap.p_value * comparisons), "comparisons": comparisons}
        | {"clear": gap.p_value * comparisons < error_rate}
        for (cell, baseline), measure, gap in found
    )


def compare(
    study: Study,
    cells: list[CellResults],
    names: tuple[str, str],
    measures: Sequence[str],
    confidence: float,
    comparisons: int,
) -> pd.DataFrame:
    """The first procedure minus the second, on each problem that both ran."""
    if not 0 < confidence < 1:
        raise UsageError(f"confidence is between 0 and 1, as in 0.95, not {confidence!r}")
    procedures = list(dict.fromkeys(cell.summary["procedure"] for cell in cells))
    derived = [name for c in cells for name in study.extras(c.rows, c.measures) if c.has(name)]
    known = [*cells[0].measures, "failed", *(x for x in derived if f"{x}_se" in cells[0].summary)]
    check_known(names, procedures, "no procedure")
    check_known(measures or [""], known, "no measure")
    joint = [name for name in measures if name.startswith(JOINT) and cells[0].family]
    wanted = [
        *product(_named_pairs(cells, names), (name for name in measures if name not in joint)),
        *product(_named_pairs(judged_cells(cells), names), joint),
    ]
    if not wanted:
        raise UsageError(
            f"{names[0]} and {names[1]} share no problem. Run both on one process, with the same "
            "targets, confidence and precision; a fixed sample size runs with precision=null."
        )
    return _differences(wanted, 1 - confidence, comparisons)


def _named_pairs(cells: list[CellResults], names: tuple[str, str]) -> list[Pair]:
    problems = ({cell.summary["procedure"]: cell for cell in own} for own in by_problem(cells))
    return [(own[names[0]], own[names[1]]) for own in problems if set(names) <= set(own)]


def paired_table(cells: list[CellResults]) -> ReportTable | None:
    cells = judged_cells(cells)
    main = judged_measures(cells[0].study.table, cells[0])
    measures = [x for x in main if x in cells[0].measures and any(cell.has(x) for cell in cells)]
    # At equal n where that leaves any pairs; otherwise the sample size is what is being compared.
    problems = [(each.name, each.rivals) for each in contests(cells) if len(each.rivals) > 1]
    problems = problems or [(own[0].problem_name, own) for own in by_problem(cells) if len(own) > 1]
    if not measures or not problems:
        return None
    pairs = {pair: name for name, rivals in problems for pair in _pairs_in(rivals)}
    numbers = _differences(product(pairs, measures))
    sections: dict[str, list[Row]] = {}
    found = iter(records(numbers))
    for pair, name in pairs.items():
        entries, counts = [], set()
        for gap in islice(found, len(measures)):
            entry = entry_of(gap["difference"], gap["difference_se"], gap["measure"])
            entries.append(Entry(entry.value, entry.error, "clear" if gap["clear"] else ""))
            counts |= {gap["pairs"]} - {0}
        least, most = min(counts, default=0), max(counts, default=0)
        entries.append(Entry(f"{least:,}", remark=f"to {most:,}" if least < most else ""))
        sections.setdefault(name, []).append(Row([cell.procedure for cell in pair], entries))
    is_crowded = any(len(rivals) > _MOST_FOR_ALL_PAIRS for _, rivals in problems)
    against_first = f"More than {_MOST_FOR_ALL_PAIRS} procedures are compared with the first."
    note = note_on(
        cells,
        "Each entry averages the difference over the replications in which both procedures have "
        "that measure, so with failed or unfinished runs it need not equal the difference of "
        f"their averages. clear: not zero, at 95% over all {numbers['comparisons'][0]:,} "
        "comparisons.",
        against_first if is_crowded else "",
    )
    headings = [*map(cells[0].heading, measures), "pairs"]
    title = "Paired differences on the same sample paths"
    return ReportTable(
        ["procedure", "minus"], headings, sections, title, note, name="paired", numbers=numbers
    )


def _pairs_in(rivals: list[CellResults]) -> list[Pair]:
    """All pairs of a few procedures, or each against the first that ran."""
    if len(rivals) <= _MOST_FOR_ALL_PAIRS:
        return [(later, earlier) for earlier, later in combinations(rivals, 2)]
    baseline = next((cell for cell in rivals if cell.succeeded), rivals[0])
    return [(cell, baseline) for cell in rivals if cell is not baseline]
