"""SQSTS: a sequential interval for a quantile, from standardized time series."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from procedures.base import IntervalProcedure, requested_p
from procedures.errors import InsufficientData
from procedures.function import resolve_function
from procedures.interface import Array, Interval, Quantile, Request, Source, trace
from procedures.numerics.hypothesis_tests import shapiro_wilk_p_value, von_neumann_p_value
from procedures.numerics.intervals import t_interval
from procedures.numerics.quantile_areas import combined_standard_error, significance_level
from procedures.numerics.weights import WEIGHT_SETTING, Weight, check_weight
from procedures.quantile.batched_run import BatchedRun
from procedures.settings import FRACTION, GROWTH, POSITIVE, Number, Whole, require, setting
from procedures.stopping import enlarged, rounds, squared_ratio


@dataclass(frozen=True, kw_only=True)
class SQSTS(IntervalProcedure):
    """The sequential procedure of Lolos, Boone, Alexopoulos, Goldsman, Dingeç, Mokashi and Wilson.

    1. Take 64 batches of 512 observations, or of 4096 if p is outside [0.05, 0.95].
    2. Grow the batch size by sqrt(2) until the signed areas pass von Neumann's test of randomness,
    3. and then until they pass the Shapiro-Wilk test of normality. Each test's level falls fast.
    4. Drop the first batch as warm-up and add one at the end.
    5. Merge the batches in fours.
    6. While the interval is too wide, add batches, up to 64; beyond that lengthen them by 5 to 30%.
    7. Deliver the t interval whose variance combines the signed areas and the batch quantiles.

    Source: Lolos et al. (2022), whose step numbers these are. Each step is a method that a
    subclass can override.
    """

    targets = (Quantile,)

    weight: Weight = field(default="constant", metadata=WEIGHT_SETTING)
    frequency: int = setting(1, Whole(), "The cosine weight's number of periods in a batch")
    batches: int = setting(64, Whole(3), "Batch count in steps 1 to 4")
    first_batch_size: int = setting(512, Whole(2), "Starting batch size for a central quantile")
    tail_batch_size: int = setting(4096, Whole(2), "Starting batch size for a tail quantile")
    tail_probability: float = setting(
        0.05, Number(above=0, below=0.5), "p is in a tail if it is closer than this to 0 or 1"
    )
    randomness_level: float = setting(0.3, FRACTION, "Level of the first von Neumann test")
    normality_level: float = setting(0.3, FRACTION, "Level of the first Shapiro-Wilk test")
    level_decay: float = setting(
        0.2, POSITIVE, "A test's level at attempt l is its first times exp(-decay (l - 1)^power)"
    )
    level_power: float = setting(2.3, POSITIVE, "The power in that formula")
    merged_batches: int = setting(4, Whole(), "Batches merged into one in step 5")
    max_batches: int = setting(64, Whole(2), "Largest batch count in step 6")
    min_growth: float = setting(1.05, GROWTH, "Least growth of the batch size in a round of step 6")
    max_growth: float = setting(
        1.3, Number("min_growth"), "Most growth of the batch size in such a round"
    )

    def __post_init__(self) -> None:
        if isinstance(self.weight, str) and "." in self.weight:
            object.__setattr__(self, "weight", resolve_function(self.weight))
        super().__post_init__()
        check_weight(self.weight, self.frequency, min(self.first_batch_size, self.tail_batch_size))
        final_count, leftover = divmod(self.batches, self.merged_batches)
        require(
            leftover == 0 and 2 <= final_count <= self.max_batches,
            f"batches / merged_batches must be a whole number from 2 to max_batches "
            f"({self.max_batches}), not {self.batches} / {self.merged_batches}",
        )

    def interval(self, source: Source, request: Request) -> Interval:
        run = BatchedRun(source, requested_p(request), self.weight, self.frequency)
        m = self.starting_batch_size(run)
        m = self.pass_randomness_test(run, m)
        m = self.pass_normality_test(run, m)
        run.warmup = self.warmup_length(run, m)
        b, m = self.rebatch(run, m)
        return self.reach_precision(run, b, m, request)

    def starting_batch_size(self, run: BatchedRun) -> int:
        """Step 1."""
        p = run.p
        central = self.tail_probability <= p <= 1 - self.tail_probability
        return self.first_batch_size if central else self.tail_batch_size

    def pass_randomness_test(self, run: BatchedRun, m: int) -> int:
        """Step 2: the batch size, from m up, at which the signed areas look independent."""
        return self.pass_test(run, m, "randomness", von_neumann_p_value, self.randomness_level)

    def pass_normality_test(self, run: BatchedRun, m: int) -> int:
        """Step 3: the batch size, from m up, at which they look normal."""
        return self.pass_test(run, m, "normality", shapiro_wilk_p_value, self.normality_level)

    def warmup_length(self, run: BatchedRun, m: int) -> int:
        """Step 4: how many observations to delete."""
        return m

    def rebatch(self, run: BatchedRun, m: int) -> tuple[int, int]:
        """Step 5: the batch count and size of the first interval."""
        return self.batches // self.merged_batches, m * self.merged_batches

    def reach_precision(self, run: BatchedRun, b: int, m: int, request: Request) -> Interval:
        """Step 6: the first interval that is precise enough."""
        for _ in rounds("reach the precision"):
            interval = self.form_interval(run, b, m, request.confidence)
            goal = request.half_length_goal(interval.estimate)
            trace("%d batches of %d: half-length %.4g, goal %.4g", b, m, interval.half_length, goal)
            if interval.half_length <= goal:
                break
            b, m = enlarged(self, b, m, squared_ratio(interval.half_length, goal))
        return interval

    def form_interval(self, run: BatchedRun, b: int, m: int, confidence: float) -> Interval:
        """Step 7: equation 13, on b batches of m."""
        areas, quantiles = run.areas_and_quantiles(b, m)
        estimate = run.quantile(b, m)
        return t_interval(
            estimate,
            combined_standard_error(areas, quantiles, estimate, m),
            2 * b - 1,
            confidence,
            batch_size=m,
            batch_count=b,
            warmup=run.warmup,
            warnings=_extreme_quantile_warnings(run.p, m),
        )

    def pass_test(
        self, run: BatchedRun, m: int, name: str, test: Callable[[Array], float], first_level: float
    ) -> int:
        """The loop of steps 2 and 3. `test` gives the p-value of the signed areas."""
        for attempt in rounds(f"pass the {name} test"):
            try:
                areas, _ = run.areas_and_quantiles(self.batches, m)
            except InsufficientData as short:  # the length needed includes step 4's warm-up batch
                raise InsufficientData(short.needed + m, short.available, short.reason) from None
            p_value = test(areas)
            level = significance_level(attempt, first_level, self.level_decay, self.level_power)
            trace("%s test, batch size %d: p-value %.3g, level %.3g", name, m, p_value, level)
            if p_value >= level:
                break
            m = round(m * math.sqrt(2))
        return m


def _extreme_quantile_warnings(p: float, m: int) -> tuple[str, ...]:
    needed = math.ceil(1 / min(p, 1 - p))
    if m >= needed:
        return ()
    return (
        f"batches of {m:,} are too short to reach the {p}-quantile, which takes at least "
        f"{needed:,} observations; raise tail_batch_size",
    )
