"""Raatikainen's sequential procedure, on P-squared estimates."""

import math
from dataclasses import dataclass

import numpy as np

from procedures.base import IntervalProcedure, requested_p
from procedures.errors import DegenerateData
from procedures.interface import Array, Interval, Quantile, Request, Source, trace
from procedures.numerics.intervals import t_interval
from procedures.numerics.order_statistics import sample_quantile
from procedures.numerics.p_squared import Markers
from procedures.quantile.common import shortest_batch, tied
from procedures.settings import FRACTION, GROWTH, ListOf, Whole, setting
from procedures.sources import frozen
from procedures.stopping import rounds
from procedures.variance import HeidelbergerWelch

# A value repeated this often, as a share of the tail beyond the quantile, is an atom.
_ATOM_SHARE = 0.1


@dataclass(frozen=True, kw_only=True)
class Raatikainen(IntervalProcedure):
    """Raatikainen (1990), reconstructed from its outline in Alexopoulos and Kelton (2017).

    1. Follow the quantile with the extended P-squared algorithm, which stores no observations.
    2. Count the observations at or under the current estimate, in 100 to 200 batches.
    3. At a checkpoint, estimate the variance of their share by Heidelberger and Welch's spectral
       method, and the density from the markers. The standard error is the first's root over the
       second.
    4. Stop if the t interval meets the precision; otherwise go 1.5 times as far.

    Nothing is deleted as warm-up. With no precision it stops at the first checkpoint.
    `other_quantiles` are followed too, as the procedure is meant for several at once.
    """

    targets = (Quantile,)
    reconstructed = True

    first_batch_size: int = setting(512, Whole(), "Batch size at the first checkpoint")
    min_batches: int = setting(100, Whole(8), "Batch count there; at least 4 x points")
    growth: float = setting(1.5, GROWTH, "Ratio of each checkpoint to the last")
    points: int = setting(25, Whole(2), "Points of the log periodogram that are fitted")
    degree: int = setting(2, Whole(0), "Degree of the fitted polynomial")
    other_quantiles: tuple[float, ...] = setting(
        (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99),
        ListOf(FRACTION),
        "More quantiles to follow; each adds two markers to the five",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_setting("min_batches", Whole(4 * self._spectral_estimator().points))

    def interval(self, source: Source, request: Request) -> Interval:
        p = requested_p(request)
        m = max(self.first_batch_size, shortest_batch(p))
        run = _Run(source, p, sorted({p, *self.other_quantiles}), m, self.min_batches)
        checkpoint = self.min_batches * m
        for _ in rounds("reach the precision"):
            run.advance(checkpoint)
            interval = self._spectral_interval(run, p, request.confidence)
            goal = request.half_length_goal(interval.estimate)
            trace("checkpoint %d: half-length %.4g, goal %.4g", run.n, interval.half_length, goal)
            if interval.half_length <= goal:
                break
            checkpoint = math.ceil(self.growth * run.n)
        return interval

    def _spectral_estimator(self) -> HeidelbergerWelch:
        return HeidelbergerWelch(points=self.points, degree=self.degree)

    def _spectral_interval(self, run: "_Run", p: float, confidence: float) -> Interval:
        shares = np.array(run.counts) / run.batch_size
        if np.ptp(shares) == 0:
            raise DegenerateData(
                f"every batch has the same share under the estimate of the {p:g}-quantile: the "
                "values are tied, or the markers have locked up away from it; try sqsts"
            )
        spectral = self._spectral_estimator().variance(shares)
        return t_interval(
            run.markers.quantile(p),
            spectral.sigma / math.sqrt(len(shares)) * run.markers.sparsity(p),
            spectral.degrees_of_freedom,
            confidence,
            batch_size=run.batch_size,
            batch_count=len(shares),
        )


class _Run:
    """All that is kept of the run: the markers, and fewer than 2 x min_batches counts."""

    def __init__(
        self, source: Source, p: float, followed: list[float], batch_size: int, min_batches: int
    ) -> None:
        self._source, self._p, self._min_batches = source, p, min_batches
        self.batch_size = batch_size
        self.counts: list[int] = []
        self.n = 2 * len(followed) + 3  # an observation for each marker
        opening = source.first(self.n + min_batches * batch_size)
        _refuse_atom(opening, p)
        self.markers = Markers(followed, opening[: self.n])

    def advance(self, checkpoint: int) -> None:
        while self.n < checkpoint or len(self.counts) < self._min_batches:
            batch = self._source.first(self.n + self.batch_size)[self.n :]
            self.counts.append(self.markers.update(frozen(batch), self._p))
            self.n += self.batch_size
            if len(self.counts) == 2 * self._min_batches:
                self.counts = np.reshape(self.counts, (-1, 2)).sum(axis=1).tolist()
                self.batch_size *= 2


def _refuse_atom(opening: Array, p: float) -> None:
    """The markers would interpolate across an atom and report a density that does not exist."""
    repeats = np.count_nonzero(opening == sample_quantile(opening, p))
    if repeats > _ATOM_SHARE * min(p, 1 - p) * len(opening):
        raise tied(p)
