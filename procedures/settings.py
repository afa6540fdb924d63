"""Declares each setting's range and meaning beside it, and checks them in one place.

    @dataclass(frozen=True, kw_only=True)
    class Mine(Checked):
        batches: int = setting(20, Whole(2), "Batch count at first")
        max_batches: int = setting(64, Whole("batches"), "Largest batch count")

A subclass that only changes a default (`batches: int = 40`) keeps the declaration. A rule that
ties several settings together goes in `__post_init__`, after `super().__post_init__()`.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from numbers import Real
from typing import Any, ClassVar, TypeGuard, TypeVar

import numpy as np

from procedures.errors import SettingError

T = TypeVar("T")


def require(condition: bool | np.bool_, message: str) -> None:
    if not condition:
        raise SettingError(message)


def is_number(value: object) -> TypeGuard[float]:
    return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)


def _figure(bound: float) -> str:
    return f"{bound:,}" if isinstance(bound, int) else f"{bound:g}"


class Range(ABC):
    """The values that a setting may take. `a | b` allows those of either."""

    @abstractmethod
    def holds(self, value: object, owner: object) -> bool: ...

    @abstractmethod
    def words(self, owner: object = None) -> str: ...

    def stored(self, value: Any) -> object:
        return value

    def __or__(self, other: "Range") -> "Range":
        return Either(self, other)


@dataclass(frozen=True)
class Number(Range):
    """A finite number. `at_least` may name another setting, whose value is then the bound."""

    at_least: float | str = -math.inf
    at_most: float = math.inf
    above: float = -math.inf
    below: float = math.inf
    description: str = ""
    noun: ClassVar[str] = "a number"

    def least(self, owner: object) -> float:
        return getattr(owner, self.at_least) if isinstance(self.at_least, str) else self.at_least

    def holds(self, value: object, owner: object) -> bool:
        return (
            is_number(value)
            and self.least(owner) <= value <= self.at_most
            and self.above < value < self.below
        )

    def words(self, owner: object = None) -> str:
        if self.description:
            return self.description
        bounds = {"of at least": self.at_least, "above": self.above}
        bounds |= {"at most": self.at_most, "below": self.below}
        limits = {
            relation: bound if isinstance(bound, str) else _figure(bound)
            for relation, bound in bounds.items()
            if bound not in (-math.inf, math.inf)
        }
        if isinstance(self.at_least, str) and owner is not None:
            limits["of at least"] = f"{_figure(self.least(owner))} ({self.at_least})"
        match list(limits):
            case ["of at least", "at most"]:
                return "{} from {} to {}".format(self.noun, *limits.values())
            case ["above", "below"]:
                return "{} strictly between {} and {}".format(self.noun, *limits.values())
        return f"{self.noun} {' and '.join(map(' '.join, limits.items()))}".strip()


@dataclass(frozen=True)
class Whole(Number):
    """A whole number. It is stored as an int, since `1e6` arrives as a float."""

    at_least: int | str = 1
    noun: ClassVar[str] = "a whole number"

    def holds(self, value: Any, owner: object) -> bool:
        return super().holds(value, owner) and value == int(value)

    def stored(self, value: float) -> int:
        return int(value)


@dataclass(frozen=True)
class ListOf(Range):
    """Numbers, stored as a tuple. A lone number is a list of one."""

    each: Number

    def holds(self, value: object, owner: object) -> bool:
        items = value if isinstance(value, Iterable) else (value,)
        return not isinstance(value, Mapping) and all(self.each.holds(x, owner) for x in items)

    def words(self, owner: object = None) -> str:
        return f"a list of {self.each.words(owner).removeprefix('a ').replace('number', 'numbers')}"

    def stored(self, value: Any) -> tuple[object, ...]:
        items = value if isinstance(value, Iterable) else (value,)
        return tuple(map(int if isinstance(self.each, Whole) else float, items))


@dataclass(frozen=True)
class Choice(Range):
    options: Collection[str] | Collection[float]

    def holds(self, value: object, owner: object) -> bool:
        return (isinstance(value, str) or is_number(value)) and value in self.options

    def words(self, owner: object = None) -> str:
        listed = ", ".join(map(str, self.options))
        return f"one of {listed}" if len(self.options) > 1 else listed


@dataclass(frozen=True)
class Instance(Range):
    kind: type | tuple[type, ...]
    description: str

    def holds(self, value: object, owner: object) -> bool:
        return isinstance(value, self.kind)

    def words(self, owner: object = None) -> str:
        return self.description


@dataclass(frozen=True)
class Either(Range):
    first: Range
    second: Range

    def holds(self, value: object, owner: object) -> bool:
        return self.first.holds(value, owner) or self.second.holds(value, owner)

    def words(self, owner: object = None) -> str:
        return f"{self.first.words(owner)}, or {self.second.words(owner)}"

    def stored(self, value: object) -> object:
        """A range that converts its values comes first."""
        return self.first.stored(value) if is_number(value) else value


NUMBER = Number()
POSITIVE = Number(above=0)
FRACTION = Number(above=0, below=1)
LEVEL = Number(above=0, below=1, description="a fraction between 0 and 1, such as 0.95 for 95%")
GROWTH = Number(above=1)
SWITCH = Instance((bool, np.bool_), "true or false")
NULL = Instance(type(None), "null")


@dataclass(frozen=True)
class Declaration:
    allowed: Range
    meaning: str

    @property
    def number(self) -> Number | None:
        """The numbers among the allowed values, if there are any."""
        return next((part for part in _parts(self.allowed) if isinstance(part, Number)), None)

    @property
    def choices(self) -> list[str | float]:
        """The allowed values that are listed one by one."""
        return [
            x for part in _parts(self.allowed) if isinstance(part, Choice) for x in part.options
        ]


def _parts(allowed: Range) -> list[Range]:
    if isinstance(allowed, Either):
        return _parts(allowed.first) + _parts(allowed.second)
    return [allowed]


def declare(allowed: Range, meaning: str) -> dict[str, Declaration]:
    """The `metadata` of a dataclass field that `setting` cannot make: it has no plain default."""
    return {"setting": Declaration(allowed, meaning)}


def setting(default: T, allowed: Range, meaning: str) -> T:
    """A dataclass field with a declared range and meaning.

    Args:
        default: Its default. If that is None, then None is allowed too.
        allowed: The values that it may take.
        meaning: What it does, in a phrase that `list NAME` shows.
    """
    allowed = allowed | NULL if default is None else allowed
    return field(default=default, metadata=declare(allowed, meaning))


@lru_cache(maxsize=1024)
def declarations(kind: type) -> dict[str, Declaration]:
    """A class's declared settings by name. Those bounded by another setting come last."""
    found = {
        name: entry.metadata["setting"]
        for base in reversed(kind.__mro__)
        for name, entry in vars(base).get("__dataclass_fields__", {}).items()
        if "setting" in entry.metadata
    }
    dependent = [
        name for name, it in found.items() if it.number and isinstance(it.number.at_least, str)
    ]
    return {name: found[name] for name in sorted(found, key=dependent.__contains__)}


class Checked:
    """A dataclass whose declared settings are checked when it is built."""

    _refusal: ClassVar[type[ValueError]] = SettingError

    def __post_init__(self) -> None:
        kind: type = type(self)
        for name, declaration in declarations(kind).items():
            self._check_setting(name, declaration.allowed)

    def _check_setting(self, name: str, allowed: Range) -> None:
        """Also for a range that has to be worked out from other settings."""
        given = getattr(self, name)
        value = tuple(given) if isinstance(given, Iterator) else given
        if not allowed.holds(value, self):
            raise self._refusal(f"{name} must be {allowed.words(self)}, not {value!r}")
        if (stored := allowed.stored(value)) is not given:
            object.__setattr__(self, name, stored)
