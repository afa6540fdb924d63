"""The experiments, processes and procedures that can be chosen by name, one line each."""

import argparse
from pathlib import Path

from harness.loading import catalogue

_HEADINGS = {
    "experiment": "Experiments (experiment=NAME), with the rough time on two cores",
    "process": "Processes (process=NAME)",
    "procedure": "Procedures (procedure=NAME)",
}
# By the package that defines a procedure.
_QUESTIONS = {
    "steady": "Recommended, for a mean, a quantile or a probability",
    "quantile": "What is a quantile?",
    "mean": "What is the mean?",
    "variance": "What is the mean, or with study=variance the variance parameter?",
    "warmup": "How much of the start should be deleted?",
    "selection": "Which system is best?",
}
_OTHER = "Other questions"
_WIDTH = 80
_NAME_WIDTH = 22


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m harness list", description=__doc__)
    parser.add_argument(
        "name", nargs="?", metavar="NAME", help="show this entry's settings, or those of a class"
    )
    parser.add_argument(
        "--config-dir", "-cd", metavar="DIR", type=Path, help="also list your own files in DIR"
    )
    arguments = parser.parse_args(argv)
    user_conf = arguments.config_dir
    catalogue.require_folder(user_conf)
    if arguments.name is not None:
        from harness.cli.entry import described  # it imports NumPy, which the listing does without

        print(described(arguments.name, user_conf))
        return 0
    for group, heading in _HEADINGS.items():
        print(heading)
        for title, names in _sections(group).items():
            _print_section(title, group, names, catalogue.CONF)
        if user_conf and not user_conf.samefile(catalogue.CONF):
            own = catalogue.names(group, user_conf)
            _print_section(f"Yours, in {user_conf / group}", group, own, user_conf)
        print()
    print("Run one:           python -m harness experiment=sqsts_mm1")
    print("See its settings:  python -m harness experiment=sqsts_mm1 --cfg job")
    print("What they mean:    python -m harness list sqsts")
    return 0


def _sections(group: str) -> dict[str, list[str]]:
    if group != "procedure":
        return {"": catalogue.names(group)}
    sections: dict[str, list[str]] = {title: [] for title in (*_QUESTIONS.values(), _OTHER)}
    for name in catalogue.names(group):
        sections[_question(name)].append(name)
    sections[_QUESTIONS["steady"]].sort(key=len)  # steady before n_steady
    return sections


def _question(name: str) -> str:
    """Read from the file alone, since importing the classes would take a second."""
    node = catalogue.node("procedure", name)
    package = node["_target_"].split(".")[1]
    if package == "FromFunction":
        package = node.get("target", "mean")
    return _QUESTIONS.get(package, _OTHER)


def _print_section(title: str, group: str, names: list[str], conf: Path) -> None:
    if names and title:
        print(f"\n {title}")
    for name in names:
        description, *rest = catalogue.comments(group, name, conf) or [""]
        cost = [line.removeprefix("cost:").strip() for line in rest if line.startswith("cost:")]
        gap = f"\n{'':{_NAME_WIDTH + 2}}" if len(name) > _NAME_WIDTH and description else ""
        line = f"  {name:<{_NAME_WIDTH}}{gap} {description}".rstrip()
        print(f"{line:<{_WIDTH - 8}}{cost[0]:>8}" if cost else line)
