"""FQUEST: an automated interval for a quantile from a run of given length."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, product

import numpy as np

from procedures.base import FixedSample, GivenLength, requested_p
from procedures.errors import InsufficientData
from procedures.interface import Array, Interval, Quantile, Request, trace
from procedures.numerics.batching import last_batches
from procedures.numerics.hypothesis_tests import shapiro_wilk_p_value, von_neumann_p_value
from procedures.numerics.intervals import t_critical, t_interval
from procedures.numerics.order_statistics import batch_quantiles, pooled_quantile
from procedures.numerics.quantile_areas import (
    area_standard_error,
    combined_standard_error,
    sectioning_standard_error,
    signed_areas,
    significance_level,
)
from procedures.numerics.weights import WEIGHTS
from procedures.quantile.common import adjusted_arms, require_spread, shortest_batch
from procedures.settings import FRACTION, Choice, ListOf, Whole, require, setting

_SMALLEST_BATCH = 10

_RANDOMNESS = "von Neumann's test of independence"
_NORMALITY = "the Shapiro-Wilk test of normality"
_BY_CHANCE = "good data often fail this strict test too; a tiny p-value calls for a longer run"
_TESTED = {
    "areas": "the drifts of the quantile within batches (signed areas)",
    "quantiles": "the batch quantiles",
}
_TESTS = {_RANDOMNESS: von_neumann_p_value, _NORMALITY: shapiro_wilk_p_value}


@dataclass(frozen=True, kw_only=True)
class Quest(GivenLength):
    """The steps that FQUEST and FIRQUEST share, on one run or on several of equal length."""

    targets = (Quantile,)

    weight: str = setting("constant", Choice(WEIGHTS), "Weight function of the areas")
    warmup_batches: int = setting(50, Whole(3), "Batch count in the search for the warm-up")
    first_batch_size: int = setting(500, Whole(2), "Batch size at the start of that search")
    warmup_level: float = setting(0.3, FRACTION, "Level of its first test of randomness")
    test_level: float = setting(0.3, FRACTION, "Level of each of the four later tests")

    def _from_runs(self, runs: list[Array], counts: Sequence[int], request: Request) -> Interval:
        """`counts` are the numbers of batches per run to try, falling."""
        p, n = requested_p(request), len(runs[0])
        shortest = max(_SMALLEST_BATCH, shortest_batch(p))
        self._require_length(n, counts[-1], shortest, p)
        warmup, warmup_warnings = self._longest_warmup(runs, p)
        rests = [run[warmup:] for run in runs]
        counts = [b for b in counts if b * shortest <= n - warmup]
        batching, failures = self._choose_batching(rests, counts, p)
        deliver = batching.cautious_interval if failures else batching.combined_interval
        count, size = batching.batches.shape
        return replace(
            deliver(request.confidence),
            warnings=(*warmup_warnings, *failures),
            batch_size=size,
            batch_count=count,
            warmup=n - count // len(runs) * size,
        )

    def _require_length(self, n: int, last: int, shortest: int, p: float) -> None:
        first = self.warmup_batches
        needed = max(first * _SMALLEST_BATCH, math.ceil(last * shortest * first / (first - 1)))
        if n < needed:
            reason = f"a warm-up test, then {last} batches that each reach past the {p:g}-quantile"
            raise InsufficientData(needed, n, reason)

    def _longest_warmup(self, runs: list[Array], p: float) -> tuple[int, tuple[str, ...]]:
        """Step 1: the warm-up, and a warning if the test never passed in some run."""
        found = [self._find_warmup(run, p) for run in runs]
        m = max(size for size, _ in found)
        failures = [failure for _, failure in found if failure]
        if not failures:
            return m, ()
        where = f" in {len(failures)} of {len(runs)} runs" if len(runs) > 1 else ""
        return m, (
            f"the warm-up check failed{where}: even {self.warmup_batches} batches of {m:,}, the "
            f"longest the run allows, did not pass {_RANDOMNESS} ({_verdict(*min(failures))}); "
            f"start-up bias may remain, though {_BY_CHANCE}",
        )

    def _find_warmup(self, series: Array, p: float) -> tuple[int, tuple[float, float] | None]:
        """One run's warm-up, and the last p-value and level if the test never passed."""
        b = self.warmup_batches
        largest = len(series) // b
        m, attempt = min(self.first_batch_size, largest), 1
        while True:  # ends at the latest when m reaches `largest`
            areas, _ = signed_areas(series[: b * m].reshape(b, m), p, self.weight)
            p_value = von_neumann_p_value(areas) if np.ptp(areas) > 0 else 0.0
            level = significance_level(attempt, self.warmup_level)
            trace("warm-up test, batch size %d: p-value %.3g, level %.3g", m, p_value, level)
            if p_value > level:
                return m, None
            if m == largest:
                return m, (p_value, level)
            m, attempt = min(round(m * math.sqrt(2)), largest), attempt + 1

    def _choose_batching(
        self, runs: list[Array], counts: Sequence[int], p: float
    ) -> tuple["_Batching", tuple[str, ...]]:
        """Step 2: the batching reached, and a warning if a test still fails there."""
        batchings = (_Batching(runs, b, p, self.weight) for b in counts)
        batching = next(batchings)
        for (statistic, subject), (test, p_value_of) in product(_TESTED.items(), _TESTS.items()):
            while True:  # ends at the latest at the last batch count
                values = getattr(batching, statistic)
                require_spread(batching.quantiles, p)
                p_value = p_value_of(values)
                trace("%d batches, %s, %s: p-value %.3g", len(values), subject, test, p_value)
                if p_value >= self.test_level:
                    break
                if len(values) == counts[-1] * len(runs):
                    return batching, (
                        f"with only {len(values)} batches, {subject} still failed {test} "
                        f"({_verdict(p_value, self.test_level)}); the interval was widened to "
                        f"allow for that, though {_BY_CHANCE}",
                    )
                batching = next(batchings)
        return batching, ()


