"""Keeps standard output for a command's own result, whatever a user's code prints."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from typing import TextIO


@contextmanager
def reserved_stdout() -> Iterator[TextIO]:
    """Gives the only stream to standard output. All other printing goes to standard error.

    Descriptor 1 is moved, since C code and child programs write to it. It is never moved back,
    since C's buffers, threads and `atexit` handlers can still write as the process ends.
    """
    result: TextIO = sys.stdout
    if sys.stdout is not sys.__stdout__:  # a caller in this process is capturing it
        with redirect_stdout(sys.stderr):
            yield result
        return
    result.flush()
    with os.fdopen(os.dup(1), "w", encoding=result.encoding, errors=result.errors) as result:
        os.dup2(2, 1)
        sys.stdout = sys.stderr
        yield result
