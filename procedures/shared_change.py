"""Lets threads share one temporary change to something that belongs to the whole process."""

import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from typing import Generic, TypeVar

_T = TypeVar("_T")


class SharedChange(Generic[_T]):
    """The first thread to open a block makes the change, and the last to close one undoes it.

    If each thread made its own, they would restore one another's changes, in the wrong order.
    """

    def __init__(self, change: Callable[[], AbstractContextManager[object]]) -> None:
        self._change, self._undo, self._lock = change, ExitStack(), threading.Lock()
        self._open: dict[int, list[_T]] = {}

    def of_this_thread(self) -> list[_T]:
        """The values of this thread's open blocks, innermost first."""
        return self._open.get(threading.get_ident(), [])

    @contextmanager
    def block(self, value: _T) -> Iterator[_T]:
        thread = threading.get_ident()
        with self._lock:
            if not self._open:
                self._undo.enter_context(self._change())
            self._open.setdefault(thread, []).insert(0, value)
        try:
            yield value
        finally:
            with self._lock:
                del self._open[thread][0]
                if not self._open[thread]:
                    del self._open[thread]
                if not self._open:
                    self._undo.close()