@dataclass(frozen=True, kw_only=True)
class FQuest(Quest, FixedSample):
    """FQUEST (Lolos et al. 2023).

    1. Take 50 batches of up to 500. Grow them by sqrt(2), as far as the run allows, until their
       signed areas pass von Neumann's test at SQSTS's falling levels. Drop one batch as warm-up.
    2. Cut the rest into 32 batches. Test the areas for randomness and normality, then the batch
       quantiles. A rejection moves on to 24, 16, then 10 batches, and repeats that test only.
    3. If all four pass, deliver the combined interval of SQSTS. Otherwise warn, and deliver the
       smallest interval that holds three cautious ones.

    A batch count is skipped if its batches would be too short to reach past the quantile.
    """

    batch_counts: tuple[int, ...] = setting((32, 24, 16, 10), ListOf(Whole(3)), "Tried in turn")

    def __post_init__(self) -> None:
        super().__post_init__()
        counts = self.batch_counts
        require(
            len(counts) > 0 and all(more > fewer for more, fewer in pairwise(counts)),
            f"batch_counts must be falling, such as [32,24,16,10], not {list(counts)}",
        )

    def from_series(self, series: Array, request: Request) -> Interval:
        return self._from_runs([series], self.batch_counts, request)


def _verdict(p_value: float, level: float) -> str:
    return f"p-value {p_value:.3g}, where {level:.3g} passes"


class _Batching:
    """One batching of the runs. Areas cost far more than quantiles, so they wait until needed."""

    def __init__(self, runs: list[Array], count: int, p: float, weight: str) -> None:
        parts = [last_batches(run, count) for run in runs]
        self._one_run = len(runs) == 1
        self.batches = parts[0] if self._one_run else np.concatenate(parts)
        self._p, self._weight = p, weight

    @cached_property
    def areas(self) -> Array:
        areas, self.quantiles = signed_areas(self.batches, self._p, self._weight)
        return areas

    @cached_property
    def quantiles(self) -> Array:
        return batch_quantiles(self.batches, self._p)

    def combined_interval(self, confidence: float) -> Interval:
        b, m = self.batches.shape
        estimate = pooled_quantile(self.batches, self._p, self.quantiles)
        error = combined_standard_error(self.areas, self.quantiles, estimate, m)
        return t_interval(estimate, error, 2 * b - 1, confidence)

    def cautious_interval(self, confidence: float) -> Interval:
        """Holds the wider plain interval about either centre, and the adjusted one."""
        b, m = self.batches.shape
        estimate = pooled_quantile(self.batches, self._p, self.quantiles)
        average = float(self.quantiles.mean())
        half_length = max(
            t_critical(confidence, b) * area_standard_error(self.areas, m),
            t_critical(confidence, b - 1) * sectioning_standard_error(self.quantiles, estimate),
        )
        lower, upper = adjusted_arms(self.quantiles, estimate, confidence, correlated=self._one_run)
        return Interval(
            estimate=estimate,
            low=min(estimate - half_length, average - half_length, estimate - lower),
            high=max(estimate + half_length, average + half_length, estimate + upper),
        )
