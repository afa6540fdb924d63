"""A packed file reads as its contents do."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile

import numpy as np
import pyarrow as pa
import pytest

from harness.analysis.read import table
from harness.errors import UsageError
from tests.harness.analysis.read.samples import ALONE, CLEAN, WAITS


def zipped(members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(content):
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w:gz") as archive:
        entry = tarfile.TarInfo("out/a.csv")
        entry.size = len(content)
        archive.addfile(entry, io.BytesIO(content))
    return buffer.getvalue()


PACKERS = {
    "gzip": gzip.compress,
    "gzip, appended to": lambda data: gzip.compress(data[:20]) + gzip.compress(data[20:]),
    "bzip2": bz2.compress,
    "bzip2 -1": lambda data: bz2.compress(data, 1),
    "xz": lzma.compress,
    "zstd": lambda data: pa.compress(data, "zstd", asbytes=True),
    "zip": lambda data: zipped({"out/": "", "out/a.csv": data, "__MACOSX/out/._a.csv": "?"}),
    "tar.gz": tarred,
}


@pytest.mark.parametrize("pack", PACKERS.values(), ids=PACKERS)
def test_contents_and_damage(read, pack, monkeypatch):
    assert read(pack(CLEAN.encode("utf-16")), "wait").values == WAITS
    with pytest.raises(UsageError, match="line 5 "):
        read(pack(CLEAN.replace("3.0", "?").encode()), "wait")
    with pytest.raises(UsageError, match="damaged"):
        read(pack(CLEAN.encode())[:-12], "wait")
    monkeypatch.setitem(table.LIMITS, "bytes", 20_000)
    with pytest.raises(UsageError, match="limit of 20,000"):
        read(pack(b"1\n" * 20_000))


def test_choosing_among_members(read):
    log = "Hello\nt wait\n0 1.5\nAgain\nt wait\n0 2.5\n"
    archive = zipped({"out/a.csv": ALONE, "out/b.csv": "1.5\n2.5\n", "run.log": log})
    with pytest.raises(UsageError, match=r"--table\W+1  out/a.csv\s+2  out/b.csv"):
        read(archive)
    for choice in ("2", "b.csv", "out/b.csv"):
        assert read(archive, table=choice).values == [1.5, 2.5]
    assert read(archive, "wait", table="run.log:2").values == [2.5]
    assert read(zipped({"run.log": log}), "wait", table="2").values == [2.5]
    with pytest.raises(UsageError, match="'4'"):
        read(archive, table="4")


def test_npz(read):
    np.savez_compressed(buffer := io.BytesIO(), time=np.arange(6), wait=WAITS)
    assert read(buffer.getvalue(), table="wait.npy").values == WAITS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (zipped({}), "empty"),
        (gzip.compress(b""), "empty"),
        (zipped({"mimetype": "spreadsheet", "content.xml": "<a/>"}), r"\.ods"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"1\n")))), "many times"),
    ],
    ids=["zip", "gzip", "ods", "nested"],
)
def test_refusals(read, content, message):
    with pytest.raises(UsageError, match=message):
        read(content)
