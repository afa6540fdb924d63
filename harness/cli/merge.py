"""Join the folders of shards, which are only read, into one. It exits 1 if shards are missing."""

import argparse
from pathlib import Path


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m harness merge", description=__doc__)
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
