"""Checks that procedures apply to their settings in `__post_init__`."""

import math
from collections.abc import Collection
from numbers import Real

from procedures.errors import SettingError


def require(condition: bool, message: str) -> None:
    if not condition:
        raise SettingError(message)


def is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)


def require_whole(settings: object, name: str, minimum: int = 1) -> None:
    """Check a count, and store it as an int, since `1e6` arrives as a float."""
    value = getattr(settings, name)
    require(
        is_number(value) and value == int(value) and value >= minimum,
        f"{name} must be a whole number of at least {minimum}, not {value!r}",
    )
    object.__setattr__(settings, name, int(value))


def require_between(settings: object, name: str, low: float, high: float = math.inf) -> None:
    """Check that a setting lies strictly between two bounds."""
    value = getattr(settings, name)
    bounds = f"above {low:g}" if high == math.inf else f"strictly between {low:g} and {high:g}"
    require(
        is_number(value) and low < value < high, f"{name} must be a number {bounds}, not {value!r}"
    )


def require_choice(settings: object, name: str, choices: Collection[str]) -> None:
    value = getattr(settings, name)
    require(
        isinstance(value, str) and value in choices,
        f"{name} must be one of {', '.join(choices)}, not {value!r}",
    )
