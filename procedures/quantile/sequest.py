"""Sequest: a sequential interval for a quantile, from batch quantiles of little skewness."""

import math
from dataclasses import dataclass

import numpy as np

from procedures.base import IntervalProcedure, requested_p
from procedures.errors import InsufficientData
from procedures.interface import Array, Interval, Quantile, Request, Source, trace
from procedures.numerics.hypothesis_tests import von_neumann_p_value
from procedures.numerics.intervals import symmetric_interval
from procedures.numerics.maximum_transform import transformed_quantiles
from procedures.numerics.moments import mid, skewness
from procedures.numerics.order_statistics import batch_quantiles
from procedures.quantile.common import adjusted_arms, require_spread, shortest_batch, tied
from procedures.settings import FRACTION, GROWTH, POSITIVE, SWITCH, Number, Whole, setting
from procedures.stopping import rounds, shortfall

SKEWNESS_CAP = 0.6


@dataclass(frozen=True)
class _Sections:
    """The run after its warm-up, cut into b sections, each of `width` batches of m."""

    source: Source
    warmup: int
    p: float
    width: int

    def estimates(self, b: int, m: int) -> Array:
        """Each section's quantile, through the maximum transformation if `width` is over 1."""
        rows = self.source.first(self.warmup + b * self.width * m)[self.warmup :].reshape(b, -1)
        if self.width == 1:
            return batch_quantiles(rows, self.p)
        return transformed_quantiles(rows, self.p, self.width)


