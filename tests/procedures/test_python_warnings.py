import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest

from procedures.python_warnings import collected_warnings


def test_threads_keep_their_own_warnings_and_leave_no_trace():
    """The first thread in is also the first out, so the other has to undo its change."""
    before = list(warnings.filters), warnings.showwarning
    started, released = threading.Semaphore(0), {name: threading.Event() for name in "ab"}

    def collect(name):
        with collected_warnings() as texts:
            started.release()
            assert released[name].wait(60)
            warnings.warn(name, stacklevel=1)
        return texts

    with ThreadPoolExecutor(2) as pool:
        calls, found = {}, []
        for name in released:
            calls[name] = pool.submit(collect, name)
            assert started.acquire(timeout=60)
        for name, call in calls.items():
            released[name].set()
            found.append(call.result())
    assert found == [["UserWarning: a"], ["UserWarning: b"]]
    assert (warnings.filters, warnings.showwarning) == before


@pytest.mark.skipif(
    getattr(sys.flags, "context_aware_warnings", False), reason="each thread has its own filters"
)
def test_collecting_resumes_after_other_code_has_left_pythons_hook_changed():
    """Two threads' `catch_warnings` blocks that overlap leave the first one's changes in place."""
    first, second = warnings.catch_warnings(record=True), warnings.catch_warnings()
    before = list(warnings.filters), warnings.showwarning
    with collected_warnings():
        stray = first.__enter__()
        second.__enter__()
        first.__exit__(None, None, None)
        second.__exit__(None, None, None)
        with collected_warnings() as texts:
            warnings.warn("short", stacklevel=1)
    assert (texts, stray) == (["UserWarning: short"], [])
    assert (warnings.filters, warnings.showwarning) == before
