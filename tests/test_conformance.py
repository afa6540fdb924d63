"""Every procedure and process in conf/ goes through the conformance checks."""

import dataclasses
from pathlib import Path

import pytest
import yaml

from harness.conformance import check_procedure, check_process

CONF = Path(__file__).parents[1] / "conf"
RUN_LENGTH = 5_000
REPLICATIONS = 100


def names(group):
    return sorted(path.stem for path in (CONF / group).glob("*.yaml"))


def load(group, name):
    from hydra.utils import instantiate

    return instantiate(node(group, name), _convert_="all")


def text(group, name):
    return (CONF / group / f"{name}.yaml").read_text(encoding="utf-8")


def node(group, name):
    return yaml.safe_load(text(group, name))[name]


OWN_PROCEDURES = [
    name for name in names("procedure") if "harness.peers" not in text("procedure", name)
]
ENTRIES = [("procedure", name) for name in OWN_PROCEDURES] + [
    ("process", name) for name in names("process")
]


def shortened(procedure):
    if not hasattr(procedure, "n"):
        return procedure
    return dataclasses.replace(procedure, n=min(procedure.n or RUN_LENGTH, RUN_LENGTH))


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
    assert list(yaml.safe_load(text(group, name))) == [name]
    settings = {field.name for field in dataclasses.fields(built) if field.init}
    assert {key for key in node(group, name) if not key.startswith("_")} == settings

    heading = text(group, name).splitlines()[0]
    assert heading.startswith("# ")
    assert 0 < len(heading.removeprefix("# ")) <= 56
    reconstructed = getattr(built, "reconstructed", False)
    assert heading.endswith("(reconstructed)") == reconstructed
    if reconstructed:
        assert "reconstructed" in type(built).__doc__.lower()
