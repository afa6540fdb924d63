"""Rerun the calibration of Sequest and Sequem: python -m tests.procedures.quantile.calibrate STAGE

It holds only the published figures that the choice may use, from Table 1 of Lolos et al. (2022).
Each stage prints every candidate's mean as a ratio to them, with its standard error.
"""

import sys

import numpy as np

from procedures import Quantile, Request
from procedures.quantile import Sequem, Sequest
from processes.mm1 import MM1
from tests.support import Simulated

FIRST_SEED = 9000

# Sample size less 32 batch sizes. The choice uses p <= 0.9; the other three are a check.
WARMUPS = {0.3: 2762, 0.5: 3118, 0.7: 3818, 0.9: 5133, 0.95: 5320, 0.99: 5045, 0.995: 4872}
# Sample size and half-length with no precision target.
SEQUEST = {
    0.3: (1_806_090, 0.095),
    0.5: (2_058_446, 0.185),
    0.7: (2_627_562, 0.311),
    0.9: (5_864_109, 0.527),
}
SEQUEM = {0.95: (2_961_218, 1.543)}

WARMUP_CANDIDATES = [
    {"two_sided": two_sided, "untested_doublings": doublings}
    for doublings in (0, 1)
    for two_sided in (True, False)
]
SEQUEST_CANDIDATES = [
    {"skewness_batches": count, "merged_batches": merged}
    for count, merged in ((64, 2), (128, 4), (160, 5), (192, 6), (256, 8), (64, 8), (128, 8))
]
SEQUEM_CANDIDATES = [
    {"skewness_batches": count, "merged_batches": merged}
    for count, merged in ((32, 1), (64, 2), (96, 3), (128, 4), (32, 2))
]


def warmup(procedure, source, p):
    return (procedure.warmup_length(source, p),)


def size_and_half_length(procedure, source, p):
    source.used = 0
    interval = procedure(source, Request(Quantile(p)))
    return source.used, interval.half_length


STAGES = {
    "warmup": (Sequest, WARMUP_CANDIDATES, WARMUPS, warmup, 1000),
    "sequest": (Sequest, SEQUEST_CANDIDATES, SEQUEST, size_and_half_length, 400),
    "sequem": (Sequem, SEQUEM_CANDIDATES, SEQUEM, size_and_half_length, 400),
}


def main(stage):
    kind, candidates, published, measure, replications = STAGES[stage]
    procedures = [kind(**settings) for settings in candidates]
    runs = []
    for seed in range(FIRST_SEED, FIRST_SEED + replications):
        source = Simulated(MM1(initial_customers=113), seed)
        runs.append([[measure(each, source, p) for p in published] for each in procedures])
    ratios = np.array(runs) / np.reshape(list(published.values()), (len(published), -1))
    means, errors = ratios.mean(axis=0), ratios.std(axis=0, ddof=1) / np.sqrt(replications)
    print(f"{replications} replications; p = {list(published)}")
    for settings, mean, error in zip(candidates, means, errors, strict=True):
        for row in zip(mean.T, error.T, strict=True):
            print(settings, *(f"{m:.2f} ({e:.2f})" for m, e in zip(*row, strict=True)))


if __name__ == "__main__":
    main(sys.argv[1])
