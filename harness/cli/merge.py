"""`merge`: join the folders of shards."""

import argparse
from pathlib import Path


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m harness merge",
        description="Join the folders of runs with shard=1/N to shard=N/N into one results folder. "
        "The inputs are only read. The exit status is 1 if shards are missing.",
    )
    parser.add_argument("folders", nargs="+", metavar="DIR", help="a shard's folder")
    parser.add_argument("--output", required=True, type=Path, metavar="DIR", help="the joined one")
    arguments = parser.parse_args(argv)
    from harness.api.merging import merge
    from harness.api.progress import CommandProgress
    from harness.cli.analyze import matching_paths
    from harness.cli.printing import print_outcome
    from harness.results.requirements import enforce

    folders = [Path(found) for given in arguments.folders for found in matching_paths(given)]
    note = CommandProgress().note
    print_outcome(results := merge(folders, arguments.output, note))
    for near_miss in enforce(results):
        note(near_miss)
    return 0
