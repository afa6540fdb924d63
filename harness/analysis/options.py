"""What the user asks for, by the command's flags or `analyze`'s keywords."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from harness.analysis.findings import Option
from harness.errors import UsageError
from harness.loading.targets import parse_target
from harness.loading.validation import as_tuple, whole
from harness.sampling.sample_paths import MAX_OBSERVATIONS
from procedures import Mean, Procedure, Quantile, Request
from procedures.interface import Target

# In `by`, this stands for the file that a row came from.
FILE = "file"
# A one-column file is split at a character that it does not contain.
NO_DELIMITER = "\x1f"
DELIMITER_NAMES = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", " ": "space"}
DELIMITER_NAMES[NO_DELIMITER] = "none"

_DELIMITERS = {name: mark for mark, name in DELIMITER_NAMES.items()} | {"\\t": "\t"}
_LISTS_OF_COLUMNS = ("column", "where", "derive", "by", "pool", "control", "ratio")
_NAMES_OR_NUMBERS = ("replication", "time", "compare", "sheet", "table")


@dataclass(frozen=True)
class Options:
    """Whatever can be refused before any data is read is refused here.

    `settings` are for a `procedure` that is given by name, or for the default.
    """

    # How to read a file, where that would otherwise be detected.
    sheet: str | None = None
    table: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    # Which data to take.
    column: Sequence[str] = ()
    where: Sequence[str] = ()
    derive: Sequence[str] = ()
    by: Sequence[str] = ()
    pool: Sequence[str] = ()
    control: Sequence[str] = ()
    ratio: Sequence[str] = ()
    replication: str | None = None
    time: str | None = None
    # What to estimate, and how.
    targets: Sequence[Target] = (Mean(),)
    compare: str | None = None
    best: str | None = None
    joint: bool = False
    distribution: bool = False
    confidence: float = 0.95
    precision: float | None = None
    absolute_precision: float | None = None
    procedure: Procedure | str | None = None
    settings: Mapping[str, object] = field(default_factory=dict)
    seed: int = 1
    max_observations: int = MAX_OBSERVATIONS

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Options":
        """From parsed flags or a call's arguments, of which None means the default."""
        values = {x.name: given[x.name] for x in fields(cls) if given.get(x.name) is not None}
        if isinstance(control := values.get("control"), Mapping):
            values["control"] = [f"{name}={float(mean)!r}" for name, mean in control.items()]
        values |= {name: _texts(values[name]) for name in _LISTS_OF_COLUMNS if name in values}
        values |= {name: str(values[name]) for name in _NAMES_OR_NUMBERS if name in values}
        for name, least in (("seed", 0), ("max_observations", 1)):
            if name in values:
                values[name] = whole(str(Option(name)), values[name], least)
        return cls(**values, targets=_targets(given["target"], given["quantile"]))

    def __post_init__(self) -> None:
        self.request(Mean())
        if self.best not in (None, "min", "max"):
            raise UsageError(f"{Option('best')} takes min or max, not {self.best!r}")
        for name in ("compare", "best", "control"):
            if getattr(self, name) not in (None, ()) and not self.mean_targets:
                raise UsageError(
                    f"{Option(name)} works on means and probabilities; add one with "
                    f"{Option('target')}"
                )
        if self.ratio and not self.column and (self.compares or self.distribution or self.control):
            raise UsageError(
                f"comparisons, controls and distributions apply to a {Option('column')}, not to a "
                f"{Option('ratio')}"
            )
        if self.decimal not in (None, ".", ","):
            raise UsageError(f"{Option('decimal')} takes . or , not {self.decimal!r}")
        try:
            "".encode(self.encoding or "utf-8")
        except (LookupError, UnicodeError):
            problem = f"{Option('encoding', self.encoding)} is not known"
            raise UsageError(f"{problem}; examples are utf-8, utf-16 and cp1251") from None
        if self.delimiter is not None:
            mark = _DELIMITERS.get(self.delimiter, self.delimiter)
            if len(mark) != 1 or not mark.isascii() or mark in '"\r\n\0':
                raise UsageError(
                    f"{Option('delimiter')} takes one character, tab, space or none, not {mark!r}"
                )
            object.__setattr__(self, "delimiter", mark)

    @property
    def names_columns(self) -> bool:
        return any(getattr(self, name) for name in (*_LISTS_OF_COLUMNS, "replication", "time"))

    @property
    def compares(self) -> bool:
        return self.compare is not None or self.best is not None

    @property
    def mean_targets(self) -> list[Target]:
        """A probability is the mean of an indicator, so whatever suits a mean suits it too."""
        return [target for target in self.targets if not isinstance(target, Quantile)]

    def require_groups(self, several: bool) -> None:
        if self.compares and not several:
            raise UsageError(
                f"a comparison needs two or more groups; name them with {Option('by')}"
            )

    def refuse_table(self, remedy: str = "") -> None:
        """For a file that holds only one table."""
        if self.table not in (None, "1"):
            raise UsageError(
                f"{Option('table', self.table)}: only one table was found in the file{remedy}"
            )

    def request(self, target: Target, confidence: float | None = None) -> Request:
        level = confidence or self.confidence
        return Request(target, level, self.precision, self.absolute_precision)


def _targets(target: object, quantile: object) -> list[Target]:
    targets = []
    for item in () if target is None else as_tuple("target", target):
        parts = item.strip("[]").replace(" ", "").split(",") if isinstance(item, str) else [item]
        targets += [parse_target(part) for part in parts]
    if quantile is not None:
        targets += [Quantile(p) for p in as_tuple("quantile", quantile)]
    return [*dict.fromkeys(targets)] or [Mean()]


def _texts(value: object) -> tuple[str, ...]:
    if isinstance(value, Iterable) and not isinstance(value, str):
        return tuple(map(str, value))
    return (str(value),)
