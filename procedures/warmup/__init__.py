"""Rules that choose how much of a run's start to delete."""

from procedures.warmup.bias_tests import Schruben as Schruben
from procedures.warmup.bias_tests import SchrubenSinghTierney as SchrubenSinghTierney
from procedures.warmup.mser import MSER as MSER
from procedures.warmup.rule import FixedDeletion as FixedDeletion
from procedures.warmup.rule import Truncation as Truncation
from procedures.warmup.rule import WarmupRule as WarmupRule
from procedures.warmup.welch import Welch as Welch
