"""What `check` and `compare` share: their options for output, and the output itself."""

from __future__ import annotations

import argparse
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from harness.errors import UsageError

if TYPE_CHECKING:
    from harness.gate.findings import FolderCheck


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--strict", action="store_true", help="fail on any change")
    formats = ["text", "json", "markdown", "junit"]
    parser.add_argument("--format", choices=formats, default="text", help="default: text")
    parser.add_argument(
        "--output", type=Path, metavar="FILE", help="write that format here, and print text"
    )


def show(checks: Iterable[FolderCheck], arguments: argparse.Namespace) -> list[FolderCheck]:
    """Text is printed folder by folder, as the checks end."""
    from harness.gate.formats import DOCUMENTS, folder_text, totals

    as_text, done = prints_text(arguments), []
    _write(arguments.output, "a", "")  # to fail before the long work, if it cannot be written
    for found in checks:
        done.append(found)
        if as_text:
            print(folder_text(found, found.differing), flush=True)
    document = DOCUMENTS[arguments.format](done, arguments.strict)
    print(totals(done) if as_text else document)
    _write(arguments.output, "w", document + "\n")
    return done


def prints_text(arguments: argparse.Namespace) -> bool:
    return bool(arguments.output or arguments.format == "text")


def _write(path: Path | None, mode: str, text: str) -> None:
    try:
        if path:
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open(mode, encoding="utf-8") as file:
                file.write(text)
    except OSError as error:
        raise UsageError(f"cannot write {path}: {error.strerror}. Give another --output.") from None
