"""Works out how much data a precision that was missed would take."""

import math
from dataclasses import replace

from harness.analysis.estimate.answer import Answer
from harness.analysis.findings import Finding

_MOST_NEEDED = 10**15


def with_projection(answer: Answer, missed: Finding | None = None) -> Answer:
    """The half-length falls as one over the root of the data that follows the warm-up."""
    interval, request, series = answer.interval, answer.request, answer.series
    if interval is None or answer.precision_met is not False:
        return answer
    if math.isinf(interval.half_length):
        return answer.plus(Finding("one_sided"))
    answer = answer.plus(missed or Finding("precision_missed"))
    if request.precision and interval.low <= 0 <= interval.high:
        answer = answer.plus(Finding("near_zero"))
    shortfall, used = answer.shortfall, sum(answer.used)
    if shortfall * shortfall * used > _MOST_NEEDED:
        return answer
    if series.replicated and (count := len(answer.used)) > 1:
        runs = math.ceil(count * shortfall**2)
        return replace(answer, runs_needed=runs, needed=_round_up(used * runs / count))
    warmup = answer.warmup
    return replace(answer, needed=_round_up(warmup + (used - warmup) * shortfall**2))


def _round_up(count: float) -> int:
    """To two significant figures, which is all that such a projection is worth."""
    step = 10 ** max(0, len(str(int(count))) - 2)
    return math.ceil(count / step) * step
