"""Targets as a user writes them: mean, a quantile's p, or above:X."""

from typing import Any

from harness.errors import UsageError
from procedures import Exceedance, Mean, Quantile
from procedures.interface import Target

_ABOVE = "above:"


def parse_target(value: Any) -> Target:
    if isinstance(value, Target):
        return value
    if value == "mean":
        return Mean()
    try:
        if isinstance(value, str) and value.startswith(_ABOVE):
            return Exceedance(float(value.removeprefix(_ABOVE)))
        return Quantile(float(value))
    except (TypeError, ValueError):
        raise UsageError(
            f"{value!r} is not a target. Use mean, a quantile's p strictly between 0 and 1 "
            "(such as 0.9), or above:X for the probability of exceeding X."
        ) from None


def target_setting(target: Target) -> str | float:
    """The inverse of `parse_target`."""
    if isinstance(target, Quantile):
        return target.p
    return f"{_ABOVE}{target.threshold!r}" if isinstance(target, Exceedance) else "mean"
