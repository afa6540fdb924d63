"""Intervals that involve several outputs, several systems or a whole distribution.

All of them work on the means of runs or of long batches, which they take as independent and normal.
"""

from procedures.multivariate.batches import batch_count, split_batches
from procedures.multivariate.comparisons import (
    compare_with_best,
    paired_difference,
    welch_difference,
)
from procedures.multivariate.control_variates import controlled_mean
from procedures.multivariate.distribution import Distribution, estimate_distribution
from procedures.multivariate.ratio import ratio_of_means
from procedures.multivariate.region import JointRegion, joint_region

__all__ = [
    "Distribution",
    "JointRegion",
    "batch_count",
    "compare_with_best",
    "controlled_mean",
    "estimate_distribution",
    "joint_region",
    "paired_difference",
    "ratio_of_means",
    "split_batches",
    "welch_difference",
]
