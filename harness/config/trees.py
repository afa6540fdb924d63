"""Nested settings as plain dicts and lists."""

from collections.abc import Sequence
from typing import Any

Tree = dict[str, Any]


def merged(under: object, over: object) -> Any:
    """`over` laid on `under`. A dict whose keys are positions is laid on the items of a list."""
    if not _reaches_into(over, under):
        return over
    items = children(under)
    items = items | {key: merged(items.get(key), value) for key, value in branch(over).items()}
    return list(items.values()) if isinstance(under, list) else items


def without(tree: object, mask: Tree) -> Any:
    """`tree` less the settings that `mask` has, whatever their values."""
    if isinstance(tree, list):
        return [without(item, branch(mask, place)) for place, item in enumerate(tree)]
    if not isinstance(tree, dict):
        return tree
    kept = {}
    for key, value in tree.items():
        if key not in mask:
            kept[key] = value
        elif _reaches_into(mask[key], value) and (rest := without(value, mask[key])):
            kept[key] = rest
    return kept


def _reaches_into(part: object, whole: object) -> bool:
    """Whether `part` names settings inside `whole`, as opposed to standing for all of it."""
    if isinstance(part, dict) and isinstance(whole, list):
        return part.keys() <= children(whole).keys()
    return isinstance(part, dict) and isinstance(whole, dict)


def children(value: object) -> dict[Any, Any]:
    """What a list holds by position, or a dict by key."""
    return dict(enumerate(value)) if isinstance(value, list | tuple) else branch(value)


def branch(tree: object, *keys: str | int) -> Tree:
    for key in keys:
        tree = tree.get(key) if isinstance(tree, dict) else None
    return tree if isinstance(tree, dict) else {}


def nested(keys: Sequence[str], value: object) -> Any:
    return {keys[0]: nested(keys[1:], value)} if keys else value
