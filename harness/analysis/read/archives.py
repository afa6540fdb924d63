"""Opens what is inside a compressed file or an archive."""

import bz2
import gzip
import lzma
import tarfile
import zipfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import PurePosixPath
from typing import IO, Any

import pyarrow as pa

from harness.analysis.options import Options
from harness.analysis.read.table import choose_part, unsupported
from harness.errors import UsageError

_COMPRESSED: dict[str, Callable[[IO[bytes]], Any]] = {
    "gzip": gzip.open,
    "bzip2": bz2.open,
    "xz": lzma.open,
    "zstd": lambda file: pa.CompressedInputStream(file, "zstd"),
}
PACKINGS = (*_COMPRESSED, "tar", "zip")


def open_packed(file: IO[bytes], kind: str, options: Options) -> tuple[Any, str, Options]:
    """The stream of the contents, a note on it, and the options that are left to apply."""
    if kind in _COMPRESSED:
        return _COMPRESSED[kind](file), f"{kind}-compressed", options
    if kind == "tar":
        tar = tarfile.TarFile(fileobj=file)
        name, options = _member([entry.name for entry in tar if entry.isfile()], options)
        return tar.extractfile(name), f"{name!r} in a tar archive", options
    archive = zipfile.ZipFile(file)
    names = [entry.filename for entry in archive.infolist() if not entry.is_dir()]
    if {"mimetype", "[Content_Types].xml"} & set(names):
        raise unsupported("an office document (such as .ods) but not an .xlsx workbook")
    name, options = _member(names, options)
    if archive.getinfo(name).flag_bits & 1:
        raise UsageError(f"{name!r} in this zip archive needs a password; unpack it first")
    return archive.open(name), f"{name!r} in a zip archive", options


def _member(names: Sequence[str], options: Options) -> tuple[str, Options]:
    """`table` chooses among several files. After a colon it goes on to choose within that one."""
    # macOS adds hidden files of its own to an archive.
    names = [name for name in names if not PurePosixPath(name).name.startswith(".")]
    if not names:
        raise UsageError("the archive is empty")
    choice, inner = options.table, None
    if choice is not None and choice not in names:
        choice, _, inner = choice.partition(":")
    if len(names) == 1 and choice not in (names[0], PurePosixPath(names[0]).name):
        return names[0], options
    return names[choose_part(names, choice, "file")], replace(options, table=inner or None)
