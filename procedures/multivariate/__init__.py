"""Intervals that involve several outputs, several systems or a whole distribution.

All of them work on the means of runs or of long batches, which they take as independent and normal.
"""

from procedures.multivariate.batches import batch_count as batch_count
from procedures.multivariate.batches import split_batches as split_batches
from procedures.multivariate.comparisons import compare_with_best as compare_with_best
from procedures.multivariate.comparisons import paired_difference as paired_difference
from procedures.multivariate.comparisons import welch_difference as welch_difference
from procedures.multivariate.control_variates import controlled_mean as controlled_mean
from procedures.multivariate.distribution import Distribution as Distribution
from procedures.multivariate.distribution import estimate_distribution as estimate_distribution
from procedures.multivariate.ratio import ratio_of_means as ratio_of_means
from procedures.multivariate.region import JointRegion as JointRegion
from procedures.multivariate.region import joint_region as joint_region
