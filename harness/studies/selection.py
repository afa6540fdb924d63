"""The selection study: how often a procedure picks the best system, and at what cost."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

import numpy as np

from harness.errors import UsageError
from harness.sampling.procedure_call import InvalidResult
from harness.sampling.sample_paths import Meter
from harness.studies import statistics
from harness.studies.guards import FAILURE_GUARD, SAMPLE_SIZE_GUARD, Guard, level_guard
from harness.studies.options import Options
from harness.studies.outcomes import CellRows, share, succeeded
from harness.studies.study import Component, Study, when_ok
from harness.text.formatting import value_and_error
from procedures.interface import Array

# A system exactly delta behind is not "within delta", whichever way the subtraction rounded.
_ROUNDING = 1e-9
_MOST_SYSTEMS_LISTED = 10


class SelectionStudy(Study):
    name = "selection"
    needs = "selection procedures"
    identity = (*Study.identity, "delta", "confidence")
    row_types: ClassVar[dict[str, str]] = {
        "selected": "float",
        "opportunity_cost": "float",
        "best_kept": "float",
        "subset_size": "float",
        "observations": "floats",
        "warnings": "text",
    }
    table = ("pcs", "good_selection", "opportunity_cost", "best_kept", "subset_size", "sample_size")
    guards = (
        FAILURE_GUARD,
        level_guard("pcs", "probability of correct selection"),
        Guard("opportunity_cost", "opportunity cost", role="quality"),
        level_guard("best_kept", "probability of keeping the best"),
        Guard("subset_size", "subset size", role="cost"),
        SAMPLE_SIZE_GUARD,
    )

    def check_process(self, process: Component) -> None:
        if not callable(getattr(process.instance, "members", None)):
            raise UsageError(
                f"{process.label} is one system, and a selection procedure needs several. "
                "Choose a problem such as process=inventory or process=slippage."
            )

    def requests(
        self, process: Component, procedure: Component, options: Options, notes: list[str]
    ) -> list[Any]:
        from procedures.selection import SelectionRequest  # loads numba, which others may not need

        super().requests(process, procedure, options, notes)  # refuses targets and precisions
        larger = getattr(process.instance, "larger_is_better", True)
        common = getattr(process.instance, "common_random_numbers", False)
        return [
            SelectionRequest(options.delta, level, larger, common)
            for level in options.for_process(process.name).confidence
        ]

    def describe(
        self, process: Component, procedure: Component, request: Any, notes: list[str]
    ) -> dict[str, Any]:
        members = list(process.instance.members())
        if len(members) < 2:
            raise UsageError(f"{process.label} has {len(members)} system; selection needs two")
        if hasattr(procedure.instance, "check_systems"):
            procedure.instance.check_systems(len(members))
        best = _best_mean(members, request.larger_is_better)
        if math.isnan(best):
            notes.append(f"{process.label} states no true means, so only costs are reported.")
        return {
            "systems": len(members),
            "delta": request.delta,
            "confidence": request.confidence,
            "truth": best,
        }

    def record(self, procedure: Any, request: Any, meter: Meter) -> dict[str, Any]:
        members = list(meter.replication.process.members())
        systems = meter.systems(members, common_random_numbers=request.common_random_numbers)
        selection = procedure(systems, request)
        subset = getattr(selection, "subset", None)
        for system in (selection.best, *(subset or ())):
            if system not in range(len(members)):
                raise InvalidResult(f"selected system {system!r} of {len(members)}")
        if subset is not None and selection.best not in subset:
            raise InvalidResult(f"selected system {selection.best}, which its subset leaves out")
        chosen = [members[system] for system in subset or (selection.best,)]
        larger = request.larger_is_better
        cost = abs(_best_mean(members, larger) - _best_mean(chosen, larger))
        outcome = {"opportunity_cost": cost}
        if subset is not None:
            kept = cost if math.isnan(cost) else float(cost == 0)
            outcome = {"best_kept": kept, "subset_size": len(subset)}
        return {
            "selected": selection.best,
            **outcome,
            "observations": [system.used for system in systems],
            "warnings": "; ".join(selection.warnings),
        }

    def measures(self, rows: CellRows) -> dict[str, Array]:
        cost, known = rows["opportunity_cost"], np.isfinite(rows["truth"])
        # A subset is judged as a subset, so it is no rival to a procedure that picks one system.
        narrows = np.isfinite(rows["subset_size"]).any()
        good = share(cost < rows["delta"] * (1 - _ROUNDING), known & ~narrows)
        return {
            "pcs": share(cost == 0, known & ~narrows),
            "good_selection": good,
            "held": good,
            "opportunity_cost": cost,
            "best_kept": share(rows["best_kept"] == 1, known & narrows),
            "subset_size": rows["subset_size"],
            "sample_size": when_ok(rows, "sample_size"),
            "per_system": when_ok(rows, "sample_size") / rows["systems"],
            "published_run_rank": share(
                rows["sample_size"] <= rows["published_run"],
                succeeded(rows) & np.isfinite(rows["published_run"]),
            ),
        }

    def extras(self, rows: CellRows, measures: dict[str, Array]) -> dict[str, float]:
        extras = statistics.with_wilson("pcs", measures["pcs"])
        counts = rows["observations"][succeeded(rows)]
        if len(counts) and len(counts[0]) <= _MOST_SYSTEMS_LISTED:
            for i, column in enumerate(np.stack(counts).T):
                extras |= statistics.with_error(f"system_{i}", statistics.mean_with_error(column))
        return extras

    def remarks(self, cell: Mapping[str, Any]) -> Iterator[str]:
        if math.isfinite(cell["published_run_rank"]):
            rank, error = value_and_error(
                cell["published_run_rank"], cell["published_run_rank_se"], percent=True
            )
            yield (
                f"{cell['published_in']} has one run of {cell['procedure']}, with "
                f"{cell['published_run']:,.0f} observations; {rank}% (s.e. {error}) of ours took "
                "at most that many."
            )


def _best_mean(members: list[Any], larger_is_better: bool) -> float:
    means = np.array([getattr(member, "mean", math.nan) for member in members], dtype=float)
    return float(means.max() if larger_is_better else means.min())
