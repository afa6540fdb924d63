"""Records which settings the user did not choose, so that the gate can give them today's defaults.

The record is the key `left_at_default` of a stored config:

    values:   group -> name -> the settings that were not chosen, as they were then
    files:    group -> the YAML files that the processes and procedures came from
    folders:  the folders and packages, other than ours, that hold some of those files
    removed:  group -> name -> a file's settings that the user deleted with ~

The objects in a list have their settings under their positions.
"""

import dataclasses
import inspect
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from harness.config.serializing import OBJECT, describe, settings_of, shows_its_settings
from harness.config.trees import Tree, branch, children, merged, without
from harness.loading.building import locate, parameters_of
from harness.loading.catalogue import PARTS

KEY = "left_at_default"


def with_class_defaults(config: Tree) -> Tree:
    """Complete the record, if the config has one, with the defaults of the classes."""
    if KEY not in config:
        return config
    values: Tree = {group: {} for group in PARTS}
    for group, name, node in nodes_of(config):
        if OBJECT in node:
            left = _left_in_object(node[OBJECT])
        else:
            left = merged(branch(config, KEY, "values", group, name), _left_out_of_node(node))
        swept = {*branch(config, "sweep", group), *branch(config, "sweep", group, name)}
        values[group][name] = {key: left[key] for key in left if key not in swept}
    return config | {KEY: config[KEY] | {"values": values}}


def _left_out_of_node(node: object) -> Tree:
    """The defaults of the settings that a node leaves out, at any depth."""
    target = branch(node).get("_target_")
    defaults = _class_defaults(locate("the config", target)) if target else {}
    left = {key: value for key, value in defaults.items() if key not in branch(node)}
    return left | {k: inner for k, x in children(node).items() if (inner := _left_out_of_node(x))}


def _left_in_object(instance: object) -> Tree:
    if isinstance(instance, list | tuple | dict):
        settings = chosen = children(instance)
    elif shows_its_settings(instance):
        settings, chosen = settings_of(instance), chosen_settings(instance)
    else:
        return {}
    left = {key: describe(settings[key]) for key in settings if key not in chosen}
    return left | {key: inner for key in chosen if (inner := _left_in_object(chosen[key]))}


def chosen_settings(instance: object) -> Tree:
    """An object does not remember its arguments, so these are all that differ from the defaults.

    A value that the constructor works out by itself, as from a default of None, is not chosen.
    """
    defaults, whole = _class_defaults(type(instance)), describe(instance)
    chosen = {
        key: value
        for key, value in settings_of(instance).items()
        if key not in defaults or not same(describe(value), defaults[key])
    }
    # One at a time, since each of two settings may follow from the other.
    for key in [key for key in reversed(chosen) if key in defaults]:
        fewer = {name: chosen[name] for name in chosen if name != key}
        with suppress(Exception):  # the default does not go with the other settings
            if same(describe(type(instance)(**fewer)), whole):
                chosen = fewer
    return chosen


def as_chosen(value: object) -> Any:
    """A value as it would be written in a config, with no setting that was left at its default."""
    return without(describe(value), _left_in_object(value))


def _class_defaults(factory: Callable[..., object]) -> Tree:
    parameters = parameters_of(factory).items()
    defaults = {key: p.default for key, p in parameters if p.default is not inspect.Parameter.empty}
    for field in dataclasses.fields(factory) if dataclasses.is_dataclass(factory) else ():
        if field.name in defaults and field.default_factory is not dataclasses.MISSING:
            defaults[field.name] = field.default_factory()
    return dict(describe(defaults))


def nodes_of(config: Tree) -> Iterator[tuple[str, str, Tree]]:
    for group in PARTS:
        yield from ((group, name, branch(config, group, name)) for name in branch(config, group))


def same(one: object, other: object) -> bool:
    return bool(one == other) or repr(one) == repr(other)  # NaN is the same as NaN
