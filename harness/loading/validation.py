"""Checks of the plain values that a user gives as options."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from harness.errors import UsageError, suggestion
from procedures.settings import Range, Whole, is_number


def as_tuple(key: str, value: object) -> tuple[Any, ...]:
    """A list or a scalar as a tuple."""
    value = value.tolist() if hasattr(value, "tolist") else value
    values = tuple(value) if isinstance(value, list | tuple) else (value,)
    if not values:
        raise UsageError(f"{key} is an empty list; give at least one value")
    seen: dict[object, object] = {}
    for item in values:
        mark = item if is_number(item) else repr(item)  # not every item has a hash
        if mark in seen and seen[mark] == item:
            raise UsageError(f"{key} lists {item!r} twice; give each value once")
        seen[mark] = item
    return values


def as_mapping(key: str, value: object) -> dict[str, Any]:
    if not isinstance(value, Mapping | None):
        raise UsageError(f"{key} must hold named settings, not {value!r}")
    return dict(value or {})


def check_known(names: Iterable[object], known: Collection[str], refusal: str) -> None:
    """`refusal` leads up to the first unknown name, as `tables has no setting` does."""
    for name in names:
        if name not in list(known):
            raise UsageError(f"{refusal} '{name}'. {suggestion(name, known)}")


def checked(key: str, value: object, allowed: Range) -> Any:
    if not allowed.holds(value, None):
        raise UsageError(f"{key} must be {allowed.words()}, not {value!r}")
    return allowed.stored(value)


def whole(key: str, value: object, minimum: int) -> int:
    return int(checked(key, value, Whole(minimum)))
