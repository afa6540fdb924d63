"""Files of rows, CSV files and printed commands, against damage and awkward text."""

import csv
import io
import os
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from harness import run_study
from harness.results import folder, rows
from harness.results.commands import command_line
from harness.results.files import write_csv

RELEASED = Path(__file__).parents[1] / "stored/version1/interval/replications.parquet"


class InMemory:
    def __init__(self, content):
        self.read_bytes = lambda: content


def readings_with_one_bit_flipped(content, places):
    """The tables that are read without complaint."""
    for place in places:
        damaged = bytearray(content)
        damaged[place] ^= 1 << place % 8
        try:
            yield rows.read(InMemory(bytes(damaged)))
        except rows.DamagedFile:
            continue


def test_no_flipped_bit_changes_the_rows_unnoticed(tmp_path):
    table = pq.read_table(RELEASED)
    rows.write(path := tmp_path / "rows.parquet", table)
    content, sound = path.read_bytes(), pd.read_parquet(path)
    assert sound.equals(table.to_pandas())
    readings = list(readings_with_one_bit_flipped(content, range(len(content))))
    assert len(readings) < 30  # only damage to the checksum's own label gets through
    assert all(reading.to_pandas().equals(sound) for reading in readings)


def test_damage_to_a_released_files_footer_drops_no_row_or_column_unnoticed():
    content, sound = RELEASED.read_bytes(), pq.read_table(RELEASED)
    start = len(content) - 8 - pq.read_metadata(RELEASED).serialized_size
    places = [*range(start, start + 450), *range(start + 450, len(content), 11)]
    for reading in readings_with_one_bit_flipped(content, places):
        assert (len(reading), reading.column_names) == (len(sound), sound.column_names)


def test_the_final_file_is_on_disk_by_name_before_the_chunks_go(mine, monkeypatch):
    events = []
    sync, replace, remove = os.fsync, Path.replace, shutil.rmtree

    def synced(descriptor):
        events.append("sync" if os.path.samestat(os.fstat(descriptor), Path("out").stat()) else "")
        sync(descriptor)

    monkeypatch.setattr(os, "fsync", synced)
    monkeypatch.setattr(Path, "replace", lambda a, b: (events.append(b.name), replace(a, b)))
    monkeypatch.setattr(shutil, "rmtree", lambda path: (events.append(path.name), remove(path)))
    run_study(mine.Normal(), mine.ZInterval(), replications=2, jobs=1, output="out", report=False)
    assert "sync" in events[events.index(folder.ROWS) : events.index(folder.CHUNKS)]


@given(st.text('a=+-@ \t\r\n",', min_size=1))
@example("step 3\r=2+2")
def test_any_text_stays_in_one_csv_cell_and_is_no_formula(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "text.csv"
    write_csv(path, pd.DataFrame({"first": [-1.5], text: [text]}))
    content = path.read_bytes().decode()
    head, body = csv.reader(io.StringIO(content, newline=""))
    assert body == ["-1.5", head[1]]
    assert body[1] in (text, f"'{text}")
    assert not body[1].lstrip().startswith(("=", "+", "-", "@"))
    assert content.count("\r") == 2 * text.count("\r")


@pytest.mark.parametrize(
    ("argument", "on_windows"),
    [
        (r"output=C:\runs\a", r"output=C:\runs\a"),
        ("targets=[0.5,0.9]", '"targets=[0.5,0.9]"'),
        ("my runs\\", '"my runs\\\\"'),
        ("it's", '"it\'s"'),
        ('say "a&b"', '"say ""a&b"""'),
    ],
)
def test_commands_are_quoted_for_the_users_shell(argument, on_windows):
    assert command_line([argument], "win32") == f"python -m harness {on_windows}"
    assert shlex.split(command_line([argument], "linux"))[3:] == [argument]
