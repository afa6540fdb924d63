"""A session is one command or call. Its studies may share workers that have run a user's code."""

import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from typing import TypeVar

from harness.errors import JobError, UsageError

_T = TypeVar("_T")


class Unpicklable(UsageError):
    """The user's objects cannot be sent to a worker."""


class Unloadable(JobError):
    """A worker lacks the code that they need."""


@dataclass(frozen=True)
class Session:
    isolates: bool = False
    """Whether even a single job runs in a worker, so that a crash cannot end this process."""
    name: str = field(default_factory=lambda: uuid.uuid4().hex)


_current: ContextVar[Session | None] = ContextVar("session", default=None)


def current_session() -> Session:
    return _current.get() or Session()


@contextmanager
def session(chosen: Session | None = None) -> Iterator[None]:
    """Enter the `chosen` session. By default, stay in the current one, or else start one."""
    token = _current.set(chosen or current_session())
    try:
        yield
    finally:
        _current.reset(token)


def in_worker(compute: Callable[[], _T], chosen: Session | None = None) -> _T:
    """Compute rows away from this process's caches, unless the code can run only here."""
    try:
        with session(replace(chosen or current_session(), isolates=True)):
            return compute()
    except (Unpicklable, Unloadable):
        return compute()
