"""What a check found in each folder and cell."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from harness.gate.verdicts import Change, Verdict
from harness.results.requirements import Shortfall


@dataclass(frozen=True)
class CellCheck:
    label: str
    verdict: Verdict
    replications: int
    """The number that were compared."""
    stored: int
    """The number in the baseline."""
    changes: Sequence[Change] = ()
    failure: str = ""
    """The message of the first new failure."""
    reproducible: bool = True

    def fails(self, strict: bool) -> bool:
        return self.verdict != "identical" if strict else self.verdict in ("regressed", "ungated")


@dataclass
class FolderCheck:
    folder: Path
    cells: list[CellCheck] = field(default_factory=list)
    shortfalls: list[Shortfall] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    tested: list[str] = field(default_factory=list)
    """The files that define the user's own processes and procedures."""
    accepted: bool = False
    """Its new results were stored, so its verdicts fail nothing."""

    @property
    def differing(self) -> list[CellCheck]:
        return [cell for cell in self.cells if cell.verdict != "identical"]

    @property
    def unkept(self) -> list[Shortfall]:
        return [each for each in self.shortfalls if each.fails]

    def failing(self, strict: bool) -> list[CellCheck]:
        return [] if self.accepted else [cell for cell in self.cells if cell.fails(strict)]

    def fails(self, strict: bool) -> bool:
        return bool(self.unkept or self.failing(strict))
