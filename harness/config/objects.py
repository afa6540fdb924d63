"""Names and varies the processes and procedures that are given from Python."""

from collections.abc import Mapping

from harness import catalogue
from harness.building import parameters_of
from harness.config.left_at_default import chosen_settings
from harness.config.serializing import settings_of, shows_its_settings
from harness.config.trees import Tree
from harness.errors import UsageError, suggestion
from procedures.settings import is_number


def named(group: str, given: object) -> dict[str, object]:
    """By name, an object for each that is given, or a node for a function or a dotted path."""
    if isinstance(given, Mapping):
        return {str(name): _resolved(group, part)[1] for name, part in given.items()}
    parts = [_resolved(group, x) for x in (given if isinstance(given, list | tuple) else [given])]
    names = catalogue.names_for(group, [path for path, _ in parts])
    if len(set(names)) < len(names):
        raise UsageError(f"two of a kind need names: pass {group}={{'a': ..., 'b': ...}}")
    return {name: part for name, (_, part) in zip(names, parts, strict=True)}


def _resolved(group: str, given: object) -> tuple[str, object]:
    if isinstance(given, str) and "." not in given:  # as an object, so that its defaults count
        return given, catalogue.load(group, given)
    return catalogue.resolve(group, given)


def varied(where: str, instance: object, changes: Tree) -> object:
    """A node or an object with these settings changed."""
    if isinstance(instance, dict):
        return instance | changes
    if not changes:
        return instance
    if not shows_its_settings(instance):
        raise UsageError(
            f"{where} cannot be swept or searched, since it does not keep its arguments as "
            "attributes. Make it a dataclass, or give a study a dict of objects."
        )
    known = parameters_of(type(instance))
    for key in changes.keys() - known.keys():
        raise UsageError(f"{where} has no setting '{key}'. {suggestion(key, known)}")
    # A number that the class worked out from the other settings is worked out again.
    chosen = chosen_settings(instance)
    kept = {k: v for k, v in settings_of(instance).items() if k in chosen or not is_number(v)}
    try:
        return type(instance)(**kept | changes)
    except (TypeError, ValueError) as error:
        raise UsageError(f"{where}: {error}") from error
