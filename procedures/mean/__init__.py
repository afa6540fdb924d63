"""Confidence intervals for a mean."""

from procedures.mean.asap import ASAP
from procedures.mean.asap3 import ASAP3
from procedures.mean.fishman_batches import FishmanBatches
from procedures.mean.heidelberger_welch import (
    HeidelbergerWelchSequential,
    HeidelbergerWelchTransient,
)
from procedures.mean.labatch import FNB, ABatch, LBatch, Review, SqrtRule
from procedures.mean.law_carson import LawCarson
from procedures.mean.n_skart import NSkart
from procedures.mean.nakayama import Nakayama
from procedures.mean.proportion import FishmanProportion
from procedures.mean.regenerative import Regenerative
from procedures.mean.regenerative_sequential import RegenerativeSequential
from procedures.mean.replications import ReplicationDeletion, ReplicationsT
from procedures.mean.sequential_replications import ChowRobbins, LawKelton
from procedures.mean.skart import Skart
from procedures.mean.spsts import SPSTS

__all__ = [
    "ASAP",
    "ASAP3",
    "FNB",
    "SPSTS",
    "ABatch",
    "ChowRobbins",
    "FishmanBatches",
    "FishmanProportion",
    "HeidelbergerWelchSequential",
    "HeidelbergerWelchTransient",
    "LBatch",
    "LawCarson",
    "LawKelton",
    "NSkart",
    "Nakayama",
    "Regenerative",
    "RegenerativeSequential",
    "ReplicationDeletion",
    "ReplicationsT",
    "Review",
    "Skart",
    "SqrtRule",
]
