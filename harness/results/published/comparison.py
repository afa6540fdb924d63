"""Judges our figures against published ones."""

import math
from collections.abc import Hashable, Iterable
from decimal import Decimal
from typing import Any

import pandas as pd
from scipy.special import stdtrit

from harness.results.manifest import Manifest
from harness.studies import STUDIES
from harness.studies.measures import TABLE_1, is_percent, words_for
from harness.text.formatting import number

# The rates whose margin is binomial, and whose allowance is in points.
PROPORTIONS = (
    *("coverage", "joint_coverage", "miss_below", "miss_above", "silent_miss", "warned"),
    *("precision_met", "held", "failure", "pcs", "good_selection", "rejected"),
)
USUAL_MEASURES = (
    *(*PROPORTIONS, *TABLE_1, "rel_bias", "rmse"),
    *(measure for study in STUDIES.values() for measure in study.table),
)
_JUDGED = ("measure", "ours", "ours_se", "published", "margin", "verdict")
_STANDARD_ERRORS = 3.0


def is_stored_in_percent(measure: str) -> bool:
    return measure in (*PROPORTIONS, "best_kept", "rel_bias", "rel_precision")


def _in_order(measures: Iterable[str]) -> list[str]:
    """Once each: those of Table 1 first, led by coverage, and then any others."""
    given = dict.fromkeys(measures)
    return [name for name in dict.fromkeys(["coverage", *TABLE_1, *given]) if name in given]


def margins(judged: pd.DataFrame) -> str:
    """How far ours may be from the published figures and still agree, measure by measure."""
    parts = []
    for measure in _in_order(judged["measure"]):
        rows = judged[(judged["measure"] == measure) & judged["margin"].notna()]
        if is_percent(measure) and (measure in PROPORTIONS or rows["published"].min() <= 0):
            sizes, unit = 100 * rows["margin"], " points of"
        elif rows["published"].min() <= 0:  # a share of zero says nothing
            sizes, unit = rows["margin"], " in"
        else:
            sizes, unit = 100 * rows["margin"] / rows["published"], "% of"
        if len(sizes):
            ends = dict.fromkeys(number(size, 2) for size in (sizes.min(), sizes.max()))
            parts.append(f"{' to '.join(ends)}{unit} {words_for(measure)}")
    return ", ".join(parts)


def legend(judged: pd.DataFrame) -> str:
    """What the verdicts mean, with the margins of these comparisons."""
    sizes = margins(judged)
    return (
        "agrees: within three standard errors of the gap between the two studies, plus the paper's "
        f"rounding{f'. That margin is {sizes}' if sizes else ''}. "
        "close: outside the margin, but within 10%, or 2 points of a rate such as coverage."
    )


def allowance(measure: str, published: float) -> float:
    """The largest gap that is close."""
    return 0.02 if measure in PROPORTIONS else 0.1 * abs(published)


def leaves_out_failures(measure: str) -> bool:
    return measure not in PROPORTIONS or measure in ("warned", "rejected")


def compare(manifest: Manifest, summary: pd.DataFrame, false_alarms: float = 0) -> pd.DataFrame:
    """A row for each published figure: ours, theirs, and the verdict.

    With `false_alarms`, the margins are widened until that is the chance that any is passed.
    """
    identity = STUDIES[manifest.study].identity
    count = sum(len(cell.published["figures"]) for cell in manifest.cells if cell.published)
    comparisons = []
    # Most studies have no published figure, and a wide frame's records are slow to make.
    rows = zip(manifest.cells, summary.to_dict("records"), strict=True) if count else ()
    for cell, ours in rows:
        if not (paper := cell.published):
            continue
        about = {name: ours[name] for name in (*identity, "reconstructed", "cell")}
        errors = _STANDARD_ERRORS
        if false_alarms:
            errors = max(errors, -stdtrit(ours["replications"] - 1, false_alarms / (2 * count)))
        for measure in _in_order(paper["figures"]):
            figure = Decimal(paper["figures"][measure])
            figure = figure.scaleb(-2) if is_stored_in_percent(measure) else figure
            judged = _judge(measure, ours, figure, paper["replications"], errors)
            comparisons.append(about | judged | {"citation": paper["citation"]})
    names = [*identity, *_JUDGED, "reconstructed", "citation", "cell"]
    return pd.DataFrame(comparisons, columns=names)


def _judge(
    measure: str, ours: dict[Hashable, Any], figure: Decimal, their_count: int, errors: float
) -> dict[str, Any]:
    """`errors` is the margin, in standard errors of the gap."""
    value, error = (ours.get(name, math.nan) for name in (measure, f"{measure}_se"))
    theirs = float(figure)
    our_count = ours["replications"] - (ours["failed"] if leaves_out_failures(measure) else 0)
    margin, verdict = math.nan, "differs" if math.isinf(value) else ""
    if math.isfinite(error):
        if measure in PROPORTIONS:
            pooled = (value * our_count + theirs * their_count) / (our_count + their_count)
            variance = pooled * (1 - pooled)
        else:  # the paper gives no spread, so ours stands in for it
            variance = error**2 * our_count
        rounding = 10.0 ** int(figure.as_tuple().exponent) / 2
        margin = errors * math.sqrt(variance * (1 / our_count + 1 / their_count)) + rounding
        gap, close = abs(value - theirs), allowance(measure, theirs)
        verdict = "agrees" if gap <= margin else "close" if gap <= close + 1e-12 else "differs"
    return dict(zip(_JUDGED, (measure, value, error, theirs, margin, verdict), strict=True))
