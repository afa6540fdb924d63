"""Collects what `warnings.warn` is given, for each thread apart."""

import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial

_MOST_KEPT = 5
_LONGEST = 500
# These come when objects are collected or modules imported, and so belong to no run.
_IGNORED = (ResourceWarning, ImportWarning)

Describe = Callable[[Warning], str | None]
"""Gives the text to keep, or None to leave the warning to an outer block or to Python."""

# Python's filters are the whole process's, so threads that collect share one change of them.
_lock = threading.Lock()
_blocks: dict[int, list[tuple[Describe, list[str]]]] = {}
_changed_filters = ExitStack()


def _with_category(warning: Warning) -> str:
    return f"{type(warning).__name__}: {warning}"


@contextmanager
def collected_warnings(
    category: type[Warning] = Warning, describe: Describe = _with_category
) -> Iterator[list[str]]:
    """A list that gets this thread's distinct warnings. No filter hides those of `category`."""
    thread = threading.get_ident()
    texts: list[str] = []
    with _lock:
        if not _blocks:
            _changed_filters.enter_context(warnings.catch_warnings())
            warnings.showwarning = partial(_collect, warnings.showwarning)
        warnings.simplefilter("always", category)
        _blocks.setdefault(thread, []).append((describe, texts))
    try:
        yield texts
    finally:
        with _lock:
            _blocks[thread].pop()
            if not _blocks[thread]:
                del _blocks[thread]
            if not _blocks:
                _changed_filters.close()


def _collect(show: Callable[..., None], warning: Warning, *where: object) -> None:
    for describe, texts in reversed(_blocks.get(threading.get_ident(), [])):
        if (text := describe(warning)) is not None:
            is_new = text[:_LONGEST] not in texts and not isinstance(warning, _IGNORED)
            if is_new and len(texts) < _MOST_KEPT:
                texts.append(text[:_LONGEST])
            return
    show(warning, *where)
