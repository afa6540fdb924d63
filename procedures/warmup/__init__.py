"""Rules that choose how much of a run's start to delete."""

from importlib import import_module
from typing import TYPE_CHECKING

from procedures.warmup.rule import FixedDeletion, Truncation, WarmupRule

if TYPE_CHECKING:
    from procedures.warmup.bias_tests import Schruben, SchrubenSinghTierney
    from procedures.warmup.mser import MSER
    from procedures.warmup.welch import Welch

__all__ = [
    "MSER",
    "FixedDeletion",
    "Schruben",
    "SchrubenSinghTierney",
    "Truncation",
    "WarmupRule",
    "Welch",
]


def __getattr__(name: str) -> object:
    # Loaded on first use: the bias tests need variance estimators, which import this package.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("procedures.warmup.names"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
