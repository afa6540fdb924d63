"""A session is one command or call. Its studies may share workers that have run a user's code."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field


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
