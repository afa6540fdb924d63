"""Opens a file or standard input, and tells its format from its first bytes."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

from harness.errors import UsageError
from harness.readers.binary import npy_table, parquet_table, workbook_table
from harness.readers.table import SUPPORTED, Table, check_size
from harness.readers.text import text_table

_COPY_BYTES = 1 << 22
_UNPACK = "compressed; unpack it, or pipe it in with - as the file name"
_UNSUPPORTED = {
    b"\x1f\x8b": _UNPACK,
    b"BZh91AY": _UNPACK,
    b"\xfd7zXZ": _UNPACK,
    b"\x28\xb5\x2f\xfd": _UNPACK,
    b"\xd0\xcf\x11\xe0": "an .xls or password-protected workbook; save it as plain .xlsx",
    b"\x89HDF": "an HDF5 file",
    b"SQLite format": "an SQLite database",
    b"MATLAB 5.0 MAT": "a MATLAB file",
    b"%PDF": "a PDF document",
}


@dataclass(frozen=True)
class Overrides:
    """What the user says about the file, where it would otherwise be detected."""

    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None


@contextmanager
def open_table(name: str, overrides: Overrides) -> Iterator[Table]:
    with ExitStack() as stack:
        try:
            table = _table(_regular_file(name, stack), overrides)
            yield replace(table, decimal=overrides.decimal or table.decimal)
        except OSError as error:
            raise UsageError(f"cannot read {name}: {error.strerror or error}") from None


def _regular_file(name: str, stack: ExitStack) -> Path:
    """The file itself, or a temporary copy of a pipe, which cannot be read twice."""
    path = Path(name)
    if name != "-" and path.is_file():
        check_size(path.stat().st_size)
        return path
    stream = sys.stdin.buffer if name == "-" else stack.enter_context(path.open("rb"))
    copy = Path(stack.enter_context(TemporaryDirectory(prefix="harness-"))) / "input"
    _copy_within_limit(stream, copy)
    return copy


def _copy_within_limit(stream: BinaryIO, copy: Path) -> None:
    with copy.open("wb") as target:
        while block := stream.read(_COPY_BYTES):
            check_size(target.tell() + len(block))
            target.write(block)


def _table(path: Path, overrides: Overrides) -> Table:
    with path.open("rb") as file:
        start = file.read(16)
    if not start:
        raise UsageError("the file is empty")
    if start.startswith(b"PK\x03\x04"):
        return workbook_table(path, overrides.sheet)
    if overrides.sheet is not None:
        raise UsageError("--sheet is for .xlsx workbooks, and this file is not one")
    if start.startswith(b"\x93NUMPY"):
        return npy_table(path)
    if start.startswith(b"PAR1\x15"):
        return parquet_table(path)
    for signature, kind in _UNSUPPORTED.items():
        if start.startswith(signature):
            raise UsageError(f"this format is not supported: the file is {kind}. {SUPPORTED}")
    return text_table(path, overrides.encoding, overrides.delimiter, overrides.decimal)
