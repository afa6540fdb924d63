"""Reads `sweep`, and refuses one that is too large before any of its objects is built."""

import math
from collections.abc import Collection, Iterator, Mapping
from itertools import chain, product

from harness.config.serializing import OBJECT
from harness.config.trees import Tree
from harness.errors import UsageError, suggestion
from harness.loading.building import parameters_of, setting_names
from harness.loading.catalogue import PARTS
from harness.loading.validation import as_mapping, as_tuple, check_known
from harness.studies.options import Options

MOST_CELLS = 100_000


def limit_cells(count: int) -> None:
    if count > MOST_CELLS:
        raise UsageError(
            f"this asks for more than {MOST_CELLS:,} cells. Give fewer values to sweep, targets "
            "or precisions, or split them among several studies."
        )


def sweeps_by_name(
    value: object, nodes: Mapping[str, dict[str, Tree]], options: Options
) -> dict[str, dict[str, Tree]]:
    """For each group and chosen name, the values of its swept settings."""
    sweep, sweeps = as_mapping("sweep", value), {}
    check_known(sweep, PARTS, "settings go under process or procedure, and sweep has no part")
    for group in PARTS:
        settings = {name: _settings(f"{group}.{name}", x) for name, x in nodes[group].items()}
        sweeps[group] = split_by_name(f"sweep.{group}", sweep.get(group), settings)
    pairs = math.prod(sum(map(_variants, sweeps[group].values())) or 1 for group in PARTS)
    for own in map(options.for_process, nodes["process"] or [""]):
        precisions = len(own.precision) + len(own.absolute_precision) - 1
        limit_cells(pairs * len(own.targets) * len(own.confidence) * precisions)
    return sweeps


def _variants(sweep: Tree) -> int:
    return math.prod(len(values) for values in sweep.values() if isinstance(values, list))


def _settings(where: str, node: Tree) -> Collection[str]:
    return parameters_of(type(node[OBJECT])) if OBJECT in node else setting_names(where, node)


def split_by_name(
    where: str, given: object, settings: Mapping[str, Collection[str]]
) -> dict[str, Tree]:
    """`setting: values` applies to all that have the setting; `name: {setting: values}` to one."""
    split: dict[str, Tree] = {name: {} for name in settings}
    for key, values in as_mapping(where, given).items():
        if isinstance(values, Mapping):
            split.get(key, {}).update(values)
            continue
        # A lone one may take settings that its signature does not show. Building it will tell.
        having = [name for name in settings if key in settings[name] or len(settings) == 1]
        if not having:
            hint = suggestion(key, chain(*settings.values()))
            raise UsageError(f"{where}.{key}: none of those chosen has that setting. {hint}")
        for name in having:
            split[name].setdefault(key, values)
    return split


def combinations(sweep: Tree) -> Iterator[tuple[Tree, Tree]]:
    """The settings of each variant, and those of them that its label shows."""
    for values in product(*(as_tuple(f"the sweep of {key}", sweep[key]) for key in sweep)):
        chosen = dict(zip(sweep, values, strict=True))
        yield chosen, {key: chosen[key] for key in chosen if isinstance(sweep[key], list)}
