"""Names and sweeps the processes and procedures that are given as Python objects."""

from collections.abc import Mapping
from typing import Any

from harness.config.building import parameters_of
from harness.config.components import combinations, sweeps_by_name
from harness.config.serializing import settings_of, shows_its_settings, snake_case
from harness.errors import UsageError, suggestion
from harness.studies.study import Component


def named(group: str, given: object) -> dict[str, object]:
    if isinstance(given, Mapping):
        objects = {str(name): instance for name, instance in given.items()}
    else:
        instances = list(given) if isinstance(given, list | tuple) else [given]
        objects = {_default_name(instance): instance for instance in instances}
        if len(objects) < len(instances):
            raise UsageError(f"two of a kind need names: pass {group}={{'a': ..., 'b': ...}}")
    if not objects:
        raise UsageError(f"no {group} is given")
    for instance in objects.values():
        if isinstance(instance, type):
            raise UsageError(f"pass an object, not the class: {instance.__name__}()")
        if isinstance(instance, str):
            raise UsageError(f"{group} takes objects, not a name such as {instance!r}")
    return objects


def _default_name(instance: object) -> str:
    definition = getattr(instance, "function", instance)
    return snake_case(getattr(definition, "__name__", type(definition).__name__))


def components_from(
    group: str, objects: dict[str, object], sweep: dict[str, Any], truths: dict[Any, float]
) -> list[Component]:
    sweeps = sweeps_by_name(group, objects, sweep, lambda name: type(objects[name]))
    return [
        Component(name, _varied(f"{group}.{name}", instance, changes), shown, truths)
        for name, instance in objects.items()
        for changes, shown in combinations(sweeps[name])
    ]


def _varied(where: str, instance: object, changes: dict[str, Any]) -> object:
    if not changes:
        return instance
    if not shows_its_settings(instance):
        raise UsageError(
            f"{where} cannot be swept, since it does not keep its arguments as attributes. "
            "Make it a dataclass, or pass a dict of objects."
        )
    known = parameters_of(type(instance))
    for key in changes.keys() - known.keys():
        raise UsageError(f"{where} has no setting '{key}'. {suggestion(key, known)}")
    try:
        return type(instance)(**settings_of(instance) | changes)
    except (TypeError, ValueError) as error:
        raise UsageError(f"{where}: {error}") from error
