"""Sequem: Sequest for extreme quantiles, through the maximum transformation."""

from dataclasses import dataclass

from procedures.interface import trace
from procedures.numerics.maximum_transform import stretch_count
from procedures.quantile.sequest import Sequest
from procedures.settings import FRACTION, setting


@dataclass(frozen=True, kw_only=True)
class Sequem(Sequest):
    """Sequem (Alexopoulos, Goldsman, Mokashi and Wilson 2017), reconstructed.

    1. Find the warm-up as Sequest does.
    2. Lay out the rest as groups of c = floor(ln 0.9 / ln p) adjacent batches. A group's estimate
       is the p^c-quantile of the maxima across its batches, position by position.
    3. Run Sequest's steps 3 to 5 on the estimates of 32 groups, with a skewness bound of 0.6
       and a batch size that step 4 doubles.
    4. The point estimate applies the same transformation to the whole sample.

    A lower tail is treated as the upper tail of the negated output. `skewness_batches` and
    `batches` count groups here.
    """

    skewness_batches: int = 32
    skewness_bound: float | None = 0.6
    bound_decay: float = 0.0
    merged_batches: int = 2
    transformed_level: float = setting(0.9, FRACTION, "Least p^c, which sets the group size c")

    def _group_size(self, p: float) -> int:
        c = stretch_count(p, self.transformed_level)
        trace("groups of %d batches", c)
        return c
