"""Makes a config of the objects and keywords that are given from Python."""

from collections.abc import Mapping
from typing import Any

from harness.config.left_at_default import KEY, chosen_settings
from harness.config.reach import refuse_unchosen
from harness.config.serializing import OBJECT, settings_of, shows_its_settings
from harness.config.sweeps import MOST_CELLS, limit_cells
from harness.config.trees import Tree
from harness.config.truths import ESTIMATE
from harness.errors import UsageError
from harness.loading import catalogue
from harness.loading.building import parameters_of
from harness.loading.targets import target_setting
from harness.loading.validation import check_known
from procedures.interface import Target
from procedures.settings import is_number


def config_of(process: object, procedure: object, keywords: Mapping[str, Any]) -> Tree:
    """The config that the command line would compose, with each object in a node of its own."""
    config = {key: _plain(value) for key, value in keywords.items()}
    truths = {key: x for key in ("truth", "truth_se") if (x := config.pop(key, None)) is not None}
    config["process"] = {name: node | truths for name, node in _nodes("process", process).items()}
    config["procedure"] = _nodes("procedure", procedure)
    truth = truths.get("truth", ESTIMATE)
    values = truth.values() if isinstance(truth, dict) else [truth]
    if len(config["process"]) != 1 and ("truth_se" in truths or any(x != ESTIMATE for x in values)):
        raise UsageError("truth is for one process; give several their own mean or quantile(p)")
    refuse_unchosen(config, config)
    return config | {KEY: {"values": {}}} if config.get("output") else config


def _plain(value: Any) -> Any:
    """A keyword's value as YAML would give it: a range, a tuple or an array is a list."""
    if isinstance(value, Target):
        return target_setting(value)
    if isinstance(value, Mapping):
        return {_plain(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        limit_cells(len(value[: MOST_CELLS + 1]))
        return [target_setting(item) if isinstance(item, Target) else item for item in value]
    return _plain(value.tolist()) if hasattr(value, "tolist") else value


def _nodes(group: str, given: object) -> dict[str, Tree]:
    if isinstance(given, Mapping):
        return {str(name): _resolved(group, part)[1] for name, part in given.items()}
    parts = [_resolved(group, x) for x in (given if isinstance(given, list | tuple) else [given])]
    names = catalogue.names_for(group, [path for path, _ in parts])
    if len(set(names)) < len(names):
        raise UsageError(f"two of a kind need names: pass {group}={{'a': ..., 'b': ...}}")
    return {name: node for name, (_, node) in zip(names, parts, strict=True)}


def _resolved(group: str, given: object) -> tuple[str, Tree]:
    if isinstance(given, str) and "." not in given:  # as an object, so that its defaults count
        return given, {OBJECT: catalogue.load(group, given)}
    path, part = catalogue.resolve(group, given)
    return path, part if isinstance(part, dict) else {OBJECT: part}


def varied(where: str, node: Tree, changes: Tree) -> Tree:
    """The node with these settings changed. Its object, if it holds one, is made again."""
    if OBJECT not in node or not changes:
        return node | changes
    if not shows_its_settings(instance := node[OBJECT]):
        raise UsageError(
            f"{where} cannot be swept or searched, since it does not keep its arguments as "
            "attributes. Make it a dataclass, or give a study a dict of objects."
        )
    check_known(changes, parameters_of(type(instance)), f"{where} has no setting")
    # A number that the class worked out from the other settings is worked out again.
    chosen = chosen_settings(instance)
    kept = {k: v for k, v in settings_of(instance).items() if k in chosen or not is_number(v)}
    try:
        return node | {OBJECT: type(instance)(**kept | changes)}
    except (TypeError, ValueError) as error:
        raise UsageError(f"{where}: {error}") from error
