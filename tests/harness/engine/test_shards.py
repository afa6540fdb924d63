import re
import shutil
from pathlib import Path

import pytest
from pandas.testing import assert_frame_equal

from harness import UsageError, assert_no_regression, load, run_study
from procedures.warmup import MSER
from processes import AR1


def contents(*folders):
    files = (path for folder in folders for path in Path(folder).rglob("*") if path.is_file())
    return {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in files}


def test_merged_shards_are_a_single_run_and_missing_ones_are_named(risky, cli, run):
    command = [word for word in risky.command if word != "output=out"]
    for number in (1, 3):
        outcome = run(*command, f"shard={number}/4")
        assert outcome.status == 0
        assert "merge" in outcome.out
    shards = sorted(Path("results/runs").iterdir())
    assert load(shards[1]).replications["replication"].tolist() == [2, 6, 10] * 2
    outcome = cli("merge", *shards, "--output", "out")
    assert outcome.status == 1
    assert "2/4, 4/4" in outcome.err
    with pytest.raises(UsageError, match=r"unfinished|shard"):
        assert_no_regression("out")

    for number in (2, 4):
        assert run(*command, f"shard={number}/4").status == 0
    before = contents("results")
    assert cli("merge", "results/runs/*", "--output", "out").status == 0
    assert contents("results") == before
    risky.assert_undisturbed()
    assert "shard" not in load("out").manifest.command + str(load("out").config)
    assert_no_regression("out")
    assert "24 of 24" in run(*risky.command).err


def test_an_unfinished_shard_is_named_and_a_retried_copy_of_a_row_wins(risky, cli):
    Path("hazard").write_text("fail")
    for number in (1, 2):
        risky.run(shard=f"{number}/2", output=f"part{number}")
    Path("hazard").unlink()
    share = f"{risky.victim % 2 + 1}/2"
    shutil.copytree(f"part{share[0]}", "retried")
    risky.run(shard=share, output="retried", retry=True)
    assert cli("merge", "part1", "part2", "retried", "--output", "out").status == 0
    risky.assert_undisturbed()

    Path("hazard").write_text("allocate_in_a_library")
    with pytest.raises(RuntimeError, match="1 of 12"):
        risky.run(shard=share, output="starved")
    assert f"{share} (unfinished)" in cli("merge", "starved", "--output", "other").err


def test_a_merged_study_has_the_summary_and_curves_of_a_single_run(cli):
    def run(**options):
        return run_study(AR1(), MSER(n=200), replications=5, jobs=1, report=False, **options)

    for number in (1, 2):
        run(shard=f"{number}/2", output=f"all/{number}")
    assert cli("merge", "all/2", "all/1", "--output", "all").status == 0
    for table in ("replications", "summary"):
        frames = getattr(load("all"), table), getattr(run(), table)
        assert_frame_equal(*(frame.filter(regex="^(?!seconds)") for frame in frames))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"seed": 2}, "seed.* 1 .* 2"),
        ({"replications": 14}, "replications.* 12 .* 14"),
        ({"truth": 0.7}, "truth"),
        ({}, "code"),
    ],
)
def test_other_settings_or_code_are_refused(risky, cli, change, words):
    risky.run(shard="1/2", output="one")
    if not change:
        Path("hazards.py").write_text(Path("hazards.py").read_text().replace("0.4", "0.3"))
    risky.run(shard="2/2", output="two", **change)
    outcome = cli("merge", "one", "two", "--output", "out")
    assert outcome.status == 2
    assert re.search(words, outcome.err)
    assert not Path("out").exists()


@pytest.mark.parametrize("output", ["one", "one/inside"])
def test_an_input_is_never_the_output(risky, cli, output):
    risky.run(shard="1/2", output="one")
    before = contents("one")
    assert cli("merge", "one", "--output", output).status == 2
    assert contents("one") == before


@pytest.mark.parametrize("shard", ["0/8", "9/8", "2", 0.25, "1/0", "1/13"])
def test_a_shard_that_cannot_be_is_refused(risky, shard):
    with pytest.raises(UsageError, match="shard"):
        risky.run(shard=shard)
