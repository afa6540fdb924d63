"""From Python's series, lists of runs, models and iterables to a series to analyse."""

import datetime
from collections.abc import Iterable, Iterator, Mapping, Sized
from itertools import chain, islice
from typing import Any

import numpy as np

from harness.analysis.select.checks.values import check_values
from harness.analysis.select.live import LiveRun
from harness.analysis.select.series import Series
from procedures import SettingError
from procedures.interface import Array
from procedures.sources import as_series

_BLOCK = 256
_ROWS = (
    "the data are tuples, like the rows of a table; pass one number from each, or give "
    "harness.analyze a DataFrame. Give a run, or a block of one, as a list or an array"
)


def is_frame(data: object) -> bool:
    return hasattr(data, "columns") and hasattr(data, "iloc")


def series_from(data: Any, seed: int, limit: int, group: str | None = None) -> Series:
    if callable(getattr(data, "blocks", None)) and not hasattr(data, "__array__"):
        return Series([], group=group, live=LiveRun(data, seed, limit))
    if isinstance(data, Iterable) and not isinstance(data, Sized):
        return Series([], group=group, live=LiveRun(_blocks(iter(data)), seed, limit))
    if isinstance(data, str | bytes | Mapping | set) or not hasattr(data, "__len__"):
        raise SettingError(
            "the data must be a series of numbers, a list of runs, a model or an iterable, not "
            f"{type(data).__name__}; harness.analyze takes files and tables"
        )
    if is_frame(data):
        if len(data.columns) != 1:
            raise SettingError(
                f"the DataFrame has {len(data.columns)} columns; pass one, as frame[name], or "
                "call harness.analyze(frame, column=name)"
            )
        data = data.iloc[:, 0]
    name = None if getattr(data, "name", None) is None else str(data.name)
    runs = [_numbers(run, f"in the run at index {i}, ") for i, run in enumerate(_runs(data))]
    if 0 in (lengths := [*map(len, runs)]):
        raise SettingError(f"the run at index {lengths.index(0)} is empty")
    runs, labels = runs or [_numbers(data)], [str(i + 1) for i in range(len(runs))]
    return Series(runs, name, group, labels, findings=check_values(runs))


def _runs(data: Any) -> list[Any]:
    """The runs, if the data is a list of series or an array with a run in each row."""
    if isinstance(data, np.ndarray) and data.ndim == 2 and 1 not in data.shape:
        if len(data) > data.shape[1]:
            raise SettingError(
                f"the array has shape {data.shape}; pass list(array) if its rows are runs, or "
                "list(array.T) if its columns are"
            )
        return list(data)
    if isinstance(data, list) and data and isinstance(data[0], tuple) and len(data) > len(data[0]):
        raise SettingError(_ROWS)
    nested = isinstance(data, list | tuple) and data and isinstance(data[0], Iterable)
    return list(data) if nested and not isinstance(data[0], str) and np.size(data[0]) else []


def _numbers(values: Any, where: str = "") -> Array:
    """One finite series. `where` starts the message if it is not."""
    try:
        return as_series(_in_seconds(_as_array(values)))
    except SettingError as error:
        raise SettingError(f"{where}{error}") from None


def _as_array(values: Any) -> np.ndarray:
    if isinstance(values, Iterable) and not hasattr(values, "__array__"):
        values = values if isinstance(values, list | tuple) else list(values)
    try:
        array = values if np.ma.isMaskedArray(values) else np.asarray(values)
    except ValueError as error:
        raise SettingError(f"the data must be a series of numbers: {error}") from None
    array = array.ravel() if array.ndim == 2 and 1 in array.shape else array
    if array.dtype.kind != "O" or array.ndim != 1 or np.ma.is_masked(array):
        return array
    import pandas as pd

    if any(isinstance(value, datetime.timedelta) for value in array[:_BLOCK]):
        return np.asarray(pd.to_timedelta(array, errors="coerce"))
    return np.where(pd.isna(array), np.nan, array)


def _in_seconds(array: np.ndarray) -> np.ndarray:
    if array.dtype.kind == "M":
        raise SettingError("the data are dates; subtract one from another to get durations")
    if array.dtype.kind == "m" and (missing := np.isnat(array)).any():
        index = int(missing.argmax())
        raise SettingError(f"the value at index {index} is NaT; every duration must be known")
    return array / np.timedelta64(1, "s") if array.dtype.kind == "m" else array


def _blocks(items: Iterator[Any]) -> Iterator[Array]:
    """Numbers are drawn a few hundred at a time. An iterable may also yield whole arrays."""
    done = 0
    for first in items:
        if isinstance(first, tuple):
            raise SettingError(_ROWS)
        values = first if np.ndim(first) else list(chain([first], islice(items, _BLOCK - 1)))
        block = _numbers(values, f"counting from index {done:,}, " if done else "")
        done += len(block)
        yield block
