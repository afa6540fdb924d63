"""Finds what a paper published for a cell, by its settings and never by its names."""

import csv
import math
import pkgutil
from functools import cache
from typing import Any

import yaml

from harness.config.catalogue import CONF
from harness.studies.study import Component
from procedures import Quantile

_NOT_FIGURES = ("procedure", "precision", "p", "truth", "replications")


@cache
def _tables() -> list[tuple[dict[str, Any], list[dict[str, str]]]]:
    return [
        (
            yaml.safe_load(path.read_bytes()),
            list(csv.DictReader(path.with_suffix(".csv").read_text("utf-8").splitlines())),
        )
        for path in sorted((CONF / "published").glob("*.yaml"))
    ]


def published_row(process: Component, procedure: Component, request: Any) -> dict[str, Any] | None:
    """Figures are kept as printed, since their last digit says how they were rounded."""
    target = getattr(request, "target", None)
    if not isinstance(target, Quantile) or request.absolute_precision is not None:
        return None
    for about, rows in _tables():
        for row in rows:
            if (
                float(row["p"]) == target.p
                and (float(row["precision"] or 0) or None) == request.precision
                and about["confidence"] == request.confidence
                and not process.truths
                and _is(process.instance, about["process"])
                and _is(procedure.instance, about["procedures"][row["procedure"]])
            ):
                printed = {
                    k.removesuffix("_pct"): v for k, v in row.items() if k not in _NOT_FIGURES
                }
                return {
                    "citation": about["citation"],
                    "replications": int(row["replications"]),
                    "figures": {measure: text for measure, text in printed.items() if text},
                }
    return None


def published_run(process: Component, procedure: Component, request: Any) -> dict[str, Any]:
    """A selection cell's columns for the sample size of a single published run, or NaN."""
    if not hasattr(request, "delta"):
        return {}
    for path in sorted((CONF / "published" / "single_runs").glob("*.yaml")):
        about = yaml.safe_load(path.read_bytes())
        same_request = (about["delta"], about["confidence"]) == (request.delta, request.confidence)
        if not (same_request and _is(process.instance, about["process"])):
            continue
        for run in about["runs"]:
            if _is(procedure.instance, run["procedure"]):
                return {
                    "published_run": float(run["sample_size"]),
                    "published_in": about["citation"],
                }
    return {"published_run": math.nan, "published_in": ""}


def _is(instance: Any, node: dict[str, Any]) -> bool:
    settings = dict(node)
    target = settings.pop("_target_")
    if type(instance).__name__ != target.rpartition(".")[2]:
        return False
    kind = pkgutil.resolve_name(target)
    return type(instance) is kind and instance == kind(**settings)
