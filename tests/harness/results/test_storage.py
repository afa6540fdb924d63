"""Files of rows, CSV files and printed commands, against damage and awkward text."""

import csv
import errno
import io
import os
import shlex
import shutil
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from harness import run_study
from harness.results import folder, rows
from harness.results.files import write_csv
from harness.text.formatting import command_line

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


@pytest.mark.skipif(not hasattr(os, "O_DIRECTORY"), reason="a folder cannot be opened and synced")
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


def files_in(folder):
    return {
        path.relative_to(folder): path.read_bytes()
        for path in Path(folder).rglob("*")
        if path.is_file()
    }


@contextmanager
def held_open(path, monkeypatch):
    """As Excel holds a file. Where an open file can be renamed, the refusal is imitated."""
    with path.open("rb"), monkeypatch.context() as patch:
        with suppress(PermissionError):
            path.rename(path)
            for name in ("rename", "replace", "unlink"):
                patch.setattr(os, name, partial(unless_open, path, getattr(os, name)))
        yield


def unless_open(path, change, *names, **options):
    if path in map(Path, names):
        raise PermissionError(errno.EACCES, "Access is denied", str(path))
    return change(*names, **options)


def test_a_file_that_is_open_stops_a_command_before_it_changes_anything(cli, monkeypatch):
    monkeypatch.setattr("harness.report.figures.drawings", lambda *_: [])
    study = ("process=mine.Normal", "procedure=mine.ZInterval", "replications=2", "jobs=1")
    assert cli(*study, "output=out").status == 0
    before = files_in("out")
    rerun, restyle = (*study, "output=out", "seed=2"), ("report", "out", "tables.caption=New")
    for path, command in (
        (Path("out/summary.csv"), rerun),
        (Path("out/tables/summary.csv"), restyle),
        (Path("out/replications.parquet"), restyle),
    ):
        with held_open(path, monkeypatch):
            outcome = cli(*command)
        assert (outcome.status, outcome.err.count("\n")) == (1, 1)
        assert str(path) in outcome.err
        assert files_in("out") == before


def test_a_folder_has_utf_8_and_line_feeds_and_reads_the_same_with_crlf(mine, cli, monkeypatch):
    monkeypatch.setattr("harness.report.figures.drawings", lambda *_: [])
    Path("papers").mkdir()
    Path("papers/a.csv").write_bytes(b"procedure,replications,bias\r\nother,9,0\r\n")
    Path("papers/._a.csv").write_bytes(b"\0\5\26\7")
    with pytest.warns(UserWarning, match="papers/a.csv"):
        run_study(
            mine.Normal(),
            {"θ̂ 中": mine.ZInterval()},
            replications=2,
            jobs=1,
            published="papers",
            output="out",
        )
    written = files_in("out")
    texts = [name for name in written if name.suffix != ".parquet"]
    assert not any(b"\r" in written[name] for name in texts)
    assert "θ̂ 中".encode() in written[Path("summary.csv")]
    for name in texts:
        Path("out", name).write_bytes(b"\xef\xbb\xbf" + written[name].replace(b"\n", b"\r\n"))
    Path("out/chunks").mkdir()
    Path("out/chunks/._a.parquet").write_bytes(b"\0\5\26\7")
    assert cli("report", "out").status == 0
    for name in set(texts) - {Path("config.yaml"), Path("manifest.json")}:
        assert Path("out", name).read_bytes() == written[name]


@pytest.mark.parametrize("output", ["x" * 300, "mine.py/out"], ids=["too long", "under a file"])
def test_a_folder_name_that_the_system_refuses_gets_a_message(run, output):
    outcome = run("process=mine.Normal", "procedure=mine.ZInterval", f"output={output}")
    assert (outcome.status, outcome.err.count("\n")) == (2, 1)


def test_results_print_in_line_on_a_stream_that_lacks_their_characters(mine, monkeypatch):
    procedures = {"θ²": mine.ZInterval(), "é": mine.ZInterval()}
    results = run_study(mine.Normal(), procedures, replications=2, jobs=1)
    monkeypatch.setattr("sys.stdout", pipe := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    print(results, results.table(), flush=True)
    lines = pipe.buffer.getvalue().decode("cp1252").splitlines()
    greek, french = (line for line in lines if line.startswith(("\\u03b8² ", "é ")))
    assert len(greek) == len(french)
