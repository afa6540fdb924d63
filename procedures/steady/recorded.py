"""`n_steady`: an interval from recorded or fixed-length output, or a warning."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from procedures.base import GivenLength
from procedures.interface import Exceedance, Interval, Mean, Quantile, Request, Source
from procedures.settings import SWITCH, Whole, setting
from procedures.sources import Recorded, run_length
from procedures.steady.examination import Examination, Look
from procedures.steady.joint import family_confidence, shared_confidence
from procedures.steady.memory import LONG_MEMORY
from procedures.steady.pooling import average_run
from procedures.warmup.names import warmup_rule


@dataclass(frozen=True, kw_only=True)
class NSteady(GivenLength):
    """Our procedure for output of a given length: one run, or several that are pooled.

    1. Cut the output, or for a quantile or probability its indicator, into 512 blocks.
    2. Delete twice the shortest start that leaves a flat spectrum and an ordinary first stretch.
    3. Take the standard error from the slowest cosines, and widen it as far as they suggest long
       memory. Lengthen an arm for skewness.
    4. Warn of each check that fails.

    `warmup` is applied before step 1.
    """

    targets = (Mean, Quantile, Exceedance)

    runs: int | None = setting(None, Whole(), "Runs to pool; null is all recorded, or 1")
    long_memory: bool = setting(True, SWITCH, LONG_MEMORY)

    def interval(self, source: Source, request: Request) -> Interval:
        return self.examine(source, request).interval

    def examine(self, source: Source, request: Request) -> Examination:
        """The interval together with the outcome of every check."""
        return self.examine_jointly(source, [request])[0]

    def jointly(self, source: Source, requests: Sequence[Request]) -> list[Interval]:
        """An interval for each request, from the same runs, so that all cover together.

        Args:
            source: The run or runs.
            requests: Each has its own target and precision, and the family's confidence.
        """
        found = (each.interval for each in self.examine_jointly(source, requests))
        return list(map(self._noting_precision, found, requests))

    def examine_jointly(self, source: Source, requests: Sequence[Request]) -> list[Examination]:
        """The intervals of `jointly`, each with the outcome of every check."""
        confidence = family_confidence(requests)
        count = self.runs or getattr(source, "run_count", None) or 1
        sources = [source] if count == 1 else [source.replication(i) for i in range(count)]
        runs = [each.first(run_length(self.n, each)) for each in sources]
        seen, length = source, len(runs[0])
        if count > 1 and self.warmup:
            seen = Recorded(average := average_run(runs))
            length = len(average)
        truncation = warmup_rule(self.warmup).truncate(seen, length)
        kept = [run[truncation.point :] for run in runs]
        with truncation.counted_in_shortfalls():
            looks = [Look(kept, request.target, None, self.long_memory) for request in requests]
        level = shared_confidence(looks, confidence)
        found = (look.examination(level) for look in looks)
        return [replace(each, interval=truncation.added_to(each.interval)) for each in found]
