"""The ranges under `search`, and the settings that a point of the unit cube stands for."""

import inspect
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from harness.config.sweeps import split_by_name
from harness.config.trees import Tree
from harness.errors import UsageError
from harness.loading.building import parameters_of
from harness.loading.validation import as_mapping, as_tuple, check_known
from procedures.settings import Whole, declarations, is_number

_LOG_FROM_RATIO = 10
_DIGITS = 3
_END = 0.02  # of a range

Maker = Callable[..., object]
"""The class or function that takes the settings."""


@dataclass(frozen=True)
class Span:
    """The numbers from `low` to `high`."""

    low: float
    high: float
    whole: bool

    def at(self, position: float) -> float:
        """The value at a position from 0 to 1, with few enough digits to be read and typed."""
        if self.low > 0 and self.high >= _LOG_FROM_RATIO * self.low:
            value = size = self.low * (self.high / self.low) ** position
        else:
            size = self.high - self.low
            value = self.low + position * size
        value = round(value, _DIGITS - 1 - math.floor(math.log10(size)))
        value = min(max(value, self.low), self.high)
        if position in (0, 1):  # the ends keep all their digits
            value = self.high if position else self.low
        return round(value) if self.whole else float(value)

    @property
    def landmarks(self) -> Sequence[object]:
        return [*dict.fromkeys(map(self.at, (0, 0.5, 1)))]

    def is_at_end(self, value: float) -> bool:
        return value <= self.at(_END) or value >= self.at(1 - _END)

    def __str__(self) -> str:
        return f"{self.at(0)} to {self.at(1)}"


@dataclass(frozen=True)
class ListedValues:
    landmarks: Sequence[object]

    def at(self, position: float) -> object:
        return self.landmarks[min(int(position * len(self.landmarks)), len(self.landmarks) - 1)]

    def is_at_end(self, value: object) -> bool:
        numbers = [x for x in self.landmarks if is_number(x)]
        return len(numbers) > 1 and value in (min(numbers), max(numbers))

    def __str__(self) -> str:
        return ", ".join(map(str, self.landmarks))


Ranges = dict[str, Span | ListedValues]


def by_name(group: str, given: object, makers: Mapping[str, Maker]) -> dict[str, Tree]:
    """As in a sweep, `setting: range` is for all that have it, and `name: {...}` for one."""
    where = f"search.{group}"
    named = [key for key, values in as_mapping(where, given).items() if isinstance(values, Mapping)]
    check_known(named, makers, f"{where}: this search has no {group} named")
    return split_by_name(where, given, {name: parameters_of(makers[name]) for name in makers})


def parse_ranges(group: str, name: str, given: Tree, maker: Maker) -> Ranges:
    if not given:
        raise UsageError(
            f"{name} has no range to search. Give one, as in search.{group}.SETTING=[LOW,HIGH]."
        )
    return {key: _range(f"search.{group}.{key}", key, given[key], maker) for key in given}


def _range(where: str, key: str, given: object, maker: Maker) -> Span | ListedValues:
    """Two numbers are the ends of a range. Any other list gives the values to choose from."""
    if isinstance(given, range):
        raise UsageError(f"{where} takes a range's two ends, as in [{given.start}, {given.stop}]")
    values = as_tuple(where, given)
    declared = declarations(maker).get(key) if isinstance(maker, type) else None
    are_numbers = all(isinstance(x, float) or is_number(x) for x in values)
    if len(values) != 2 or not are_numbers or (declared and not declared.number):
        return ListedValues(values)
    low, high = values
    if not (low < high and math.isfinite(high - low)):
        raise UsageError(f"{where} must be [LOW,HIGH], finite and in that order, not {[*values]}")
    whole = isinstance(declared.number, Whole) if declared else _looks_whole(maker, key, values)
    if whole and (low % 1 or high % 1):
        raise UsageError(f"{where} takes whole numbers, so its ends cannot be {[*values]}")
    return Span(low, high, whole)


def _looks_whole(maker: Maker, key: str, ends: Sequence[float]) -> bool:
    """By the setting's annotation, or else by whether its default and both ends are integers."""
    parameter = parameters_of(maker).get(key)
    if parameter:
        kinds = set(re.findall(r"\w+", inspect.formatannotation(parameter.annotation)))
        if kinds & {"int", "float"}:
            return "float" not in kinds
    return not any(isinstance(x, float) for x in (*ends, getattr(parameter, "default", None)))
