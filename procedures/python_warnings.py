"""Collects what `warnings.warn` is given, for each thread apart."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from procedures.shared_change import SharedChange

_MOST_KEPT = 5
_LONGEST = 500
# These come when objects are collected or modules imported, and so belong to no run.
_IGNORED = (ResourceWarning, ImportWarning)

Describe = Callable[[Warning], str | None]
"""Gives the text to keep, or None to leave the warning to an outer block or to Python."""

_collectors: SharedChange[tuple[Describe, list[str]]] = SharedChange(warnings.catch_warnings)


def _with_category(warning: Warning) -> str:
    return f"{type(warning).__name__}: {warning}"


@contextmanager
def collected_warnings(
    category: type[Warning] = Warning, describe: Describe = _with_category
) -> Iterator[list[str]]:
    """A list that gets this thread's distinct warnings. No filter hides those of `category`."""
    with _collectors.block((describe, [])) as (_, texts):
        # Every block checks, since other code's `catch_warnings` may have replaced the hook.
        if getattr(show := warnings.showwarning, "func", None) is not _collect:
            warnings.showwarning = partial(_collect, show)
        warnings.simplefilter("always", category)
        yield texts


def _collect(show: Callable[..., None], warning: Warning, *where: object) -> None:
    for describe, texts in _collectors.of_this_thread():
        if (text := describe(warning)) is not None:
            is_new = text[:_LONGEST] not in texts and not isinstance(warning, _IGNORED)
            if is_new and len(texts) < _MOST_KEPT:
                texts.append(text[:_LONGEST])
            return
    show(warning, *where)
