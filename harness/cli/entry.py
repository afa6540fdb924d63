"""One entry of the catalogue in words: its settings, with their defaults, ranges and meanings."""

import json
import textwrap
from collections.abc import Iterator, Mapping
from inspect import Parameter
from pathlib import Path

from harness.errors import UsageError, suggestion
from harness.loading import catalogue
from harness.loading.building import parameters_of
from harness.loading.locating import locate
from procedures.settings import declarations

_WIDTH = 80
_INDENT = " " * 6


def described(name: str, user_conf: Path | None) -> str:
    """What `list NAME` prints.

    Args:
        name: An experiment, process or procedure, or the dotted name of a class.
        user_conf: The user's own config folder, if any.
    """
    folders = [catalogue.CONF, user_conf or catalogue.CONF]
    known = {g: [x for conf in folders for x in catalogue.names(g, conf)] for g in catalogue.GROUPS}
    if groups := [group for group in known if name in known[group]]:
        return "\n\n".join("\n".join(_entry(group, name, user_conf)) for group in groups)
    if "." in name:
        return "\n".join(_settings(name, {"_target_": name}))
    everything = [each for names in known.values() for each in names]
    hint = suggestion(name, everything, "`python -m harness list` shows them all.")
    raise UsageError(f"there is no experiment, process or procedure named '{name}'. {hint}")


def _entry(group: str, name: str, user_conf: Path | None) -> Iterator[str]:
    conf = user_conf if user_conf and name in catalogue.names(group, user_conf) else catalogue.CONF
    node = catalogue.node(group, name, conf)
    yield ": ".join([f"{group}={name}", *catalogue.comments(group, name, conf)[:1]])
    if "_target_" not in node:  # an experiment, or a file that builds on another
        yield textwrap.indent(catalogue.text(group, name, conf).rstrip(), "  ")
        return
    yield from _settings(f"{group}.{name}", node)
    yield f"\nChange one with {group}.{name}.SETTING=VALUE"


def _settings(where: str, node: Mapping[str, object]) -> Iterator[str]:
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
