"""`merge`: join the folders of shards."""

import argparse
from pathlib import Path


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m harness merge",
        description="Join the folders of runs with shard=1/N to shard=N/N into one results folder. "
        "The inputs are only read. The exit status is 1 if shards are missing.",
    )
    parser.add_argument("folders", nargs="+", type=Path, metavar="DIR", help="a shard's folder")
    parser.add_argument("--output", required=True, type=Path, metavar="DIR", help="the joined one")
    arguments = parser.parse_args(argv)
    from harness.api.merging import merge
    from harness.api.progress import CommandProgress
    from harness.cli.printing import print_outcome
    from harness.results.requirements import enforce

    folders = [found for given in arguments.folders for found in _expanded(given)]
    note = CommandProgress().note
    print_outcome(results := merge(folders, arguments.output, note))
    for near_miss in enforce(results):
        note(near_miss)
    return 0


def _expanded(path: Path) -> list[Path]:
    """Windows' shells leave wildcards to the program."""
    matches = [] if path.exists() or not path.name else sorted(path.parent.glob(path.name))
    return matches or [path]
