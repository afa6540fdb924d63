"""Reads `sweep`, and refuses one that is too large before any of its objects is built."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import product

from harness.catalogue import PARTS
from harness.config.trees import Tree
from harness.errors import UsageError, suggestion
from harness.studies.options import Options
from harness.validation import as_mapping, as_tuple

MOST_CELLS = 100_000


def limit_cells(count: int) -> None:
    if count > MOST_CELLS:
        raise UsageError(
            f"this asks for more than {MOST_CELLS:,} cells. Give fewer values to sweep, targets "
            "or precisions, or split them among several studies."
        )


def sweep_parts(value: object) -> dict[str, Tree]:
    sweep = as_mapping("sweep", value)
    for key in sweep.keys() - set(PARTS):
        hint = suggestion(key, PARTS, "Settings go under process or procedure.")
        raise UsageError(f"sweep has no part '{key}'. {hint}")
    return {group: as_mapping(f"sweep.{group}", sweep.get(group)) for group in PARTS}


def sweeps_by_name(
    sweep: Mapping[str, Tree],
    chosen: Mapping[str, Collection[str]],
    settings_of: Callable[[str, str], Collection[str]],
    options: Options,
) -> dict[str, dict[str, Tree]]:
    """For each group and chosen name, the values of its swept settings."""
    sweeps = {group: _by_name(group, sweep[group], chosen[group], settings_of) for group in PARTS}
    pairs = math.prod(sum(map(_variants, sweeps[group].values())) or 1 for group in PARTS)
    requests = [_requests(options.for_process(name)) for name in chosen["process"]]
    limit_cells(pairs * max(requests, default=1))
    return sweeps


def _variants(sweep: Tree) -> int:
    return math.prod(len(values) for values in sweep.values() if isinstance(values, list))


def _requests(options: Options) -> int:
    precisions = len(options.precision) + len(options.absolute_precision) - 1
    return len(options.targets) * len(options.confidence) * precisions


def _by_name(
    group: str,
    sweep: Tree,
    names: Collection[str],
    settings_of: Callable[[str, str], Collection[str]],
) -> dict[str, Tree]:
    """`setting: values` applies to all that have the setting; `name: {setting: values}` to one."""
    sweeps: dict[str, Tree] = {name: {} for name in names}
    for key, values in sweep.items():
        if isinstance(values, dict):
            if key in names:
                sweeps[key] |= values
            continue
        settings = {name: settings_of(group, name) for name in names}
        having = [name for name in names if key in settings[name]]
        if not having:
            hint = suggestion(key, [setting for each in settings.values() for setting in each])
            raise UsageError(
                f"sweep.{group}.{key}: no chosen {group} has the setting '{key}'. {hint}"
            )
        for name in having:
            sweeps[name].setdefault(key, values)
    return sweeps


def combinations(sweep: Tree) -> Iterator[tuple[Tree, Tree]]:
    """The settings of each variant, and those of them that its label shows."""
    for values in product(*(as_tuple(f"the sweep of {key}", sweep[key]) for key in sweep)):
        chosen = dict(zip(sweep, values, strict=True))
        yield chosen, {key: chosen[key] for key in chosen if isinstance(sweep[key], list)}
