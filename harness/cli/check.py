"""Rerun stored studies with today's code, on the same seeds, and fail on a regression."""

import argparse
from pathlib import Path

from harness.cli import verdicts
from harness.errors import JobError


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m harness check", description=__doc__)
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
    verdicts.add_options(parser)
    arguments = parser.parse_intermixed_args(argv)
    if arguments.accept and arguments.strict:
        parser.error("--strict refuses every change, so it does not go with --accept")

    from harness.api.progress import CommandProgress
    from harness.gate.checking import Gate

    gate = Gate(CommandProgress(), arguments.jobs, arguments.quick, arguments.accept)
    try:
        return verdicts.show(gate.check_all(arguments.folders), arguments)
    except SystemExit as stop:  # its status could pass the gate
        raise JobError(f"your code called sys.exit({stop.code!r}). Remove that call.") from None
