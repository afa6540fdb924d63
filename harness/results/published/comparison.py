"""Judges our figures against published ones."""

import math
from decimal import Decimal
from typing import Any

import pandas as pd
from scipy.special import stdtrit

from harness.results.manifest import Manifest
from harness.studies import STUDIES
from harness.studies.study import Column

MEASURES = (
    Column("coverage", "coverage %", percent=True),
    Column("abs_bias", "abs. error"),
    Column("half_length", "half-length"),
    Column("rel_precision", "rel. prec. %", percent=True),
    Column("batch_size", "batch size"),
    Column("sample_size", "sample size"),
)
FAMILY_ERROR_RATE = 0.05
CLOSE_RELATIVE = 0.10
CLOSE_COVERAGE = 0.02
LEGEND = (
    "agrees: within the Monte Carlo error of both studies and the paper's rounding, at 95% over "
    "all comparisons. close: outside that, but within 10%, or 2 points of coverage."
)


def compare(manifest: Manifest, summary: pd.DataFrame) -> pd.DataFrame:
    """A row for each published figure: ours, theirs, and the verdict."""
    identity = STUDIES[manifest.study].identity
    count = sum(len(cell.published["figures"]) for cell in manifest.cells if cell.published)
    comparisons = []
    for cell, ours in zip(manifest.cells, summary.to_dict("records"), strict=True):
        for column in MEASURES:
            if cell.published and (printed := cell.published["figures"].get(column.measure)):
                figure = Decimal(printed).scaleb(-2 if column.percent else 0)
                judged = _judge(column.measure, ours, figure, cell.published["replications"], count)
                about = {"citation": cell.published["citation"], "cell": cell.key}
                comparisons.append(
                    {name: ours[name] for name in (*identity, "reconstructed")} | judged | about
                )
    judged_names = ["measure", "ours", "ours_se", "published", "margin", "verdict"]
    names = [*identity, *judged_names, "reconstructed", "citation", "cell"]
    return pd.DataFrame(comparisons, columns=names)


def _judge(
    measure: str, ours: dict[str, Any], figure: Decimal, their_count: int, comparisons: int
) -> dict[str, Any]:
    value, error, theirs = ours[measure], ours[f"{measure}_se"], float(figure)
    our_count = ours["replications"] - (0 if measure == "coverage" else ours["failed"])
    margin, verdict = math.nan, ""
    if math.isfinite(error):
        if measure == "coverage":
            pooled = (value * our_count + theirs * their_count) / (our_count + their_count)
            variance, freedom = pooled * (1 - pooled), our_count + their_count - 2
        else:  # the paper gives no spread, so ours stands in for it
            variance, freedom = error**2 * our_count, our_count - 1
        critical = float(stdtrit(freedom, 1 - FAMILY_ERROR_RATE / (2 * comparisons)))
        rounding = 10.0 ** int(figure.as_tuple().exponent) / 2
        margin = critical * math.sqrt(variance * (1 / our_count + 1 / their_count)) + rounding
        close = CLOSE_COVERAGE if measure == "coverage" else CLOSE_RELATIVE * abs(theirs)
        gap = abs(value - theirs)
        verdict = "agrees" if gap <= margin else "close" if gap <= close + 1e-12 else "differs"
    return {
        "measure": measure,
        "ours": value,
        "ours_se": error,
        "published": theirs,
        "margin": margin,
        "verdict": verdict,
    }
