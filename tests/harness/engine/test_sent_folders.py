"""Results folders that someone else made."""

import os
import shutil
from pathlib import Path

import pytest

from harness import UsageError, load
from harness.results.files import write_text


@pytest.fixture
def outside(symlinks, risky):
    """Someone's files, with the names that the harness writes and deletes, beside `out`."""
    risky.run()
    Path("outside").mkdir()
    for name in ("summary.csv", "failures.csv", "coverage.png", ".a.partial", "rows.parquet"):
        Path("outside", name).write_text("precious")
    before = {path: path.read_bytes() for path in Path("outside").iterdir()}
    yield Path("outside").resolve()
    assert {path: path.read_bytes() for path in Path("outside").iterdir()} == before


@pytest.mark.parametrize("name", ["tables", "figures", "chunks", "earlier", "earlier/1", ".lock"])
def test_report_writes_and_deletes_through_no_link(outside, cli, name):
    Path("out", name).parent.mkdir(exist_ok=True)
    Path("out", name).symlink_to(outside / "summary.csv" if name == ".lock" else outside)
    outcome = cli("report", "out")
    assert outcome.status == 2
    assert str(Path("out", name)) in outcome.err
    assert "link" in outcome.err


def test_no_other_command_does_either(outside, risky, cli, check):
    shutil.copytree("out", "part")
    Path("out/tables").symlink_to(outside)
    with pytest.raises(UsageError, match="link"):
        risky.run(seed=2)
    assert "link" in cli("merge", "part", "--output", "out").err
    config = Path("out/config.yaml")
    config.write_text(config.read_text().replace("limit: 1.0", "limit: 2.0"))
    Path("hazard").write_text("fail")
    assert "link" in check("out", "--accept").err


def test_links_that_are_not_written_through_do_no_harm(outside, risky):
    Path("out/data").symlink_to(outside)
    Path("out/.old.partial").symlink_to(outside)
    Path("shortcut").symlink_to("out")
    risky.run(output="shortcut", replications=13)
    assert load("out").complete


def test_a_link_where_a_temporary_file_goes_is_not_followed(outside):
    Path(f"out/.summary.csv.{os.getpid()}.partial").symlink_to(outside / "summary.csv")
    write_text(Path("out/summary.csv"), "new")
    assert Path("out/summary.csv").read_text() == "new"


@pytest.mark.parametrize("depth", [500, 100_000])
def test_a_manifest_of_brackets_is_refused(risky, cli, depth):
    risky.run()
    manifest = Path("out/manifest.json")
    nested = f'"notes": {"[" * depth}{"]" * depth}'
    manifest.write_text(manifest.read_text().replace('"notes": []', nested))
    outcome = cli("report", "out")
    assert outcome.status == 2
    assert "nested" in outcome.err


def test_nested_aliases_in_a_stored_config_are_refused(risky):
    risky.run()
    levels = [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 10)}]" for n in range(1, 10)]
    with Path("out/config.yaml").open("a") as config:
        config.write("\n".join(["a0: &a0 0", *levels]))
    with pytest.raises(UsageError, match="aliases"):
        load("out")
