"""The steps that Skart and N-Skart share: the search for a spacer, and the adjusted interval."""

import math
from dataclasses import dataclass, replace

from procedures.interface import Array, Interval, trace
from procedures.numerics.hypothesis_tests import von_neumann_p_value
from procedures.numerics.intervals import skew_adjusted_arms
from procedures.numerics.moments import correlation_factor, skewness, standard_deviation
from procedures.settings import FRACTION, GROWTH, POSITIVE, Checked, Number, Whole, setting
from procedures.stopping import is_tied

# The normal approximation to von Neumann's statistic holds down to this many values.
FEWEST_TESTED = 8
_SKEW_TEST_SHARE = 0.8


@dataclass(frozen=True)
class Spacing:
    """A state of the search: `count` batches of `size`, with `spacer` batches before each kept."""

    size: int
    count: int
    rounds: int = 0
    spacer: int = 0
    passed: bool = False

    @property
    def length(self) -> int:
        return self.size * self.count

    @property
    def warmup(self) -> int:
        return self.spacer * self.size


@dataclass(frozen=True, kw_only=True)
class SkartSteps(Checked):
    """The settings and steps common to both procedures."""

    batches: int = setting(1280, Whole(4 * FEWEST_TESTED), "Batch count at the start of the search")
    skewed_batch_size: int = setting(16, Whole(), "First batch size for skewed data; otherwise 1")
    data_skew_limit: float = setting(4.0, POSITIVE, "Skewness above which the data are skewed")
    batch_skew_limit: float = setting(0.5, POSITIVE, "Skewness above which the batch means are")
    max_spacer: int = setting(10, Whole(), "Most batches left out between those tested")
    skewed_max_spacer: int = setting(3, Whole(), "Most left out if the batch means are skewed")
    randomness_level: float = setting(0.2, FRACTION, "Level of the two-sided von Neumann test")
    batch_growth: float = setting(math.sqrt(2), GROWTH, "Factor on batch size if no spacer passes")
    count_shrink: float = setting(0.9, Number(above=0.5, below=1), "Factor on the count then")
    max_batches: int = setting(1024, Whole(4 * FEWEST_TESTED), "Largest final batch count")

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_setting("batch_growth", Number(above=1 / self.count_shrink))  # so the run grows

    def _first_batch_size(self, values: Array) -> int:
        return self.skewed_batch_size if _late_skew(values) > self.data_skew_limit else 1

    def _find_spacer(self, means: Array, spacing: Spacing) -> Spacing:
        """Leave out ever more batches between those kept, until these look independent."""
        skewed = _late_skew(means) > self.batch_skew_limit
        widest = self.skewed_max_spacer if skewed else self.max_spacer
        widest = min(widest, len(means) // FEWEST_TESTED - 1)
        for spacer in range(widest + 1):
            kept = means[spacer :: spacer + 1]
            p_value = 0.0 if is_tied(kept) else von_neumann_p_value(kept)
            trace(
                "randomness test: %d batches of %d, spacer %d, p = %.3g",
                *(len(kept), spacing.size, spacer, p_value),
            )
            if p_value >= self.randomness_level:
                return replace(spacing, spacer=spacer, passed=True)
        return replace(spacing, spacer=widest, passed=False)

    def _fewer_longer_batches(self, spacing: Spacing) -> Spacing:
        return Spacing(
            size=math.ceil(self.batch_growth * spacing.size),
            count=max(FEWEST_TESTED, math.ceil(self.count_shrink * spacing.count)),
            rounds=spacing.rounds + 1,
        )

    def _restored_count(self, spacing: Spacing) -> int:
        """The number of batches that passed, with the search's reductions undone."""
        kept = spacing.count // (spacing.spacer + 1)
        return min(math.ceil(kept / self.count_shrink**spacing.rounds), spacing.count)


def _skew(values: Array) -> float:
    return 0.0 if is_tied(values) else skewness(values)


def _late_skew(values: Array) -> float:
    return abs(_skew(values[-int(_SKEW_TEST_SHARE * len(values)) :]))


def adjusted_interval(
    means: Array, confidence: float, *, size: int, warmup: int, stride: int, origin: float = 0.0
) -> Interval:
    """The interval adjusted for correlation and skewness, from batch means less `origin`.

    Every `stride`-th mean, taken as independent, gives the skewness and degrees of freedom.
    """
    spaced = means[:: min(stride, len(means) // 3)]  # a skewness takes three values
    standard_error = standard_deviation(means) * math.sqrt(correlation_factor(means) / len(means))
    below, above = skew_adjusted_arms(_skew(spaced), len(spaced), len(spaced) - 1, confidence)
    centre = origin + float(means.mean())
    return Interval(
        estimate=centre,
        low=centre - below * standard_error,
        high=centre + above * standard_error,
        batch_size=size,
        batch_count=len(means),
        warmup=warmup,
    )
