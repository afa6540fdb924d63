"""The command line: picks the command, and turns errors into messages and exit statuses."""

import errno
import gc
import io
import os
import sys
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

from harness.engine.session import Session, session
from harness.errors import JobError, UsageError, suggestion
from harness.loading.project import import_from, require_our
from harness.text.formatting import printable

# A command's module is imported only when it is chosen, so that help and errors start quickly.
_COMMANDS = {name: f"{name}:main" for name in ("list", "analyze", "report", "merge", "conform")}
_COMMANDS |= {name: f"gate:{name}" for name in ("check", "compare", "replay")}
_COMMANDS |= {name: f"search:{name}" for name in ("falsify", "tune")}
_DISTRIBUTION = "output-analysis-harness"
_ALLOCATIONS_BETWEEN_COLLECTIONS = 50_000
# A reader such as `head` has merely seen enough. Windows reports that as an invalid argument.
_READER_LEFT = {errno.EPIPE, errno.EINVAL if sys.platform == "win32" else errno.EPIPE}
_CANNOT_WRITE = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EBADF}


def launch() -> int:
    """The entry point of a process that runs one command."""
    # Start-up and exit would otherwise spend a fifth of their time collecting imported objects.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    try:
        os.write(1, b"")  # a closed or full device refuses even this, before any work
        try:
            return main()
        finally:
            sys.stdout.flush()
    except OSError as error:
        if error.errno in _CANNOT_WRITE:
            cause = f"cannot write {error.filename or 'the output'}: {error.strerror}"
            print(f"error: {printable(cause)}. Free space, or write elsewhere.", file=sys.stderr)
        elif error.errno not in _READER_LEFT or error.filename:
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python tries again as it exits
        return 1
    finally:
        gc.freeze()


def main(argv: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if argv is None else argv
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a character that it cannot encode is escaped
            stream.reconfigure(errors="backslashreplace")
    try:
        with session(Session(isolates=True)):
            return _run(arguments)
    except (UsageError, JobError) as error:
        print(f"error: {printable(str(error))}", file=sys.stderr)
        return 2 if isinstance(error, UsageError) else 1
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return 130


def _run(arguments: list[str]) -> int:
    if "--version" in arguments:
        print(_DISTRIBUTION, import_module("importlib.metadata").version(_DISTRIBUTION))
        return 0
    require_our("procedures")
    import_from(Path.cwd())
    first, *rest = ["--help"] if arguments in ([], ["help"]) else arguments
    if first in _COMMANDS:
        return int(resolve_name(f"harness.cli.{_COMMANDS[first]}")(rest))
    if "=" in first or first.startswith(("-", "~")):
        return int(import_module("harness.cli.run").main([first, *rest]))
    from harness.loading import catalogue

    known = [*_COMMANDS, *(f"experiment={name}" for name in catalogue.names("experiment"))]
    guess = f"experiment={first}" if f"experiment={first}" in known else first
    hint = suggestion(guess, known, "`python -m harness --help` lists the commands.")
    raise UsageError(f"there is no command '{first}'. {hint}")
