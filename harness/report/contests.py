"""Who competes with whom: procedures on one problem and, if their samples are fixed, at equal n."""

from dataclasses import dataclass

import numpy as np

from harness.report.cells import CellResults, by_problem, grouped
from harness.studies.outcomes import charged, fell_short, succeeded
from procedures.interface import Array


@dataclass(frozen=True)
class Contest:
    rivals: list[CellResults]
    methods: dict[CellResults, str]
    """Each rival's name, without a swept setting that only sets its sample size."""
    size: int | None
    """The rivals' sample size, if their problem is also run at another."""
    fixed: bool
    """Whether every rival has a fixed sample size."""

    @property
    def name(self) -> str:
        return self.rivals[0].problem_name + (f", n={self.size:,}" if self.size else "")

    def costs(self, measure: str) -> Array:
        """A row for each rival and a column for each replication, charged for falling short."""
        costs, short = [], []
        for cell in self.rivals:
            # A run that failed still took its observations.
            source = cell.rows if measure == "sample_size" else cell.measures
            costs.append(cell.by_replication(source[measure]))
            short.append(cell.by_replication(fell_short(cell.measures)) == 1)
        return charged(np.array(costs), np.array(short))


def contests(cells: list[CellResults]) -> list[Contest]:
    by_label = grouped(cells, lambda cell: cell.summary["procedure"])
    sizes = {cell: size for own in by_label.values() for size in [_fixed_size(own)] for cell in own}
    by_name = grouped(cells, lambda cell: cell.stored.procedure)
    sizing = {name: _sizing_settings(own, sizes) for name, own in by_name.items()}
    found = []
    for problem in by_problem(cells):
        if len({sizes[cell] for cell in problem} - {None}) < 2:
            fixed = all(sizes[cell] for cell in problem)
            found.append(Contest(problem, {cell: cell.procedure for cell in problem}, None, fixed))
            continue
        by_size = grouped(problem, sizes.__getitem__)
        for size in sorted(by_size, key=lambda size: size or np.inf):
            methods = {c: c.label("procedure", sizing[c.stored.procedure]) for c in by_size[size]}
            found.append(Contest(by_size[size], methods, size, size is not None))
    return found


def _fixed_size(cells: list[CellResults]) -> int | None:
    """The sample size of a procedure that took the same number in every run of the study."""
    if any(cell.has_precision for cell in cells):
        return None
    taken = np.concatenate([cell.rows["sample_size"] for cell in cells])
    ok = np.concatenate([succeeded(cell.rows) for cell in cells])
    sizes = np.unique(taken[ok if ok.any() else taken > 0])
    return int(sizes[0]) if len(sizes) == 1 else None


def _sizing_settings(cells: list[CellResults], sizes: dict[CellResults, int | None]) -> set[str]:
    """The swept settings of one procedure whose values match its sample sizes one to one."""
    found = set()
    for key in cells[0].stored.swept["procedure"]:
        pairs = {(repr(cell.stored.swept["procedure"][key]), sizes[cell]) for cell in cells}
        values, taken = (set(side) for side in zip(*pairs, strict=True))
        if None not in taken and len(pairs) == len(values) == len(taken):
            found.add(key)
    return found
