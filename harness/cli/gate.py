"""The gate's commands: `check`, `compare` and `replay`."""

import argparse
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from harness.cli.stdout import reserved_stdout
from harness.errors import JobError, UsageError

if TYPE_CHECKING:
    from harness.gate.findings import FolderCheck


def check(argv: list[str]) -> int:
    """Rerun stored studies with today's code, on the same seeds, and fail on a regression."""
    parser = argparse.ArgumentParser(prog="python -m harness check", description=check.__doc__)
    parser.add_argument(
        "folders", metavar="DIR", nargs="*", type=Path, help="default: all in results/baselines/"
    )
    parser.add_argument(
        "--quick",
        action="store_true",
        help="rerun the first replications, and more only of the cells that differ",
    )
    parser.add_argument("--accept", action="store_true", help="store the new rows as the baseline")
    parser.add_argument("--jobs", type=int, help="worker processes (default: every core)")
    _add_output_options(parser)
    arguments = parser.parse_intermixed_args(argv)
    if arguments.accept and arguments.strict:
        parser.error("--strict refuses every change, so it does not go with --accept")

    from harness.api.progress import CommandProgress
    from harness.gate.checking import Gate

    gate = Gate(CommandProgress(), arguments.jobs, arguments.quick, arguments.accept)
    try:
        return _show(gate.check_all(arguments.folders), arguments, advise=not arguments.accept)
    except SystemExit as stop:  # its status could pass the gate
        raise JobError(f"your code called sys.exit({stop.code!r}). Remove that call.") from None


def compare(argv: list[str]) -> int:
    """Judge one folder's results against another's, as `check` would. Nothing is rerun."""
    parser = argparse.ArgumentParser(prog="python -m harness compare", description=compare.__doc__)
    parser.add_argument("before", type=Path, help="the baseline's folder, or a folder of them")
    parser.add_argument("after", type=Path, help="the folder to judge, with the same cells")
    _add_output_options(parser)
    arguments = parser.parse_args(argv)

    from harness.gate.comparing import compare_folders

    return _show(compare_folders(arguments.before, arguments.after), arguments, advise=False)


def replay(argv: list[str]) -> int:
    """Run one stored replication again in this process, and show its steps or its traceback."""
    parser = argparse.ArgumentParser(prog="python -m harness replay", description=replay.__doc__)
    parser.add_argument("folder", metavar="DIR", type=Path, help="a run's output folder")
    parser.add_argument(
        "--replication", type=int, metavar="N", help="from 0 (default: the first that failed, or 0)"
    )
    parser.add_argument(
        "--cell", type=int, metavar="N", help="a row of summary.csv, from 0 (default: every cell)"
    )
    parser.add_argument("--procedure", metavar="NAME", help="only this procedure's cells")
    parser.add_argument(
        "--plot", type=Path, metavar="FILE", help="draw the path, warm-up, interval and truth"
    )
    arguments = parser.parse_args(argv)

    from harness.gate.replay import replay_rows

    chosen = arguments.cell, arguments.procedure, arguments.replication
    return 0 if replay_rows(arguments.folder, *chosen, arguments.plot) else 1


def _add_output_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--strict", action="store_true", help="fail on any change")
    formats = ["text", "json", "markdown", "junit"]
    parser.add_argument("--format", choices=formats, default="text", help="default: text")
    parser.add_argument(
        "--output", type=Path, metavar="FILE", help="write that format here, and print text"
    )


def _show(checks: Iterable["FolderCheck"], arguments: argparse.Namespace, advise: bool) -> int:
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
        hints = advice(done) if advise else []
        print("\n".join([totals(done), *hints]) if as_text else document, file=out)
    return int(any(found.fails(arguments.strict) for found in done))


def _write(path: Path | None, text: str) -> None:
    try:
        if path:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8", errors="backslashreplace")
    except OSError as error:
        raise UsageError(f"cannot write {path}: {error.strerror}. Give another --output.") from None
