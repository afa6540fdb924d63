"""What `check` and `compare` share: their options for output, and the output itself."""

import argparse
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from harness.cli.stdout import reserved_stdout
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


def show(checks: Iterable["FolderCheck"], arguments: argparse.Namespace) -> int:
    """Returns the exit status. `checks` must be lazy, since they may run a user's code."""
    from harness.gate.formats import DOCUMENTS, advice, folder_text, totals

    path, done = arguments.output, []
    as_text = path or arguments.format == "text"
    _write(path, "")  # fails before the long work, and leaves no stale report if that fails
    with reserved_stdout() as out:
        for found in checks:
            done.append(found)
            if as_text:
                print(folder_text(found, found.differing), file=out, flush=True)
        document = DOCUMENTS[arguments.format](done, arguments.strict)
        _write(path, document + "\n")
        # `compare` has no --accept to advise.
        hints = [] if getattr(arguments, "accept", True) else advice(done)
        print("\n".join([totals(done), *hints]) if as_text else document, file=out)
    return int(any(found.fails(arguments.strict) for found in done))


def _write(path: Path | None, text: str) -> None:
    try:
        if path:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8", errors="backslashreplace")
    except OSError as error:
        raise UsageError(f"cannot write {path}: {error.strerror}. Give another --output.") from None
