"""Finds the published row for a cell, and judges our figures against it."""

import csv
import math
import pkgutil
from decimal import Decimal
from functools import cache
from typing import Any

import pandas as pd
import yaml
from scipy.special import stdtrit

from harness.catalogue import CONF
from harness.plan import Cell
from harness.store.manifest import Manifest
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


@cache
def _tables() -> list[tuple[dict[str, Any], list[dict[str, str]]]]:
    return [
        (
            yaml.safe_load(path.read_bytes()),
            list(csv.DictReader(path.with_suffix(".csv").read_text("utf-8").splitlines())),
        )
        for path in sorted((CONF / "published").glob("*.yaml"))
    ]


def published_row(cell: Cell) -> dict[str, Any] | None:
    """Figures are kept as printed, since their last digit says how they were rounded."""
    columns = cell.columns
    if columns.get("target") != "quantile" or cell.request.absolute_precision is not None:
        return None
    for about, rows in _tables():
        for row in rows:
            if (
                float(row["p"]) == columns["p"]
                and (float(row["precision"] or 0) or None) == cell.request.precision
                and about["confidence"] == columns["confidence"]
                and not cell.process.truths
                and _is(cell.process.instance, about["process"])
                and _is(cell.procedure.instance, about["procedures"][row["procedure"]])
            ):
                printed = {c.measure: row[c.measure + "_pct" * c.percent] for c in MEASURES}
                return {
                    "citation": about["citation"],
                    "replications": int(row["replications"]),
                    "figures": {measure: text for measure, text in printed.items() if text},
                }
    return None


def _is(instance: Any, node: dict[str, Any]) -> bool:
    settings = dict(node)
    target = settings.pop("_target_")
    if type(instance).__name__ != target.rpartition(".")[2]:
        return False
    kind = pkgutil.resolve_name(target)
    return type(instance) is kind and instance == kind(**settings)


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
