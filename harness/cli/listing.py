"""`list`: the shipped experiments, processes and procedures, one line each."""

import argparse

from harness.config import catalogue

_HEADINGS = {
    "experiment": "Experiments (experiment=NAME), with the rough time on two cores",
    "process": "Processes (process=NAME)",
    "procedure": "Procedures (procedure=NAME)",
}
_WIDTH = 80


def main(argv: list[str]) -> int:
    argparse.ArgumentParser(prog="python -m harness list", description=__doc__).parse_args(argv)
    for group, heading in _HEADINGS.items():
        print(heading)
        for name in catalogue.names(group):
            description, *rest = catalogue.comments(group, name) or [""]
            cost = [line.removeprefix("cost:").strip() for line in rest if line.startswith("cost:")]
            line = f"  {name:<22} {description}"
            print(f"{line:<{_WIDTH - 8}}{cost[0]:>8}" if cost else line)
        print()
    print("Run one:           python -m harness experiment=sqsts_mm1")
    print("See its settings:  python -m harness experiment=sqsts_mm1 --cfg job")
    return 0
