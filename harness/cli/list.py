"""Lists the experiments, processes and procedures, or shows the settings of one of them."""

import argparse
import json
import textwrap
from collections.abc import Iterator, Mapping
from inspect import Parameter
from pathlib import Path

from harness.errors import UsageError, suggestion
from harness.loading import catalogue
from harness.loading.building import locate, parameters_of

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
_INDENT = " " * 6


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
        print(_described(arguments.name, user_conf or catalogue.CONF))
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


def _described(name: str, user_conf: Path) -> str:
    """`name` is that of an experiment, process or procedure, or the dotted name of a class."""
    folders = {
        (group, each): conf
        for group in catalogue.GROUPS
        for conf in (catalogue.CONF, user_conf)
        for each in catalogue.names(group, conf)
    }
    if entries := [_entry(*key, conf) for key, conf in folders.items() if key[1] == name]:
        return "\n\n".join(map("\n".join, entries))
    if "." in name:
        return "\n".join(_settings(name, {"_target_": name}))
    hint = suggestion(name, [x for _, x in folders], "`python -m harness list` shows them all.")
    raise UsageError(f"there is no experiment, process or procedure named '{name}'. {hint}")


def _entry(group: str, name: str, conf: Path) -> Iterator[str]:
    node = catalogue.node(group, name, conf)
    yield ": ".join([f"{group}={name}", *catalogue.comments(group, name, conf)[:1]])
    if "_target_" not in node:  # an experiment, or a file that builds on another
        yield textwrap.indent(catalogue.text(group, name, conf).rstrip(), "  ")
        return
    yield from _settings(f"{group}.{name}", node)
    yield f"\nChange one with {group}.{name}.SETTING=VALUE"


def _settings(where: str, node: Mapping[str, object]) -> Iterator[str]:
    from procedures.settings import declarations  # it imports NumPy, which a listing does without

    kind = locate(where, node["_target_"])
    declared = declarations(kind) if isinstance(kind, type) else {}
    defaults = {
        key: parameter.default
        for key, parameter in parameters_of(kind).items()
        if parameter.kind not in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)
    }
    yield f"{node['_target_']}\n"
    for key, value in (defaults | dict(node)).items():
        if key.startswith("_"):
            continue
        usual = _shown(defaults.get(key, value))
        differs = usual not in (_shown(value), _shown(Parameter.empty), "<factory>")
        line = f"  {key} = {_shown(value)}"
        yield f"{line}  ({usual} in Python)" if differs else line
        if declaration := declared.get(key):
            # A bound that the class fixes is shown by value, and another setting by name.
            is_fixed = declaration.number and declaration.number.at_least not in defaults
            allowed = declaration.allowed.words(kind if is_fixed else None)
            text = f"{declaration.meaning}. Takes {allowed}."
            yield textwrap.fill(text, _WIDTH, initial_indent=_INDENT, subsequent_indent=_INDENT)


def _shown(value: object) -> str:
    """As it would be written on the command line."""
    if value is Parameter.empty:
        return "(required)"
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, list | tuple):
        return f"[{','.join(map(_shown, value))}]"
    return json.dumps(value) if value is None or isinstance(value, bool) else str(value)
