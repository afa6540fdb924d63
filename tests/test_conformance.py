"""Every procedure and process in conf/ goes through the conformance checks."""

import dataclasses
from functools import cache

import numpy as np
import pandas as pd
import pytest

from harness.conformance import check_procedure, check_process
from harness.loading import catalogue
from harness.loading.catalogue import comments, names, node
from procedures import Recorded

SMALLER = {"n": 5_000, "resamples": 199, "first_batch_size": 128}
REPLICATIONS = 100

load = cache(catalogue.load)


def is_third_party(name):
    settings = node("procedure", name)
    return any(
        settings.get(key, "").startswith("harness.peers") for key in ("_target_", "function")
    )


OWN_PROCEDURES = [name for name in names("procedure") if not is_third_party(name)]
ENTRIES = [("procedure", name) for name in OWN_PROCEDURES] + [
    ("process", name) for name in names("process")
]


def shortened(procedure):
    changes = {
        setting: min(getattr(procedure, setting) or most, most)
        for setting, most in SMALLER.items()
        if hasattr(procedure, setting)
    }
    return dataclasses.replace(procedure, **changes)


def assert_all_pass(checks):
    failures = [f"{check.name}: {check.detail}" for check in checks if not check.passed]
    assert not failures, "\n".join(failures)
    assert len(checks) > 1


@pytest.mark.parametrize("name", OWN_PROCEDURES)
def test_procedure_conforms(name):
    procedure = shortened(load("procedure", name))
    assert_all_pass(check_procedure(procedure, replications=REPLICATIONS))


@pytest.mark.parametrize("name", names("process"))
def test_process_conforms(name):
    assert_all_pass(check_process(load("process", name)))


@pytest.mark.parametrize(("group", "name"), ENTRIES)
def test_config_describes_its_class(group, name):
    built = load(group, name)
    settings = {field.name for field in dataclasses.fields(built) if field.init}
    assert {key for key in node(group, name) if not key.startswith("_")} == settings

    heading = comments(group, name)[0]
    assert 0 < len(heading) <= 56
    reconstructed = getattr(built, "reconstructed", False)
    assert heading.endswith("(reconstructed)") == reconstructed
    if reconstructed:
        assert "reconstructed" in type(built).__doc__.lower()


@pytest.mark.parametrize("form", [np.int8, np.bool_, lambda x: pd.Series(x, index=[9, 2, 5, 1])])
def test_other_types_of_data_reach_every_procedure_as_float64(form):
    seen = Recorded(form([1, 0, 0, 1])).first(4)
    np.testing.assert_array_equal(seen, np.array([1.0, 0.0, 0.0, 1.0]), strict=True)
    assert not seen.flags.writeable
