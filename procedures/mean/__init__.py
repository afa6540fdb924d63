"""Confidence intervals for a mean."""

from procedures.mean.asap3 import ASAP3
from procedures.mean.fishman_batches import FishmanBatches
from procedures.mean.labatch import FNB, ABatch, LBatch, Review, SqrtRule
from procedures.mean.law_carson import LawCarson
from procedures.mean.n_skart import NSkart
from procedures.mean.proportion import FishmanProportion
from procedures.mean.regenerative import Regenerative
from procedures.mean.replications import ReplicationDeletion, ReplicationsT
from procedures.mean.sequential_replications import ChowRobbins, LawKelton
from procedures.mean.skart import Skart

__all__ = [
    "ASAP3",
    "FNB",
    "ABatch",
    "ChowRobbins",
    "FishmanBatches",
    "FishmanProportion",
    "LBatch",
    "LawCarson",
    "LawKelton",
    "NSkart",
    "Regenerative",
    "ReplicationDeletion",
    "ReplicationsT",
    "Review",
    "Skart",
    "SqrtRule",
]
