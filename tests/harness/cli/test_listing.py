"""`list NAME` shows one entry's settings."""

from pathlib import Path

import pytest

from harness.loading import catalogue


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("nbm", ["n = 100000 (null", "Run length", "batches = 20", "at least 2"]),
        ("area", ["batches = 20", "n // batches", "at least 1"]),
        ("skart", ["at least min_growth"]),
        ("mm1_heavy", ["initial_customers = 113 (0", "time 0"]),
        ("tandem", ["service_rates = [1,1]", "list", "above 0"]),
        ("sqsts_mm1", ["override /process: mm1_heavy"]),
        ("procedures.FromFunction", ["function = (required)"]),
    ],
)
def test_an_entry_shows_its_defaults_ranges_and_meanings(cli, name, expected):
    out = " ".join(cli("list", name).out.split())
    assert [term for term in expected if term not in out] == []


def test_every_entry_shows_every_setting_of_its_file(cli):
    for group in catalogue.PARTS:
        for name in catalogue.names(group):
            out = cli("list", name).out
            assert all(
                f"  {key} = " in out for key in catalogue.node(group, name).keys() - {"_target_"}
            )


def test_a_users_own_entry_needs_no_declarations(cli):
    Path("plain.py").write_text("class Plain:\n    def __init__(self, n=5, level=0.1): ...\n")
    folder = Path("conf/procedure")
    folder.mkdir(parents=True)
    (folder / "own.yaml").write_text("own:\n  _target_: plain.Plain\n  n: 7\n")
    (folder / "heir.yaml").write_text("defaults: [own]\n")
    (folder / "broken.yaml").write_text("broken: [\n")
    assert "n = 7  (5 in Python)\n  level = 0.1\n" in cli("list", "own", "-cd", "conf").out
    assert "defaults: [own]" in cli("list", "heir", "-cd", "conf").out
    broken = cli("list", "broken", "-cd", "conf")
    assert broken.status == 2
    assert "broken.yaml" in broken.err


def test_an_entry_whose_aliases_stand_for_too_much_is_refused(cli):
    lines = [f"  a{i}: &a{i} [{', '.join([f'*a{i - 1}' if i else '0'] * 10)}]" for i in range(5)]
    Path("conf/procedure").mkdir(parents=True)
    Path("conf/procedure/big.yaml").write_text("\n".join(["big:", *lines]))
    outcome = cli("list", "big", "-cd", "conf")
    assert outcome.status == 2
    assert "aliases" in outcome.err


def test_an_unknown_name_is_answered_with_the_nearest(cli):
    outcome = cli("list", "nbn")
    assert outcome.status == 2
    assert "'nbm'" in outcome.err
