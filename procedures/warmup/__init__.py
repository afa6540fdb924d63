"""Rules that choose how much of a run's start to delete."""

from procedures.warmup.bias_tests import Schruben, SchrubenSinghTierney
from procedures.warmup.mser import MSER
from procedures.warmup.rule import FixedDeletion, Truncation, WarmupRule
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
