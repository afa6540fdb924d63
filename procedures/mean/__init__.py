"""Confidence intervals for a mean."""

from procedures.mean.asap import ASAP as ASAP
from procedures.mean.asap3 import ASAP3 as ASAP3
from procedures.mean.fishman_batches import FishmanBatches as FishmanBatches
from procedures.mean.heidelberger_welch import (
    HeidelbergerWelchSequential as HeidelbergerWelchSequential,
)
from procedures.mean.heidelberger_welch import (
    HeidelbergerWelchTransient as HeidelbergerWelchTransient,
)
from procedures.mean.labatch import FNB as FNB
from procedures.mean.labatch import ABatch as ABatch
from procedures.mean.labatch import LBatch as LBatch
from procedures.mean.labatch import Review as Review
from procedures.mean.labatch import SqrtRule as SqrtRule
from procedures.mean.law_carson import LawCarson as LawCarson
from procedures.mean.n_skart import NSkart as NSkart
from procedures.mean.nakayama import Nakayama as Nakayama
from procedures.mean.proportion import FishmanProportion as FishmanProportion
from procedures.mean.regenerative import Regenerative as Regenerative
from procedures.mean.regenerative_sequential import RegenerativeSequential as RegenerativeSequential
from procedures.mean.replications import ReplicationDeletion as ReplicationDeletion
from procedures.mean.replications import ReplicationsT as ReplicationsT
from procedures.mean.sequential_replications import ChowRobbins as ChowRobbins
from procedures.mean.sequential_replications import LawKelton as LawKelton
from procedures.mean.skart import Skart as Skart
from procedures.mean.spsts import SPSTS as SPSTS
