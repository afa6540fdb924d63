"""Reads YAML that someone else wrote, in time and memory that are in proportion to its length."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import yaml

MOST_REPEATED = 10_000
MOST_INTERPOLATED = 2000
DEEPEST = 32
_CHARACTERS_IN_A_VALUE = 100

_FAST = getattr(yaml, "CSafeLoader", yaml.SafeLoader)  # several times faster, where it is built


def safe_load(text: str | bytes) -> Any:
    """As `yaml.safe_load`, but `text` that is past the limits is a `yaml.YAMLError` too."""
    try:
        check_size(text, _FAST)
        return yaml.load(text, _FAST)
    except yaml.scanner.ScannerError:  # libyaml refuses the escapes of a non-UTF-8 file name
        check_size(text)
        return yaml.safe_load(text)


def check_size(text: str | bytes, loader: type = yaml.SafeLoader) -> None:
    """Count what the aliases in `text` stand for, without building it.

    Ten lines, each with ten aliases of the line before, stand for ten billion values.
    """
    sizes: dict[str | None, int] = {}
    opened: list[tuple[str | None, int]] = []
    values = repeated = 0
    for event in yaml.parse(text, loader):
        if isinstance(event, yaml.AliasEvent):
            values += sizes.get(event.anchor, 0)
            repeated += sizes.get(event.anchor, 0)
        elif isinstance(event, yaml.ScalarEvent):
            sizes[event.anchor] = 1 + len(event.value) // _CHARACTERS_IN_A_VALUE
            values += sizes[event.anchor]
        elif isinstance(event, yaml.CollectionStartEvent):
            sizes[event.anchor] = MOST_REPEATED + 1  # an alias inside its own anchor has no end
            opened.append((event.anchor, values))
            values += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            sizes[anchor] = values - before
        if repeated > MOST_REPEATED:
            raise yaml.YAMLError(
                f"its aliases (*name) repeat more than {MOST_REPEATED:,} values; use fewer"
            )
        if len(opened) > DEEPEST:
            raise yaml.YAMLError(f"it is nested more than {DEEPEST} deep; flatten it")


@contextmanager
def limited_interpolation() -> Iterator[None]:
    """Count the values that OmegaConf interpolates meanwhile, and stop it at the limit.

    Like aliases, ${...} can multiply at each level. What one refers to may itself be computed, so
    they are counted as they are resolved. OmegaConf has no public hook for that.
    """
    from omegaconf import Container

    resolve, values = Container._resolve_interpolation_from_parse_tree, 0

    def check() -> None:
        if values > MOST_INTERPOLATED:
            raise ValueError(
                f"the config's interpolations (${{...}}) repeat more than {MOST_INTERPOLATED:,} "
                "values; use fewer that refer to each other"
            )

    def counted(*arguments: Any, **keywords: Any) -> Any:
        nonlocal values
        node = resolve(*arguments, **keywords)
        values += 1 + len(str(node)) // _CHARACTERS_IN_A_VALUE
        check()
        return node

    Container._resolve_interpolation_from_parse_tree = counted  # type: ignore[method-assign]
    try:
        yield
    finally:
        Container._resolve_interpolation_from_parse_tree = resolve  # type: ignore[method-assign]
        check()  # OmegaConf wraps the error, or swallows it
