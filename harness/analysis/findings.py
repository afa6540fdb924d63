"""What the analyzer has to tell the user, as codes and values. `present` puts it into words."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Literal

from procedures import Interval

Code = Literal[
    # The file's lines.
    "blank_above", "default_header", "numeric_header", "header_as_data", "name_from_data",
    "further_lines", "text_lines", "message_rows", "blank_lines", "comment_lines", "no_line_end",
    "header_lines", "warmup_lines",
    # The rows that were selected.
    "midnight", "none_left_out", "states_left_out", "summary_kept", "summary_dropped",
    "other_column",
    # The layout of the table.
    "pooled", "kinds", "settings", "restarts", "retraced", "repeats", "duplicated", "unweighted",
    "periodic", "written_twice",
    # The values. `shuffled` and `unaveraged` are `sorted` and `running_mean`, undone.
    "rising", "sorted", "running_total", "running_mean", "no_value", "shuffled", "unaveraged",
    # The interval. `procedure` is a procedure's own warning, and `check` a check that failed.
    "procedure", "check", "cut_runs", "uneven_runs", "thin_tail", "no_width", "start_bias",
    "too_narrow", "control_mean", "precision_missed", "near_zero", "cut_short", "one_sided",
]  # fmt: skip


@dataclass(frozen=True)
class Option:
    """One of the analyzer's options, which prints as the caller would give it."""

    name: str
    value: str | None = None

    def __str__(self) -> str:
        return SPELLING.get()([self])


def _as_keywords(options: Sequence[Option]) -> str:
    def keyword(name: str) -> str:
        values = [option.value for option in options if option.name == name]
        if name == "set":  # Python takes a procedure's settings in the procedure's own object
            return f"procedure=NSteady({values[0]})"
        return f"`{name}`" if None in values else f"{name}={values if values[1:] else values[0]!r}"

    return ", ".join(map(keyword, dict.fromkeys(option.name for option in options)))


# How messages spell options: as Python keywords, unless the command sets its flags here.
SPELLING: ContextVar[Callable[[Sequence[Option]], str]] = ContextVar("", default=_as_keywords)

Remedy = tuple[Option, ...]


@dataclass(frozen=True)
class Finding:
    """A reason to doubt a result.

    `remedies` are options that may remove it, the likeliest first, and `remedy` is one that was
    tried and did. `file` is set if several were read. `group` or `output` is set if a combined
    result inherits the finding from another.
    """

    code: Code
    values: Mapping[str, object] = field(default_factory=dict, hash=False)
    remedies: tuple[Remedy, ...] = field(default=(), compare=False)
    remedy: Remedy | None = field(default=None, compare=False)
    file: str | None = None
    group: str | None = None
    output: str | None = None


def percent(fraction: float) -> str:
    """With enough digits to tell a high confidence from 100%."""
    digits = 4 if fraction <= 0.999 else min(12, 2 - math.floor(math.log10(1 - fraction)))
    return f"{100 * fraction:.{digits}g}%"


def figures(interval: Interval) -> tuple[str, ...]:
    """The estimate and its bounds, to the third significant digit of the half-length."""
    numbers = (interval.estimate, interval.low, interval.high)
    finite = [x for x in numbers if math.isfinite(x)]
    # A one-sided interval is rounded by the distance to its finite limit.
    reach = interval.half_length if len(finite) == 3 else max(finite) - min(finite)
    if reach == 0 or all(x == round(x) and abs(x) < 1e10 for x in finite):
        return tuple(f"{x:.10g}" for x in numbers)
    place = math.floor(math.log10(reach)) - 2
    largest = math.floor(math.log10(max(map(abs, finite))))
    if -5 < largest < 12:
        return tuple(f"{x:.{max(0, -place)}f}" for x in numbers)
    return tuple(f"{x:.{min(16, largest - place)}e}" for x in numbers)
