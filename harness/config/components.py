"""Validates a resolved config, and builds its processes and procedures."""

from functools import cache

import yaml

from harness.config import left_at_default
from harness.config.objects import varied
from harness.config.serializing import OBJECT, OPAQUE
from harness.config.sweeps import combinations, sweeps_by_name
from harness.config.trees import Tree, branch
from harness.config.truths import parse_truths
from harness.errors import UsageError, suggestion
from harness.loading import catalogue
from harness.loading.building import build, build_procedure
from harness.loading.catalogue import PARTS
from harness.loading.project import refuse_ambiguous, require_our
from harness.loading.validation import as_mapping
from harness.studies.options import OPTION_NAMES, Options, parse_options
from harness.studies.study import Component

KEYS = (*OPTION_NAMES, *PARTS, "sweep", "search")


@cache
def defaults() -> Tree:
    """The top-level settings of conf/config.yaml."""
    config = yaml.safe_load((catalogue.CONF / "config.yaml").read_text(encoding="utf-8"))
    return {key: value for key, value in config.items() if key in KEYS} | {"backend": "local"}


def components_of(
    config: Tree, *, required: bool = True
) -> tuple[Options, list[Component], list[Component]]:
    """Validate a full config, and build its processes and procedures."""
    for key in config:
        if key not in (*KEYS, left_at_default.KEY):
            raise unknown_setting(key)
    options = parse_options(defaults() | config)
    nodes = {
        group: checked_nodes(group, config.get(group)) if required or config.get(group) else {}
        for group in PARTS
    }
    sweeps = sweeps_by_name(config.get("sweep"), nodes, options)
    processes, procedures = (
        _components(group, nodes[group], sweeps[group], options) for group in PARTS
    )
    return options, processes, procedures


def unknown_setting(key: str) -> UsageError:
    hint = suggestion(key, [*KEYS, "experiment"], "`--help` lists the settings.")
    return UsageError(f"there is no setting '{key}'. {hint}")


def checked_nodes(group: str, value: object) -> dict[str, Tree]:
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
    nodes = {str(name): node for name, node in as_mapping(group, value).items()}
    for name, node in nodes.items():
        if not isinstance(node, dict):
            chosen = next((key for key in nodes if "_target_" in branch(nodes, key)), "NAME")
            raise UsageError(f"a {group}'s settings go under its name: {group}.{chosen}.{name}")
        if "_target_" not in node and OBJECT not in node:
            hint = suggestion(name, catalogue.names(group), "Add one, such as mymodule.Mine.")
            raise UsageError(f"{group}.{name} has no _target_. {hint}")
        if name not in catalogue.names(group):
            refuse_ambiguous(str(node.get("_target_")))
        elif str(node.get("_target_")).startswith("processes."):
            require_our("processes")  # the user's module might have a class of the same name
    return nodes


def _components(
    group: str, nodes: dict[str, Tree], sweeps: dict[str, Tree], options: Options
) -> list[Component]:
    components = []
    for name, node in nodes.items():
        settings = dict(node)
        truth, errors = (
            settings.pop(key, None) if group == "process" else None for key in ("truth", "truth_se")
        )
        truths = parse_truths(f"process.{name}.truth", truth, options, errors)
        if sweeps[name] and not all(each.is_estimated for each in truths.values()):
            raise UsageError(
                f"process.{name} is swept, so one truth cannot hold; remove one, or set "
                "truth=estimate"
            )
        for changes, swept in combinations(sweeps[name]):
            variant = varied(where := f"{group}.{name}", settings, changes)
            maker = build_procedure if group == "procedure" else build
            instance = variant[OBJECT] if OBJECT in node else maker(where, variant)
            written = variant if isinstance(node.get("_target_"), str) else None
            components.append(Component(name, instance, _labels(swept), truths, written))
    return components


def _labels(swept: Tree) -> Tree:
    """Values as the stored config gives them, so that `check` finds their cells again."""
    written = {key: left_at_default.as_chosen(value) for key, value in swept.items()}
    is_ambiguous = any(mark in repr(written) for mark in (OPAQUE, "<locals>", "<lambda>"))
    return swept if is_ambiguous else written
