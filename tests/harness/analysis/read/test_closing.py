"""No file stays open, mapped or left behind. Windows could neither delete nor replace it."""

import gzip
import io
import sys
import tempfile
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
import pytest

from harness import analyze, estimate
from harness.analysis.options import Options
from harness.analysis.read import files
from harness.errors import UsageError
from tests.harness.analysis.read.test_archives import PACKERS, zipped

WAITS = np.random.default_rng(1).integers(1000, size=200) / 8


def saved(save):
    def content(waits):
        save(buffer := io.BytesIO(), waits)
        return buffer.getvalue()

    return content


def text(line, top=""):
    return lambda waits: (top + "".join(line.format(*row) for row in enumerate(waits))).encode()


def save_workbook(file, waits):
    pytest.importorskip("openpyxl")
    pd.DataFrame({"wait": waits}).to_excel(file, index=False, na_rep="nan")


CSV = text("{1}\n", "wait\n")
FORMATS = {
    "npy": saved(np.save),
    "npy with fields": saved(lambda file, x: np.save(file, np.rec.fromarrays([x], names="wait"))),
    "npz": saved(np.savez),
    "compressed npz": saved(np.savez_compressed),
    "parquet": saved(lambda file, x: pd.DataFrame({"wait": x}).to_parquet(file)),
    "xlsx": saved(save_workbook),
    "csv": CSV,
    "log": text("{0} {1}\n", "Engine\nt wait\n"),
    "JSON Lines": text('{{"wait": {1}}}\n'),
    "vec": text("0 {0} {1}\n", "version 3\nrun r\nvector 0 a wait TV\n"),
    "parquet in a zip": lambda waits: zipped({"a": FORMATS["parquet"](waits)}),
    "xlsx in a gzip": lambda waits: gzip.compress(FORMATS["xlsx"](waits)),
    **{name: lambda waits, pack=pack: pack(CSV(waits)) for name, pack in PACKERS.items()},
}


def held(folder):
    """The files in a folder that this process has open or mapped, even if they were deleted."""
    process = psutil.Process()
    paths = [file.path for file in process.open_files()]
    if Path("/proc/self/maps").exists():  # much quicker than psutil's memory_maps
        paths += Path("/proc/self/maps").read_text(errors="replace").splitlines()
    return [path for path in paths if folder.name in path]


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(files, "CHUNK_BYTES", 300)  # so that an error stops a pass halfway
    return tmp_path / "output"


@pytest.mark.parametrize("content", FORMATS.values(), ids=FORMATS)
def test_nothing_is_held_by_a_result_or_an_error(path, content):
    column = "2" if content in (FORMATS["log"], FORMATS["vec"]) else "1"
    path.write_bytes(whole := content(WAITS))
    kept = [analyze(path, column=column)]
    assert kept[0][0] == estimate(WAITS)
    for data, options in [
        (whole, {"column": "absent"}),
        (whole, {"column": column, "table": "9"}),
        (content(np.r_[WAITS, np.nan, WAITS]), {"column": column}),
        (whole[:40] + b'\n1,"2\x81\0\n' + whole[40:-9], {"column": column}),
    ]:
        path.unlink()
        path.write_bytes(data)
        with pytest.raises(UsageError) as refusal:
            analyze(path, **options)
        kept.append(refusal)
    assert held(path.parent) == []
    assert list(path.parent.iterdir()) == [path]
    path.unlink()


def test_nothing_is_left_by_standard_input_or_an_interrupt(path, monkeypatch):
    def interrupt(source, request):
        raise KeyboardInterrupt

    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(FORMATS["npz"](WAITS))))
    with pytest.raises(KeyboardInterrupt) as stop:
        analyze("-", procedure=interrupt)
    assert (stop.traceback[-1].name, held(path.parent)) == ("interrupt", [])
    assert list(path.parent.iterdir()) == []


@pytest.mark.parametrize("order", "CF")
def test_only_the_wanted_column_of_a_large_array_is_loaded(path, order):
    array = np.random.default_rng(2).random((100_000, 20)).copy(order)
    with path.open("wb") as file:
        np.save(file, array)
    with files.open_table(str(path), Options()) as table:
        tracemalloc.start()
        cells, (_, peak) = table.read([7], [7]).cells[7], tracemalloc.get_traced_memory()
        tracemalloc.stop()
    assert np.array_equal(cells, array[:, 7])
    assert peak < 2 * array[:, 7].nbytes
