"""Nothing leaves the public surface of a release. Never edit the lists to make this pass."""

import pkgutil
from pathlib import Path

import pytest

from tests.released.surface import read, surface

RELEASED = set().union(*map(read, Path(__file__).parent.glob("*.txt")))


@pytest.fixture(scope="module")
def today():
    return surface()


def of_kind(facts, kind):
    return {fact for fact in facts if fact.split()[0] == kind}


@pytest.mark.parametrize(
    "kind", ["name", "member", "keyword", "positional", "setting", "choice", "flag", "column"]
)
def test_nothing_released_is_gone(today, kind):
    assert of_kind(RELEASED, kind)
    assert sorted(of_kind(RELEASED, kind) - today) == []


def test_no_released_call_needs_a_further_argument(today):
    released = {".".join(fact.split()[1:]) for fact in of_kind(RELEASED, "name")}
    added = of_kind(today, "required") - RELEASED
    assert sorted(fact for fact in added if fact.split()[1] in released) == []


def test_every_path_that_a_stored_config_can_name_resolves():
    paths = [":".join(fact.split()[1:]) for fact in of_kind(RELEASED, "path")]
    assert {"procedures.mean.n_skart:NSkart", "harness.peers:kim_mser"} <= set(paths)
    assert all(callable(pkgutil.resolve_name(path)) for path in paths)
