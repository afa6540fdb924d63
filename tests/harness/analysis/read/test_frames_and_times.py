"""Data that is already in Python, and columns of dates, times and durations."""

import datetime as dt

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from harness.analysis.options import Options
from harness.analysis.read.files import open_table
from harness.analysis.read.frames import frame_table
from harness.analysis.read.times import date_origin, to_seconds
from harness.errors import UsageError
from tests.harness.analysis.read.samples import WAITS, read_column

FORMS = {
    "list": (WAITS, None),
    "float32": (np.array(WAITS, ">f4"), None),
    "columns": (np.column_stack([np.arange(6), WAITS]), "2"),
    "Series": (pd.Series(WAITS, index=list("abcdef")), None),
    "Series named 0": (pd.Series(WAITS, name=0), "0"),
    "nullable": (pd.Series(WAITS, dtype="Float64", name="wait"), "wait"),
    "objects": (pd.Series([*WAITS[:-1], "7.75"]), None),
    "mapping": ({"who": list("abcdef"), "wait": WAITS}, None),
    "index": (pd.DataFrame({"who": list("abcdef"), "wait": WAITS}).set_index("wait"), "wait"),
    "two header rows": (pd.DataFrame({("a", "wait"): WAITS, ("b", "wait"): 1}), "a.wait"),
}


@pytest.mark.parametrize(("data", "column"), FORMS.values(), ids=FORMS)
def test_forms_of_data(data, column):
    assert read_column(frame_table(data), column).values == WAITS


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([1.5, np.nan, 2], "position 1 .* empty"),
        ([1.5, 2, None], "position 2 .* empty"),
        (np.ma.array([1, 2, 3], mask=[0, 1, 0]), "position 1 .* empty"),
        (pd.Series([1.5, 2, "x"]), "position 2 .*'x'"),
        ([[1, 2], [3]], "long"),
        (pd.DataFrame(), "no rows"),
        ([1j, 2j], "not real"),
    ],
)
def test_bad_data(data, message):
    with pytest.raises(UsageError, match=message):
        read_column(frame_table(data))


def seconds(cells, origin=0):
    return to_seconds(pa.chunked_array([cells]), "row {}".format, origin).tolist()


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("1970-01-02", 86_400),
        ("1970/01/02 00:00:01", 86_401),
        ("1970-01-01T02:00:01,5+01:00", 3601.5),
        ("01:02:03.5", 3723.5),
        ("0:00:03,25", 3.25),
        ("100:00:00", 360_000),
        ("-0:01:30", -90),
        ("2 days 00:00:01", 172_801),
        (str(dt.timedelta(days=1, seconds=2)), 86_402),
        (str(dt.timedelta(seconds=-2)), -2),
        (str(pd.Timedelta(seconds=-2)), -2),
        ("250ms", 0.25),
        ("1h 30min", 5400),
        (dt.datetime(1970, 1, 1, 0, 1), 60),
        (dt.date(1970, 1, 3), 172_800),
        (dt.time(0, 1, 2, 500_000), 62.5),
        (dt.timedelta(milliseconds=1500), 1.5),
    ],
)
def test_seconds(cell, expected):
    assert seconds([cell]) == [expected]
    assert frame_table({"at": [cell]}).columns[0].temporal


@pytest.mark.parametrize(
    "cells",
    [
        ["0:00:01", "0:00:02", "5"],
        ["0:00:01", "0:00:02", "2024-03-01"],
        ["2024-03-01", "2024-03-01", "03/02/2024"],
        ["2024-03-01", "2024-03-01", "2024-02-30"],
        ["2024-03-01", "2024-03-01", ""],
        [dt.timedelta(1), dt.timedelta(2), None],
    ],
)
def test_a_bad_time_is_named(cells):
    with pytest.raises(UsageError, match="row 2 "):
        seconds(cells)


def test_a_near_origin_keeps_nanoseconds():
    cells = ["2024-03-01 12:00:00.000000001", "2024-03-01 12:00:00.000000003"]
    assert seconds(cells, date_origin(pa.chunked_array([cells]))) == [1e-9, 3e-9]
    assert date_origin(pa.chunked_array([["12:00:00"]])) is None


@pytest.mark.parametrize("title", ["", "Seed,42\n\n"])
def test_a_file_of_nothing_but_times(tmp_path, title):
    path = tmp_path / "x.csv"
    rows = "".join(f"2024-03-01 10:00:0{i},2024-03-01 10:01:0{i}\n" for i in range(6))
    path.write_text(f"{title}start,end\n{rows}")
    with open_table(str(path), Options()) as table:
        assert [(c.name, c.temporal) for c in table.columns] == [("start", True), ("end", True)]
        start, end = (to_seconds(cells, str) for cells in table.read([0, 1], ()).cells.values())
    assert (end - start).tolist() == [60] * 6
