"""Turns dates, times of day and durations into seconds."""

import re
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from harness.analysis.read.numbers import BadCell, Place
from procedures.interface import Array

if TYPE_CHECKING:
    import pandas as pd

_DATE = r"^\d{4}[-/]\d\d[-/]\d\d(?:[T ]\d[\d:]*(?:[.,]\d+)? ?(?:Z|[-+][\d:]+)?)?$"
_CLOCK = r"(?:-?\d+ days?,? \+?|-)?\d+:[0-5]\d:[0-5]\d(?:[.,]\d+)?"
_WITH_UNITS = r"-?(?:\d+(?:\.\d+)? ?(?:[nuµm]?s|sec|min|h|days?) ?)+"
_DURATION = rf"^(?:{_CLOCK}|{_WITH_UNITS})$"
_TIME = re.compile(f"{_DATE}|{_DURATION}")
_FORMS = (
    "; a time must be a number, hh:mm:ss, or an ISO date such as 2024-03-01 12:30:00, and of one "
    "kind throughout"
)


def is_time(cell: str) -> bool:
    return bool(_TIME.match(cell))


def is_date(cell: str) -> bool:
    return bool(re.match(_DATE, cell))


def date_origin(cells: pa.ChunkedArray) -> int | None:
    """The first date, in whole seconds since 1970, or None if the cells are not dates."""
    if not _are_dates(cells):
        return None
    moments = _moments(cells[:1000]).dropna()
    return int(moments.iloc[0].timestamp()) if len(moments) else None


def to_seconds(cells: pa.ChunkedArray, where: Place, origin: int = 0) -> Array:
    """Dates count from `origin` seconds after 1970; a near origin keeps their finest digits.

    `where(row)` names a cell for the message if it is not a time.
    """
    import pandas as pd

    if _are_dates(cells):
        elapsed = _moments(cells) - pd.Timestamp(origin, unit="s", tz="UTC")
    elif pa.types.is_duration(cells.type):
        elapsed = cells.to_pandas()
    else:
        # pandas would take a bare number for nanoseconds, and drop a decimal comma.
        text = pc.replace_substring_regex(_only(cells, _DURATION), r"(\d),(\d)", r"\1.\2")
        elapsed = pd.to_timedelta(text.to_pandas(), errors="coerce")
    if (missing := elapsed.isna().to_numpy()).any():
        row = int(missing.argmax())
        raise BadCell(where(row), cells[row].as_py(), _FORMS)
    return np.asarray(elapsed.to_numpy() / np.timedelta64(1, "s"))


def _are_dates(cells: pa.ChunkedArray) -> bool:
    if pa.types.is_temporal(cells.type):
        return bool(pa.types.is_timestamp(cells.type) or pa.types.is_date(cells.type))
    first = cells[:1000]
    return bool(_only(first, _DATE).null_count < _only(first, _DURATION).null_count)


def _moments(cells: pa.ChunkedArray) -> "pd.Series":
    import pandas as pd

    if not pa.types.is_temporal(cells.type):
        cells = pc.replace_substring(_only(cells, _DATE), ",", ".")
    return pd.to_datetime(cells.to_pandas(), format="ISO8601", utc=True, errors="coerce")


def _only(cells: pa.ChunkedArray, pattern: str) -> pa.ChunkedArray:
    """The cells as text, with nulls for those that do not match."""
    text = cells.cast(pa.string())
    return pc.if_else(pc.match_substring_regex(text, pattern), text, None)
