"""Opens a file or standard input, and tells its format from its first bytes."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any

from harness.analysis.findings import Option
from harness.analysis.options import Options
from harness.analysis.read.archives import open_packed, packing
from harness.analysis.read.binary import is_workbook, npy_table, parquet_table, workbook_table
from harness.analysis.read.table import (
    InputTable,
    NotFound,
    check_size,
    damage_reported,
    unsupported,
)
from harness.analysis.read.text import text_table
from harness.errors import UsageError

# Small enough for a block to stay in the processor's cache through its several passes.
CHUNK_BYTES = 1 << 20

_SIGNATURE_BYTES = 512
_DEEPEST_PACKING = 3
_BINARY = {b"\x93NUMPY": npy_table, b"PAR1\x15": parquet_table}
_UNSUPPORTED = {
    b"\xd0\xcf\x11\xe0": "an .xls or password-protected workbook; save it as plain .xlsx",
    b"7z\xbc\xaf": "a 7z archive; unpack it",
    b"\x89HDF": "an HDF5 file",
    b"SQLite format": "an SQLite database",
    b"MATLAB 5.0 MAT": "a MATLAB file",
    b"%PDF": "a PDF document",
}


@contextmanager
def open_table(name: str, options: Options, live: bool = False) -> Iterator[InputTable]:
    """The table in a file, or with "-" on standard input.

    A pipe is copied to its end first. With `live`, a pipe of text is read only as far as its rows
    are asked for, once, and is closed afterwards.
    """
    encoding = None
    with ExitStack() as stack:
        try:
            if name != "-" and Path(name).is_file():
                check_size(Path(name).stat().st_size)
                table = _file_table(Path(name), options, stack)
            else:
                table = _pipe_table(name, options, live, stack)
            encoding = table.encoding
            if encoding not in (None, "utf-8"):
                table.notes.append(f"read as {encoding}")
            decimal = options.decimal or table.notation.decimal
            yield replace(table, notation=replace(table.notation, decimal=decimal))
        except NotFound as error:
            hint = f"\nThe file was read as {encoding}; if that is wrong, give {Option('encoding')}"
            raise UsageError(f"{error}{hint if encoding else ''}") from None
        except MemoryError:
            raise UsageError(
                "the columns that are used do not fit in memory; analyse a part"
            ) from None
        except OSError as error:
            raise UsageError(f"cannot read {name}: {error.strerror or error}") from None


def _pipe_table(name: str, options: Options, live: bool, stack: ExitStack) -> InputTable:
    path = Path(name)
    stream: Any = sys.stdin.buffer if name == "-" else stack.enter_context(path.open("rb"))
    chunks = iter(partial(stream.read1, CHUNK_BYTES), b"")
    start = b""
    for chunk in chunks:
        start += chunk
        if len(start) >= _SIGNATURE_BYTES or start.count(b"\n") > 2:
            break
    chunks = chain([start], chunks)
    is_binary = packing(start) or start.startswith((*_BINARY, *_UNSUPPORTED))
    if not live or not start or is_binary or options.sheet is not None:
        return _file_table(_copy(chunks, stack), options, stack)
    if name == "-":
        stack.callback(_close_standard_input)
    return text_table(lambda: chunks, options, live=True)


def _close_standard_input() -> None:
    """Tells the writer to stop. Closing `sys.stdin` would leave its descriptor open."""
    with suppress(OSError, ValueError), Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), sys.stdin.fileno())


def _copy(chunks: Iterable[bytes], stack: ExitStack) -> Path:
    """A temporary file, which unlike a stream can be read twice."""
    copy = Path(stack.enter_context(TemporaryDirectory(prefix="harness-"))) / "input"
    with copy.open("wb") as target:
        for chunk in chunks:
            check_size(target.tell() + len(chunk))
            target.write(chunk)
    return copy


def _chunks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        yield from iter(partial(file.read, CHUNK_BYTES), b"")


def _unpacked(stream: IO[bytes], kind: str) -> Iterator[bytes]:
    with damage_reported(kind):
        yield from iter(partial(stream.read, CHUNK_BYTES), b"")


def _file_table(path: Path, options: Options, stack: ExitStack, depth: int = 0) -> InputTable:
    with path.open("rb") as file:
        start = file.read(_SIGNATURE_BYTES)
    if not start:
        raise UsageError("the file is empty")
    if kind := packing(start):
        if depth == _DEEPEST_PACKING:
            raise UsageError("the file is packed many times over; unpack it first")
        with damage_reported(".xlsx or zip" if kind == "zip" else kind):
            if kind == "zip" and is_workbook(path):
                options.refuse_table(f"; choose a sheet with {Option('sheet')}")
                return workbook_table(path, options)
            stream, note, options = open_packed(path, kind, options, stack)
        table = _file_table(_copy(_unpacked(stream, kind), stack), options, stack, depth + 1)
        return replace(table, notes=[note, *table.notes])
    if options.sheet is not None:
        raise UsageError(f"{Option('sheet')} is for .xlsx workbooks, and this file is not one")
    for signature, reader in _BINARY.items():
        if start.startswith(signature):
            options.refuse_table()
            return reader(path)
    for signature, kind in _UNSUPPORTED.items():
        if start.startswith(signature):
            raise unsupported(kind)
    return text_table(partial(_chunks, path), options, live=False)
