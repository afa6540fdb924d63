"""Makes the plan of a stored study again, with today's code."""

from collections.abc import Sequence
from typing import Any

from harness.config.planning import plan_from_config
from harness.describing import OPAQUE
from harness.errors import JobError, UsageError
from harness.formatting import cell_label, is_set
from harness.plan import Plan
from harness.results import Results, study_of


def stored_plan(stored: Results) -> Plan:
    """This imports the classes that the folder's config names."""
    if any(mark in repr(stored.config) for mark in (OPAQUE, "__main__.", "<locals>", "<lambda>")):
        raise UsageError(
            f"{stored.folder} was made from objects that cannot be built again from its config. "
            "Define them as dataclasses with plain settings, in a module that can be imported."
        )
    try:
        return plan_from_config(stored.config, stored.manifest.name)
    except UsageError as error:
        raise UsageError(f"{stored.folder}: {error}") from error


def matching_cells(stored: Results, cells: Sequence[dict[str, Any]]) -> list[int]:
    """Where each stored cell is among today's, which are given by their columns."""

    def identity(columns: dict[str, Any]) -> tuple[Any, ...]:
        values = (columns.get(name) for name in study_of(stored).identity)
        return tuple(value if is_set(value) else None for value in values)

    places = {identity(columns): place for place, columns in enumerate(cells)}
    for cell in stored.manifest.cells:
        if identity(cell.columns) not in places:
            raise JobError(
                f"{stored.folder} has {cell_label(cell.columns)}, which its config no longer "
                "gives. Restore the config, or run the study again."
            )
    return [places[identity(cell.columns)] for cell in stored.manifest.cells]
