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
from harness.analysis.read.archives import PACKINGS, open_packed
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
_SIGNATURES = {
    b"\x1f\x8b": "gzip",
    **{b"BZh%d1AY" % level: "bzip2" for level in range(1, 10)},
    b"\xfd7zXZ": "xz",
    b"\x28\xb5\x2f\xfd": "zstd",
    b"PK\x03\x04": "zip",
    b"PK\x05\x06": "zip",
    b"\x93NUMPY": ".npy",
    b"PAR1\x15": "Parquet",
    # The rest are known only so that the refusal can name them.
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
    path, encoding = Path(name), None
    try:
        # Readers borrow the files on this stack. A result or a traceback would keep a reader's
        # own file open, and Windows cannot delete or replace an open file.
        with ExitStack() as stack:
            file = sys.stdin.buffer if name == "-" else stack.enter_context(path.open("rb"))
            if is_pipe(name):
                table = _pipe_table(file, options, live, stack)
            else:
                check_size(path.stat().st_size, "bytes")
                table = _file_table(file, options, stack)
            if (encoding := table.encoding) not in (None, "utf-8"):
                table.notes.append(f"read as {encoding}")
            decimal = options.decimal or table.notation.decimal
            yield replace(table, notation=replace(table.notation, decimal=decimal))
    except NotFound as error:
        hint = f"\nThe file was read as {encoding}; if that is wrong, give {Option('encoding')}"
        raise UsageError(f"{error}{hint if encoding else ''}") from None
    except MemoryError:
        raise UsageError("the columns that are used do not fit in memory; analyse a part") from None
    except OSError as error:
        raise UsageError(f"cannot read {name}: {error.strerror or error}") from None


def is_pipe(name: str) -> bool:
    return name == "-" or not Path(name).is_file()


def _format(start: bytes) -> str:
    if start[257:263] in (b"ustar\0", b"ustar ") and b"\0" in start[:265]:
        return "tar"
    return next((kind for mark, kind in _SIGNATURES.items() if start.startswith(mark)), "text")


def _pipe_table(pipe: Any, options: Options, live: bool, stack: ExitStack) -> InputTable:
    chunks, start = iter(partial(pipe.read1, CHUNK_BYTES), b""), b""
    for chunk in chunks:
        start += chunk
        if len(start) >= _SIGNATURE_BYTES or start.count(b"\n") > 2:
            break
    if not live or not start or _format(start) != "text" or options.sheet is not None:
        return _file_table(_copy(chain([start], chunks), stack), options, stack)
    stack.callback(_stop_the_writer, pipe)
    return text_table(lambda: chain([start], chunks), options, live=True)


def _stop_the_writer(pipe: IO[bytes]) -> None:
    """Merely closing `sys.stdin` would leave its descriptor open."""
    with suppress(OSError, ValueError), Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), pipe.fileno())


def _copy(chunks: Iterable[bytes], stack: ExitStack) -> IO[bytes]:
    """A temporary file, which unlike a stream can be read twice."""
    path = Path(stack.enter_context(TemporaryDirectory(prefix="harness-")), "input")
    copy = stack.enter_context(path.open("w+b"))
    for chunk in chunks:
        check_size(copy.tell() + len(chunk), "bytes")
        copy.write(chunk)
    copy.seek(0)
    return copy


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    """Each pass keeps its own place, since several may be under way."""
    place = file.seek(0)
    while chunk := file.read(CHUNK_BYTES):
        yield chunk
        place = file.seek(place + len(chunk))


def _unpacked(stream: IO[bytes], kind: str) -> Iterator[bytes]:
    with damage_reported(kind):
        yield from iter(partial(stream.read, CHUNK_BYTES), b"")


def _file_table(file: IO[bytes], options: Options, stack: ExitStack, depth: int = 0) -> InputTable:
    if not (start := file.read(_SIGNATURE_BYTES)):
        raise UsageError("the file is empty")
    file.seek(0)
    if (kind := _format(start)) in PACKINGS:
        if depth == _DEEPEST_PACKING:
            raise UsageError("the file is packed many times over; unpack it first")
        with damage_reported(".xlsx or zip" if kind == "zip" else kind):
            if kind == "zip" and is_workbook(file):
                options.refuse_table(f"; choose a sheet with {Option('sheet')}")
                return workbook_table(file, options)
            stream, note, options = open_packed(file, kind, options)
        table = _file_table(_copy(_unpacked(stream, kind), stack), options, stack, depth + 1)
        return replace(table, notes=[note, *table.notes])
    if options.sheet is not None:
        raise UsageError(f"{Option('sheet')} is for .xlsx workbooks, and this file is not one")
    if kind == "text":
        return text_table(partial(_chunks, file), options, live=False)
    if kind not in (".npy", "Parquet"):
        raise unsupported(kind)
    options.refuse_table()
    with damage_reported(kind):
        return npy_table(file.name) if kind == ".npy" else parquet_table(file)
