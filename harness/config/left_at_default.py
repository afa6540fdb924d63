"""Records which settings the user did not choose, so that the gate can give them today's defaults.

The record is the key `left_at_default` of a stored config:

    values:   group -> name -> the settings that were not chosen, as they were then
    files:    group -> the YAML files that the processes and procedures came from
    folders:  the user's config folders, where some of those files are
    removed:  group -> name -> a file's settings that the user deleted with ~
"""

import dataclasses
import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from harness.config import catalogue
from harness.config.building import parameters_of
from harness.config.catalogue import PARTS, merged
from harness.config.locating import locate
from harness.config.serializing import describe, settings_of, shows_its_settings

KEY = "left_at_default"

Tree = dict[str, Any]


def in_files(
    config: Tree, chosen: Tree, files: dict[str, list[str]], folders: Sequence[Path]
) -> Tree:
    """The record of a composed config. `chosen` is what the user set over these files."""
    defaults = {group: catalogue.contents(group, files[group], folders) for group in PARTS}
    removed = {
        group: {name: gone for name, node in nodes if (gone := _missing(node, own.get(name)))}
        for group, own in defaults.items()
        if (nodes := branch(config, group).items())
    }
    record = {
        "values": _unchosen(config, defaults, chosen),
        "files": files,
        "folders": [folder.as_posix() for folder in folders],
        "removed": {group: names for group, names in removed.items() if names},
    }
    return {key: part for key, part in record.items() if part or key == "values"}


def _missing(node: Any, default: Any) -> list[str]:
    both = isinstance(node, dict) and isinstance(default, dict)
    return [key for key in default if key not in node] if both else []


def _unchosen(node: Tree, default: Tree, chosen: Tree) -> Tree:
    left = {}
    for key in (key for key in default if key in node):
        value, usual = node[key], default[key]
        if isinstance(value, dict) and isinstance(usual, dict):
            left[key] = _unchosen(value, usual, branch(chosen, key))
        elif key not in chosen and (same(value, usual) or "${" in str(usual)):
            left[key] = describe(value)
    return left


def in_objects(config: Tree, objects: Mapping[str, Mapping[str, object]]) -> Tree:
    """An object does not remember its arguments: a setting equal to its default was not chosen."""
    return {"values": _values(config, lambda group, name, _: _in_object(objects[group][name]))}


def _values(config: Tree, left_in: Callable[[str, str, Tree], Tree]) -> Tree:
    values: Tree = {group: {} for group in PARTS}
    for group, name, node in nodes_of(config):
        left = left_in(group, name, node)
        values[group][name] = {k: left[k] for k in left if not is_swept(config, group, name, k)}
    return values


def _in_object(instance: Any) -> Tree:
    if not shows_its_settings(instance):
        return {}
    settings, left = settings_of(instance), {}
    defaults = _class_defaults(type(instance))
    for key, value in settings.items():
        if key in defaults and (same(describe(value), defaults[key]) or _implied(instance, key)):
            left[key] = describe(value)
        elif inner := _in_object(value):
            left[key] = inner
    return left


def _implied(instance: Any, key: str) -> bool:
    """Whether the constructor works this value out from a default such as None."""
    settings = settings_of(instance)
    try:
        without = type(instance)(**{name: settings[name] for name in settings if name != key})
    except Exception:  # the default does not go with the other settings
        return False
    return same(describe(without), describe(instance))


def with_classes(config: Tree) -> Tree:
    """Complete the record with the defaults of the classes, which must be importable."""
    if KEY not in config:
        return config
    known = config[KEY]["values"]
    values = _values(config, lambda g, name, node: merged(branch(known, g, name), implicit(node)))
    return config | {KEY: config[KEY] | {"values": values}}


def implicit(node: Tree) -> Tree:
    """The defaults of the settings that a node leaves out, at any depth."""
    defaults = _class_defaults(locate("the config", node["_target_"]))
    left = {key: value for key, value in defaults.items() if key not in node}
    for key, value in node.items():
        if isinstance(value, dict) and "_target_" in value and (inner := implicit(value)):
            left[key] = inner
    return left


def _class_defaults(factory: Any) -> Tree:
    parameters = parameters_of(factory).items()
    defaults = {key: p.default for key, p in parameters if p.default is not inspect.Parameter.empty}
    for field in dataclasses.fields(factory) if dataclasses.is_dataclass(factory) else ():
        if field.name in defaults and field.default_factory is not dataclasses.MISSING:
            defaults[field.name] = field.default_factory()
    return dict(describe(defaults))


def with_todays_defaults(config: Tree, folders: Sequence[Path]) -> Tree:
    """A recorded config with only what was chosen, laid over the files as they are now."""
    record = config[KEY]
    files = {group: branch(record, "files").get(group, []) for group in PARTS}
    defaults = {group: catalogue.contents(group, files[group], folders) for group in PARTS}
    chosen: Tree = {group: {} for group in PARTS}
    today: Tree = config | {group: {} for group in PARTS}
    for group, name, node in nodes_of(config):
        chosen[group][name] = _without(node, branch(record, "values", group, name))
        removed = branch(record, "removed", group).get(name, [])
        usual = {k: v for k, v in branch(defaults, group, name).items() if k not in removed}
        today[group][name] = merged(usual, chosen[group][name])
    if "${" in repr(defaults):
        from omegaconf import OmegaConf

        today = describe(OmegaConf.to_container(OmegaConf.create(today), resolve=True))
    return today | {KEY: record | {"values": _unchosen(today, defaults, chosen)}}


def _without(node: Tree, left: Tree) -> Tree:
    chosen = {}
    for key, value in node.items():
        if key not in left:
            chosen[key] = value
        elif isinstance(value, dict) and (inner := _without(value, branch(left, key))):
            chosen[key] = inner
    return chosen


def nodes_of(config: Tree) -> Iterator[tuple[str, str, Tree]]:
    for group in PARTS:
        yield from ((group, name, branch(config, group, name)) for name in branch(config, group))


def is_swept(config: Tree, group: str, name: str, key: str) -> bool:
    return key in branch(config, "sweep", group) or key in branch(config, "sweep", group, name)


def same(one: Any, other: Any) -> bool:
    return bool(one == other) or repr(one) == repr(other)  # NaN is the same as NaN


def branch(tree: Any, *keys: str) -> Tree:
    for key in keys:
        tree = tree.get(key) if isinstance(tree, Mapping) else None
    return tree if isinstance(tree, dict) else {}