@dataclass(frozen=True, kw_only=True)
class Sequest(IntervalProcedure):
    """Sequest (Alexopoulos, Goldsman, Mokashi, Tien and Wilson 2019), reconstructed.

    1. Take 64 batches of 128. Double the batch size while the batch quantiles have no spread,
    2. and then until they pass von Neumann's test of randomness. One batch is the warm-up.
    3. After it, grow the batch size, ever more cautiously, until the skewness of 128 batch
       quantiles is within exp(-bound_decay (p - 0.5)^2), and within 0.6. A `skewness_bound`
       replaces both limits with that multiple of the first.
    4. Merge them into 32 batches 4 times as long. Centre the interval on the quantile of them
       all, and adjust its half-length for the skewness and correlation that remain.
    5. While it is too wide, lengthen the batches by 2 to 100%.

    The outline and the first batch size are from Lolos et al. (2022); the other constants are
    unverified. The manual says which were calibrated against that paper's table, and how.
    """

    targets = (Quantile,)
    reconstructed = True

    first_batch_size: int = setting(128, Whole(), "Batch size at first")
    warmup_batches: int = setting(64, Whole(3), "Batches in the randomness test")
    max_tied_doublings: int = setting(7, Whole(0), "Doublings allowed while all quantiles tie")
    untested_doublings: int = setting(0, Whole(0), "Doublings before the first randomness test")
    two_sided: bool = setting(False, SWITCH, "Whether negative correlation fails that test too")
    randomness_level: float = setting(0.25, FRACTION, "Level of the first randomness test")
    final_level: float = setting(0.001, FRACTION, "Level that later tests tend to")
    level_ratio: float = setting(0.6, FRACTION, "Share of the gap to final_level kept by a round")
    skewness_batches: int = setting(128, Whole(3), "Batches in the skewness test")
    skewness_bound: float | None = setting(
        None, POSITIVE, f"Skewness allowed at p = 0.5; null is 1, but never over {SKEWNESS_CAP}"
    )
    bound_decay: float = setting(
        2.82888, Number(0), "The bound is multiplied by exp(-bound_decay (p - 0.5)^2)"
    )
    skewness_rounds: int = setting(50, Whole(), "Skewness tests before going on with a warning")
    min_skewness_growth: float = setting(1.05, GROWTH, "Smallest step after a skewness test")
    first_growth_cap: float = setting(
        2.0, GROWTH, "Largest such step at first; round u divides it by sqrt(u)"
    )
    last_growth_cap: float = setting(1.1, GROWTH, "Value below which that cap does not fall")
    batches: int = setting(32, Whole(3), "Batches of the interval")
    merged_batches: int = setting(4, Whole(), "Their size over that in the last skewness test")
    min_growth: float = setting(1.02, GROWTH, "Smallest step towards a precision")
    max_growth: float = setting(2.0, Number("min_growth"), "Largest step towards a precision")

    def interval(self, source: Source, request: Request) -> Interval:
        p = requested_p(request)
        warmup = self.warmup_length(source, p)
        sections = _Sections(source, warmup, p, self._group_size(p))
        m, warnings = self._grow_until_symmetric(sections, warmup)
        m = max(m * self.merged_batches, math.ceil(shortest_batch(p) / sections.width))
        m, estimate, half_length = self._grow_until_precise(sections, m, request)
        return symmetric_interval(
            estimate,
            half_length,
            batch_size=m,
            batch_count=self.batches * sections.width,
            warmup=warmup,
            warnings=warnings,
        )

    def warmup_length(self, source: Source, p: float) -> int:
        """Steps 1 and 2."""
        run = _Sections(source, 0, p, 1)
        m = self._grow_until_spread(run) * 2**self.untested_doublings
        for attempt in rounds("pass the randomness test"):
            quantiles = run.estimates(self.warmup_batches, m)
            require_spread(quantiles, p)
            p_value = von_neumann_p_value(quantiles, two_sided=self.two_sided)
            weight = self.level_ratio ** (attempt - 1)
            level = weight * self.randomness_level + (1 - weight) * self.final_level
            trace("randomness test, batch size %d: p-value %.3g, level %.3g", m, p_value, level)
            if p_value >= level:
                break
            m *= 2
        return m

    def _grow_until_spread(self, run: _Sections) -> int:
        for doublings in range(self.max_tied_doublings + 1):
            m = self.first_batch_size * 2**doublings
            try:
                quantiles = run.estimates(self.warmup_batches, m)
            except InsufficientData:
                if doublings == 0:
                    raise
                break  # the data ran out while still tied, so report the ties
            if np.ptp(quantiles) > 0:
                return m
            trace("batch size %d: the batch quantiles are all equal", m)
        raise tied(run.p)

    def _group_size(self, p: float) -> int:
        return 1

    def _grow_until_symmetric(self, sections: _Sections, m: int) -> tuple[int, tuple[str, ...]]:
        """Step 3: the batch size, and a warning if the rounds ran out first."""
        bound = self._largest_skewness(sections.p)
        for attempt in range(1, self.skewness_rounds + 1):
            estimates = sections.estimates(self.skewness_batches, m)
            require_spread(estimates, sections.p)
            skew = abs(skewness(estimates))
            trace("skewness test, batch size %d: %.3g, bound %.3g", m, skew, bound)
            if skew <= bound:
                return m, ()
            cap = max(self.last_growth_cap, self.first_growth_cap / math.sqrt(attempt))
            m = math.ceil(m * mid(self.min_skewness_growth, (skew / bound) ** 2, cap))
        return m, (f"the batch quantiles were still skewed after {self.skewness_rounds} rounds",)

    def _largest_skewness(self, p: float) -> float:
        decayed = math.exp(-self.bound_decay * (p - 0.5) ** 2)
        if self.skewness_bound is None:
            return min(decayed, SKEWNESS_CAP)
        return self.skewness_bound * decayed

    def _grow_until_precise(
        self, sections: _Sections, m: int, request: Request
    ) -> tuple[int, float, float]:
        """Steps 4 and 5: the batch size, the estimate and the half-length."""
        b, p = self.batches, requested_p(request)
        for _ in rounds("reach the precision"):
            estimates = sections.estimates(b, m)
            require_spread(estimates, p)
            estimate = float(sections.estimates(1, b * m)[0])
            half_length = max(map(abs, adjusted_arms(estimates, estimate, request.confidence)))
            trace("%d batches of %d", b, m)
            if (factor := shortfall(half_length, estimate, request)) <= 1:
                break
            if np.count_nonzero(estimates == estimate) > max(2, b / 3):
                raise tied(p)  # on an atom, longer batches bring more ties and no more precision
            m = math.ceil(m * mid(self.min_growth, factor, self.max_growth))
        return m, estimate, half_length
