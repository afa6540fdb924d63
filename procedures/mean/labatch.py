"""Batch means with interim reviews: the FNB, SQRT, LBATCH and ABATCH rules."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from procedures.base import IntervalProcedure
from procedures.errors import DegenerateData, InsufficientData
from procedures.interface import Interval, Mean, Request, Source, trace
from procedures.mean.growing_run import GrowingRun
from procedures.numerics.hypothesis_tests import von_neumann_p_value
from procedures.numerics.intervals import t_interval
from procedures.numerics.moments import NO_SPREAD, standard_deviation
from procedures.settings import FRACTION, SWITCH, Whole, setting
from procedures.sources import run_length
from procedures.stopping import rounds, seeking_precision, shortfall
from procedures.targets import as_mean_if_needed
from procedures.warmup.rule import RUN_LENGTH

# LABATCH.2's first counts and sizes: with a size above 1, every SQRT step doubles the run.
_STARTS = (
    *((3, 1), (7, 5), (21, 5), (15, 7), (25, 7), (35, 7), (11, 8), (13, 9), (17, 12), (51, 12)),
    *((85, 12), (21, 15), (36, 17), (60, 17), (84, 17), (27, 19), (25, 21), (35, 21), (31, 22)),
    *((93, 22), (37, 26), (57, 27), (41, 29), (66, 31), (45, 32), (47, 33), (51, 36), (68, 36)),
    *((85, 36), (55, 39), (87, 41), (61, 43), (65, 46), (69, 49), (71, 50), (60, 51), (84, 51)),
    *((75, 53), (79, 56), (85, 60), (89, 63), (93, 66), (95, 67), (99, 70), (85, 84), (96, 85)),
)
_OPEN_START = (7, 5)

_STILL_CORRELATED = (
    "the batch means failed von Neumann's randomness test at the last review, so the interval "
    "may be too narrow; use a longer run"
)


@dataclass(frozen=True)
class Review:
    """One interim review, of the first `length` observations.

    `sigma` is the square root of the variance-parameter estimate, which should level off from one
    review to the next. `p_value` is that of von Neumann's test for positive correlation.
    """

    length: int
    interval: Interval
    sigma: float
    p_value: float


@dataclass(frozen=True, kw_only=True)
class ReviewedBatchMeans(IntervalProcedure):
    """Reviews at run lengths that double (Fishman and Yarberry 1997). Nothing is deleted.

    Between reviews, an FNB step doubles the batch size, and a SQRT step multiplies both the size
    and the count by about sqrt 2. For a given length, the reviews are those of Fishman's
    program LABATCH.2. The published rules leave stopping to the user. Here:

    - With a precision, stop at the first review of at least `min_length` observations that meets
      it and, if the rule tests for correlation, finds none.
    - Without one, review up to `n` observations. The interval is centred on the mean of all `n`,
      with the variance parameter of the last review.
    """

    targets = (Mean,)

    n: int | None = setting(None, Whole(3), RUN_LENGTH)
    min_length: int = setting(10_000, Whole(), "Shortest run that may stop at a precision")
    l_upper: int = setting(30, Whole(3), "Most batches in a first review that is chosen for n")
    first_batches: int | None = setting(
        None, Whole(3), "Batches in the first review; null is 7, unless it is chosen for n"
    )
    first_batch_size: int | None = setting(
        None, Whole(), "Their size; null is 5. If both are null, they are chosen for n"
    )
    double_unit_batches: bool = setting(True, SWITCH, "Whether batches of 1 take an FNB step")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.n is not None:
            self._check_setting("n", Whole(math.prod(self._start(self.n))))

    def reviews(self, source: Source, request: Request) -> list[Review]:
        """Every review up to the one that gives the interval, except those with tied batches."""
        self.check(request)
        source, request = as_mean_if_needed(self, source, request)
        return self._reviews(GrowingRun(source), request, self._length(source, request))

    def interval(self, source: Source, request: Request) -> Interval:
        run, n = GrowingRun(source), self._length(source, request)
        reviews = self._reviews(run, request, n)
        last = reviews[-1]
        if n is None:
            return last.interval
        mean = float(run.means(1, n)[0])
        assert last.interval.degrees_of_freedom is not None
        return t_interval(
            run.origin + mean,
            last.sigma / math.sqrt(n),
            last.interval.degrees_of_freedom,
            request.confidence,
            batch_size=last.interval.batch_size,
            batch_count=last.interval.batch_count,
            warnings=(_STILL_CORRELATED,) if self._finds_correlation(reviews) else (),
        )

    def _takes_sqrt_step(self, reviews: list[Review]) -> bool:
        return False

    def _finds_correlation(self, reviews: list[Review]) -> bool:
        return False

    def _length(self, source: Source, request: Request) -> int | None:
        return None if request.has_precision else run_length(self.n, source)

    def _reviews(self, run: GrowingRun, request: Request, n: int | None) -> list[Review]:
        reviews: list[Review] = []
        count, size = self._start(n)
        layouts, stretch = _after_sqrt_steps(count, size), 1
        if n is not None and n < count * size:
            raise InsufficientData(count * size, n, "the first review")
        with seeking_precision(request):
            for _ in rounds("reach the precision"):
                review = _review(run, count, stretch * size, request.confidence)
                if review:
                    reviews.append(review)
                    if n is None and self._may_stop(reviews, request):
                        break
                if size == 1 and self.double_unit_batches:  # sqrt 2 would round back to 1
                    size, layouts = 2, _after_sqrt_steps(count, 2)
                elif self._takes_sqrt_step(reviews):
                    count, size = next(layouts)
                else:
                    stretch *= 2
                if n is not None and count * stretch * size > n:
                    break
        if review is None:
            raise DegenerateData(NO_SPREAD)
        return reviews

    def _start(self, n: int | None) -> tuple[int, int]:
        """The first count and size: as set, or else those whose last review leaves least of n."""
        if n is None or self.first_batches or self.first_batch_size:
            return self.first_batches or _OPEN_START[0], self.first_batch_size or _OPEN_START[1]

        def merit(start: tuple[int, int]) -> tuple[int, int]:
            """The length of the last review. A tie goes to the shorter first review."""
            first = math.prod(start)
            return first * 2 ** (n // first).bit_length() // 2 if first <= n else 0, -first

        return max((start for start in _STARTS if start[0] <= self.l_upper), key=merit)

    def _may_stop(self, reviews: list[Review], request: Request) -> bool:
        interval = reviews[-1].interval
        return (
            reviews[-1].length >= self.min_length
            and not self._finds_correlation(reviews)
            and shortfall(interval.half_length, interval.estimate, request) <= 1
        )


def _after_sqrt_steps(count: int, size: int) -> Iterator[tuple[int, int]]:
    """Counts and sizes under SQRT steps alone. After (7, 5): (10, 7), (14, 10), (20, 14), ..."""
    layout, following = (count, size), (round(math.sqrt(2) * count), round(math.sqrt(2) * size))
    while True:
        layout, following = following, (2 * layout[0], 2 * layout[1])
        yield layout


def _review(run: GrowingRun, count: int, size: int, confidence: float) -> Review | None:
    means = run.means(count, size)
    if not run.has_spread(means):
        return None
    review = Review(
        length=count * size,
        interval=run.t_interval(means, size, confidence),
        sigma=math.sqrt(size) * standard_deviation(means),
        p_value=von_neumann_p_value(means, two_sided=False),
    )
    trace(
        "review: %d batches of %d, mean %.6g, sigma %.4g, p = %.3g",
        *(count, size, review.interval.estimate, review.sigma, review.p_value),
    )
    return review


@dataclass(frozen=True, kw_only=True)
class FNB(ReviewedBatchMeans):
    """A fixed number of batches, doubled in size at each review."""


@dataclass(frozen=True, kw_only=True)
class SqrtRule(ReviewedBatchMeans):
    """Batch size and count both grow as sqrt n (Chien 1989)."""

    def _takes_sqrt_step(self, reviews: list[Review]) -> bool:
        return True


@dataclass(frozen=True, kw_only=True)
class _TestedBatchMeans(ReviewedBatchMeans):
    randomness_level: float = setting(0.1, FRACTION, "Level of von Neumann's test")

    def _takes_sqrt_step(self, reviews: list[Review]) -> bool:
        return bool(reviews) and not self._finds_correlation(reviews)


@dataclass(frozen=True, kw_only=True)
class LBatch(_TestedBatchMeans):
    """FNB steps until the batch means first pass von Neumann's test, then SQRT steps for good.

    Fishman and Yarberry (1997).
    """

    def _finds_correlation(self, reviews: list[Review]) -> bool:
        return all(review.p_value < self.randomness_level for review in reviews)


@dataclass(frozen=True, kw_only=True)
class ABatch(_TestedBatchMeans):
    """A SQRT step after each review that passes von Neumann's test, an FNB step after the others.

    Fishman and Yarberry (1997).
    """

    def _finds_correlation(self, reviews: list[Review]) -> bool:
        return reviews[-1].p_value < self.randomness_level
