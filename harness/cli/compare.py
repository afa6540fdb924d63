"""Judge the results in one folder against those in another, as `check` would. Nothing is rerun."""

import argparse
from pathlib import Path

from harness.cli import verdicts


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m harness compare", description=__doc__)
    parser.add_argument("before", type=Path, help="the baseline's folder, or a folder of them")
    parser.add_argument("after", type=Path, help="the folder to judge, with the same cells")
    verdicts.add_options(parser)
    arguments = parser.parse_args(argv)

    from harness.gate.comparing import compare_folders

    return verdicts.show(compare_folders(arguments.before, arguments.after), arguments)
