"""FIRQUEST: an automated interval for a quantile from independent runs of given length."""

from dataclasses import dataclass, replace

from procedures.base import Replicated
from procedures.interface import Interval, Request, Source
from procedures.quantile.fquest import Quest
from procedures.warmup.names import warmup_rule
from procedures.warmup.rule import Truncation

# The batch counts per run, by the fewest runs to which they apply.
_BATCH_COUNTS = {
    33: (1,),
    23: (2, 1),
    17: (3, 2, 1),
    10: (4, 3, 2, 1),
    5: (5, 4, 3, 2),
    4: (6, 5, 4, 3),
    3: (10, 8, 6, 4),
    2: (14, 11, 8, 5),
}


@dataclass(frozen=True, kw_only=True)
class FIRQuest(Quest, Replicated):
    """FIRQUEST (Lolos et al. 2025): FQUEST for `runs` independent runs of length `n`.

    1. Find FQUEST's warm-up in each run, from 25 batches. Delete the longest from all of them.
    2. Cut each run into b batches, fewer the more runs there are. Make FQUEST's four tests on all
       the batches, listed run by run. A rejection moves on to a smaller b.
    3. If all four pass, deliver the combined interval. Otherwise warn, and deliver FQUEST's
       cautious one, without its allowance for correlation between batches.

    `runs=None` means every run of a recording, or 10. The interval's batch count is the total.
    """

    warmup_batches: int = 25

    def interval(self, source: Source, request: Request) -> Interval:
        runs, lengths = self._runs_and_lengths(source, whole=True)
        n = min(lengths)
        longest = Truncation.longest([warmup_rule(self.warmup).truncate(run, n) for run in runs])
        if max(lengths) > n:
            note = f"the runs differ in length, so all were cut to the shortest, {n:,}"
            longest = replace(longest, warnings=(*longest.warnings, note))
        counts = next(counts for fewest, counts in _BATCH_COUNTS.items() if len(runs) >= fewest)
        with longest.counted_in_shortfalls():
            kept = [run.first(n)[longest.point :] for run in runs]
            return longest.added_to(self._from_runs(kept, counts, request))
