"""Run one stored replication again in this process, and show its steps or its traceback."""

import argparse
from pathlib import Path


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m harness replay", description=__doc__)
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

    from harness.gate.replay import replay

    chosen = arguments.cell, arguments.procedure, arguments.replication
    return 0 if replay(arguments.folder, *chosen, arguments.plot) else 1
