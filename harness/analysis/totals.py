"""Spots the totals and averages that a spreadsheet adds below the data."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from harness.readers.numbers import is_text
from procedures.interface import Array

_LABEL = re.compile(
    r"\W*(grand |sub)?(totals?|summe|sum|gesamt|mean|average|avg|mittelwert|moyenne|median|count"
    r"|min(imum)?|max(imum)?|std|st\w*[ .]*dev\w*|variance)\b\D*",
    re.IGNORECASE,
)
_LAST_ROWS = 12


def summary_row(labels: pa.ChunkedArray) -> int | None:
    """The first of the closing rows that are labelled Total, Mean or the like."""
    if not is_text(labels) or len(labels) <= _LAST_ROWS:
        return None
    found = None
    for row in reversed(range(len(labels) - _LAST_ROWS, len(labels))):
        label = labels[row].as_py() or ""
        # A label that other rows share is a category, such as a server named Max.
        if _LABEL.fullmatch(label) and pc.index(labels, label).as_py() == row:
            found = row
    return found


def ends_with_its_sum(values: Array) -> bool:
    """Whether the last value stands far out, and is the sum of the others up to rounding."""
    above, last = values[:-1], values[-1]
    if len(above) < _LAST_ROWS or abs(last) / 2 <= max(above.max(), -above.min()):
        return False
    return bool(np.isclose(above.sum(), last, rtol=1e-3, atol=0))
