"""Validates a resolved config, and builds its processes and procedures."""

from functools import cache
from itertools import product
from typing import Any

import yaml

from harness.config import catalogue
from harness.config.building import build, setting_names
from harness.config.truths import parse_truths
from harness.errors import UsageError, suggestion
from harness.studies.options import OPTION_NAMES, Options, as_tuple, parse_options
from harness.studies.study import Component

_PARTS = ("process", "procedure")
KEYS = (*OPTION_NAMES, *_PARTS, "sweep")


@cache
def defaults() -> dict[str, Any]:
    """The top-level settings of conf/config.yaml."""
    config = yaml.safe_load((catalogue.CONF / "config.yaml").read_text(encoding="utf-8"))
    return {key: value for key, value in config.items() if key in KEYS} | {"backend": "local"}


def components_of(
    config: dict[str, Any], *, required: bool = True
) -> tuple[Options, list[Component], list[Component]]:
    """Validate a full config, and build its processes and procedures."""
    for key in config:
        if key not in KEYS:
            raise UsageError(f"there is no setting '{key}'. {suggestion(key, KEYS)}")
    options = parse_options(defaults() | config)
    sweep = _mapping("sweep", config.get("sweep"))
    for key in sweep.keys() - set(_PARTS):
        raise UsageError(f"sweep has no part '{key}'. {suggestion(key, _PARTS)}")
    nodes = {
        group: _nodes(group, config.get(group)) if required or config.get(group) else {}
        for group in _PARTS
    }
    for restricted in options.restrict_targets:
        if restricted not in (known := [*nodes["procedure"], *catalogue.names("procedure")]):
            raise catalogue.unknown("procedure", restricted, known)
    processes, procedures = (
        _components(group, nodes[group], _mapping(f"sweep.{group}", sweep.get(group)), options)
        for group in _PARTS
    )
    return options, processes, procedures


def _mapping(where: str, value: Any) -> dict[str, Any]:
    if not isinstance(value, dict | None):
        raise UsageError(f"{where} must hold named settings, not {value!r}")
    return value or {}


def _nodes(group: str, value: Any) -> dict[str, dict[str, Any]]:
    if isinstance(value, str | list):
        raise UsageError(
            f"an experiment file chooses a {group} in its defaults list: "
            f"write `- override /{group}: {value}` under `defaults:`"
        )
    if not value:
        raise UsageError(
            f"no {group} is chosen. Add {group}=NAME, or run an experiment such as "
            "experiment=sqsts_mm1. `python -m harness list` shows the names."
        )
    nodes = {str(name): node for name, node in _mapping(group, value).items()}
    for name, node in nodes.items():
        if not isinstance(node, dict):
            raise UsageError(
                f"{group}.{name} is not a {group}. Settings go under a name, as in "
                f"{group}.{next(iter(nodes)) if len(nodes) > 1 else 'NAME'}.{name}"
            )
        if "_target_" not in node:
            hint = suggestion(name, catalogue.names(group), "Add one, such as mymodule.Mine.")
            raise UsageError(f"{group}.{name} has no _target_. {hint}")
    return nodes


def _components(
    group: str, nodes: dict[str, dict[str, Any]], sweep: dict[str, Any], options: Options
) -> list[Component]:
    components = []
    sweeps = _sweeps_by_name(group, nodes, sweep)
    for name, node in nodes.items():
        settings = dict(node)
        truth = settings.pop("truth", None) if group == "process" else None
        if truth is not None and sweeps[name]:
            raise UsageError(f"process.{name} is swept, so one truth cannot hold; remove one")
        truths = parse_truths(f"process.{name}.truth", truth, options)
        lists = (as_tuple(f"the sweep of {key}", given) for key, given in sweeps[name].items())
        for values in product(*lists):
            chosen = dict(zip(sweeps[name], values, strict=True))
            instance = build(f"{group}.{name}", settings | chosen)
            swept = {key: chosen[key] for key in chosen if isinstance(sweeps[name][key], list)}
            components.append(Component(name, instance, swept, truths, settings | chosen))
    return components


def _sweeps_by_name(
    group: str, nodes: dict[str, dict[str, Any]], sweep: dict[str, Any]
) -> dict[str, dict[str, Any]]:
    """`setting: values` applies to all that have the setting; `name: {setting: values}` to one."""
    sweeps: dict[str, dict[str, Any]] = {name: {} for name in nodes}
    for key, values in sweep.items():
        where = f"sweep.{group}.{key}"
        if isinstance(values, dict):
            if key in nodes:
                sweeps[key] |= values
            elif key not in (known := [*nodes, *catalogue.names(group)]):
                raise catalogue.unknown(group, key, known)
            continue
        settings = {name: setting_names(f"{group}.{name}", node) for name, node in nodes.items()}
        having = [name for name in nodes if key in settings[name]]
        if not having:
            hint = suggestion(key, [setting for each in settings.values() for setting in each])
            raise UsageError(f"{where}: no chosen {group} has the setting '{key}'. {hint}")
        for name in having:
            sweeps[name].setdefault(key, values)
    return sweeps
