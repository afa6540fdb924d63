"""Spots the totals and averages that a simulator or a spreadsheet adds below the data."""

import re
from collections.abc import Sequence

import numpy as np

from harness.analysis.select.checks.sample import Feature
from procedures.interface import Array

_MOST_ROWS, _FEWEST_ABOVE, _COMPARED_ROWS = 12, 3, 400
_RARE, _UNLIKELY = 1e-3, 0.05
_TOTAL = re.compile(
    r"(?i)\W*(grand |overall )?(total[es]?|sum|summary|mean|average|avg|gesamt|summe|mittelwert"
    r"|moyenne|somme|suma|promedio|итого|среднее|合计|合計|平均)\b\W*"
)
_OTHER_STATISTIC = re.compile(r"(?i)\W*(min|max|median|count|n\b|sd\b|std|stdev|standard|var)")


def labelled_summary(feature: Feature) -> int:
    """How many of the last rows this column labels as a summary, with a word such as "Total"."""
    tail, count, has_total = feature[-_COMPARED_ROWS:], 0, False
    for rows in range(1, min(_MOST_ROWS, len(tail.codes) - _FEWEST_ABOVE) + 1):
        if not np.isnan(tail.numbers[-rows]) or (tail.codes == tail.codes[-rows]).sum() > 1:
            break
        # Among numbers, "Mean wait" is a summary's label. Among remarks, "total loss" is not.
        label, among_numbers = tail.label(-rows), not np.isnan(tail.numbers[0])
        is_total = bool(_TOTAL.match(label) if among_numbers else _TOTAL.fullmatch(label))
        has_total |= is_total
        count = rows if is_total or _OTHER_STATISTIC.match(label) else count
    return count if has_total else 0


def unlabelled_summary(values: Array, features: Sequence[Feature]) -> tuple[int, str] | None:
    """A row, counted from the end, that holds the sum or the average of those above; and which."""
    most = min(_MOST_ROWS, len(values) - _FEWEST_ABOVE)
    head = values[:-most].sum()  # apart from the last rows, which may be far larger
    for rows in range(most, 0, -1):
        odd = any(_breaks_pattern(x.numbers[-_COMPARED_ROWS:], rows) for x in features)
        level, total = _UNLIKELY if odd else _RARE / rows**3, head + values[-most:-rows].sum()
        for statistic in ("sum", "average"):
            if _chance(values[:-rows], float(values[-rows]), total, statistic) < level:
                return rows, statistic
    return None


def _breaks_pattern(numbers: Array, rows: int) -> bool:
    """Whether a column that has risen so far has no greater number that many rows from its end."""
    above = numbers[:-rows]
    return bool(len(above) > 1 and (np.diff(above) > 0).all() and not numbers[-rows] > above[-1])


def _chance(above: Array, value: float, total: float, statistic: str) -> float:
    """How likely an observation would be to match the statistic this well; 1 if it does not."""
    recent = above[-1000:]
    expected, spread = total if statistic == "sum" else total / len(above), np.ptp(recent)
    if not spread:
        return 1.0
    rounding = _last_place(np.array([value])) / 2
    # A program averages its own unrounded values, so the rounding of the column adds to the gap.
    noise = _last_place(recent[-20:]) * (len(above) ** (0.5 if statistic == "sum" else -0.5))
    noise *= (recent != np.round(recent)).any()
    tolerance = max(rounding + noise, 1e-9 * abs(expected))
    if abs(value - expected) > tolerance:
        return 1.0
    # The density near the value, from the distance to a tenth of the other values.
    distances = np.sort(np.abs(recent - value))
    near = max(2, len(recent) // 10)
    if statistic == "sum" and distances[0] > spread:
        return 0.0
    reach = max(distances[near], tolerance)
    return float(min(0.99, (distances <= reach).mean() * tolerance / reach))


def _last_place(values: Array) -> float:
    """The unit of the last decimal place that the values use."""
    places = next((d for d in range(15) if (np.round(values, d) == values).all()), 15)
    return 10.0**-places
