"""A procedure's own numbers: one JSON text in a stored row, and `extra_NAME` columns once read."""

import json
from collections.abc import Mapping
from dataclasses import fields
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from harness.sampling.procedure_call import InvalidResult
from harness.studies.outcomes import CellRows
from procedures import Interval
from procedures.interface import Array

if TYPE_CHECKING:
    import pandas as pd

PREFIX = "extra_"
_STANDARD_FIELDS = frozenset(field.name for field in fields(Interval))


def encode(interval: Interval) -> str | None:
    """Its `extras` and the fields that a subclass adds. What is not a number is kept as text."""
    if type(interval) is Interval and type(interval.extras) is dict and not interval.extras:
        return None  # nearly every row
    if not isinstance(interval.extras, Mapping):
        raise InvalidResult(f"returned extras={interval.extras!r:.40}, not a dict of numbers")
    named: dict[str, Any] = dict(interval.extras)
    if type(interval) is not Interval:
        for name in (*(field.name for field in fields(interval)), *vars(interval)):
            if name not in _STANDARD_FIELDS and not name.startswith("_"):
                named.setdefault(name, getattr(interval, name, None))
    values = {encodable(name): _plain(value) for name, value in named.items() if value is not None}
    for name in values:
        if f"{name}_se" in values:
            raise InvalidResult(
                f"returned the extras {name} and {name}_se; rename the second, since the summary "
                "uses that name for the first one's standard error"
            )
    return json.dumps(values) if values else None


def _plain(value: Any) -> float | str:
    if isinstance(value, np.ndarray | np.generic) and value.size == 1:
        value = value.item()
    return float(value) if isinstance(value, Real) else encodable(value)


def encodable(value: object) -> str:
    """A lone surrogate, as in a file name that is not UTF-8, could not be read back."""
    return str(value).encode(errors="backslashreplace").decode()


def with_columns(rows: "pd.DataFrame") -> "pd.DataFrame":
    """The rows, with a column for each name that any of them has."""
    if "extras" not in rows or (texts := rows["extras"].dropna()).empty:
        return rows
    import pandas as pd

    decoded = pd.DataFrame(json.loads(f"[{','.join(texts)}]"), index=texts.index)
    return rows.join(decoded.add_prefix(PREFIX))


def measures(rows: CellRows) -> dict[str, Array]:
    return {name: _numbers(values) for name, values in rows.items() if name.startswith(PREFIX)}


def _numbers(values: Any) -> Array:
    if values.dtype == np.float64:
        return np.asarray(values)
    return np.array([value if isinstance(value, float) else np.nan for value in values])


def among(cell: Mapping[str, Any]) -> list[str]:
    """The extras among the columns of a row of the summary."""
    return [name for name in cell if name.startswith(PREFIX) and f"{name}_se" in cell]
