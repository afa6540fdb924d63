import gc
import sys
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, settings

# The imported libraries hold many objects, which the collector would scan over and over.
gc.set_threshold(50_000)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture
def in_process(monkeypatch):
    """Commands compute their rows here, without the worker process that takes a second to start."""
    from harness.engine.session import Session

    monkeypatch.setattr("harness.engine.runner.current_session", Session)


@pytest.fixture
def working_directory(tmp_path, monkeypatch):
    """An empty one, whose modules can be imported, and are forgotten afterwards."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    yield
    for name, module in list(sys.modules.items()):  # another test may write one of the same name
        if str(getattr(module, "__dict__", {}).get("__file__")).startswith(str(tmp_path)):
            del sys.modules[name]


@pytest.fixture(scope="session")
def symlinks(tmp_path_factory):
    """Skips the test where links cannot be made, as on Windows without the privilege."""
    link = tmp_path_factory.mktemp("links") / "link"
    with suppress(OSError):
        link.symlink_to(link.parent)
    if not link.is_symlink():
        pytest.skip("this system makes no symbolic links")


def pytest_collection_finish():
    gc.freeze()
