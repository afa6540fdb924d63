"""A folder always holds what a fresh run would give."""

import errno
import importlib
import os
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, rule, run_state_machine_as_test
from pandas.testing import assert_frame_equal

from harness import JobError, UsageError, load, run_study
from harness.api.execution import Observer
from harness.api.truths import with_current_truths
from harness.config.stored import stored_plan
from harness.engine.session import in_worker

pytestmark = pytest.mark.filterwarnings("ignore:.*earlier")

MODEL = """
import errno, glob, os, subprocess, sys
from functools import cache
from importlib import import_module
from pathlib import Path

def read(path):
    return float(Path(path).expanduser().read_text())

read_once = cache(read)

def write_to_a_full_disk():
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

def from_elsewhere():
    sys.path.insert(0, "elsewhere")
    try:
        import far
    finally:
        sys.path.remove("elsewhere")
    return far.LEVEL

class Model:
    mean = 0.0

    def blocks(self, rng):
        level = LEVEL
        # Only a few replications show the level, so that computing some again does not.
        shown = level if rng.random() < SHARE else 0
        while True:
            yield shown + rng.standard_normal(25)
"""
VARIABLE = "%LEVEL%" if sys.platform == "win32" else "$LEVEL"
NAMES = ("model", "sched", "far", "computed")


def write(path, text):
    """As if a while ago: what is written as a replication runs counts as its own."""
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text(str(text))
    for each in (path, Path(path).parent):
        os.utime(each, (then := time.time() - 0.1, then))


def forget_modules():
    for name in NAMES:
        sys.modules.pop(name, None)
    importlib.invalidate_caches()


@pytest.fixture
def define(mine, monkeypatch):
    """Writes the user's model, whose level is that expression, and returns a way to run it."""
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(Path("home").absolute()))
    monkeypatch.delitem(sys.modules, "sched", raising=False)

    def run(process=None, procedure=None, **options):
        if not process:
            forget_modules()
        options = {"replications": 40, "jobs": 1, "output": "out", "report": False} | options
        process = process or importlib.import_module("model").Model()
        return run_study(process, procedure or mine.ZInterval(), **options)

    def define(level, share=1):
        write("model.py", MODEL.replace("= LEVEL", f"= {level}").replace("SHARE", str(share)))
        return run

    yield define
    forget_modules()


INPUTS = {
    "read('level.txt')": ("level.txt", "{}"),
    "read('level')": ("level", "{}"),
    "read('~/level')": ("home/level", "{}"),
    "read_once('level.txt')": ("level.txt", "{}"),
    "sum(map(read, Path('levels').iterdir()))": ("levels/{}", "{}"),
    "sum(map(read, glob.glob('levels/*.txt')))": ("levels/{}.txt", "{}"),
    "read('optional') if os.path.exists('optional') else 1": ("optional", "{}"),
    "__import__('sched').LEVEL": ("sched.py", "LEVEL = {}"),
    "from_elsewhere()": ("elsewhere/far.py", "LEVEL = {}"),
    "import_module('comp' + 'uted').LEVEL": ("computed.py", "LEVEL = {}"),
}


@pytest.mark.parametrize("level", INPUTS)
def test_whatever_was_read_counts_however_it_was_named(define, level):
    run, (path, text) = define(level, share=0.1), INPUTS[level]
    if path != "optional":
        write(path.format(1), text.format(1))
    before = run().replications["estimate"]
    assert before[:3].abs().max() < 0.7 < before.max() < 2
    run()
    assert not Path("out/earlier").exists()
    write(path.format(100), text.format(100))
    with pytest.warns(UserWarning, match="earlier"):
        assert run().replications["estimate"].max() > 99
    assert load("out/earlier/1").replications["estimate"].equals(before)


@pytest.mark.parametrize(
    "level",
    [
        "float(os.environ['LEVEL'])",
        f"float(subprocess.check_output('echo {VARIABLE}', shell=True))",
    ],
)
def test_rows_that_come_out_otherwise_are_stale_until_they_come_out_so_again(
    define, monkeypatch, level
):
    run = define(level)
    for value, count in ((1, 5), (100, 8), (1, 8)):
        monkeypatch.setenv("LEVEL", str(value))
        assert (run(replications=count).replications["estimate"] - value).abs().max() < 1
    assert load("out/earlier/2").summary["estimate"][0] > 99


def test_no_cache_outlasts_its_study_in_a_worker_or_hides_a_change_from_a_new_one(
    define, monkeypatch
):
    monkeypatch.setattr("harness.api.reuse.in_worker", in_worker)
    run = define("read_once('level.txt')")
    write("level.txt", 1)
    model = importlib.import_module("model").Model()
    run(model, output=None)  # from now on, this process reads nothing
    run(model)
    write("level.txt", 100)
    with pytest.warns(UserWarning, match="level.txt"):
        run(model)
    assert run(model, time_limit=60).summary["estimate"][0] > 99
    write("level.txt", 200)
    assert run(model, time_limit=60, output=None).summary["estimate"][0] > 199


def test_a_change_recomputes_only_the_cells_that_it_can_reach(define, mine):
    run = define("read('level.txt')")
    for level in (1, 100):
        write("level.txt", level)
        Path("calls").unlink(missing_ok=True)
        forget_modules()
        run([mine.Normal(), importlib.import_module("model").Model()], mine.Watched())
    assert len(Path("calls").read_text().split()) == 3 + 40 + 1  # checked, new and rehearsed


def test_what_a_model_writes_and_reads_back_is_no_input(define):
    run = define("os.system(f'echo {rng.random()} > scratch') + read('scratch')")
    with warnings.catch_warnings(action="error"):
        assert run(replications=4).manifest.inputs == {} == run(replications=6).manifest.inputs


def test_a_file_edited_during_a_run_is_pointed_out_and_its_rows_go(define, monkeypatch):
    run = define("read('level.txt')")
    write("level.txt", 1)
    with monkeypatch.context() as patch, pytest.warns(UserWarning, match="level.txt.* while"):
        edit = lambda *_: write("level.txt", 100)  # noqa: E731
        patch.setattr("harness.results.folder.Writer.remove_derived", edit)
        run()
    assert run().replications["estimate"].min() > 99


@pytest.mark.parametrize("level", ["read('level.txt')", "float(os.environ['LEVEL'])"])
def test_an_estimated_truth_follows_its_model(define, monkeypatch, level):
    def set_level(value):
        write("level.txt", value)
        monkeypatch.setenv("LEVEL", str(value))

    def rechecked():
        plan = stored_plan(load("out").config, "study", Path("out"))
        return with_current_truths(plan, Observer()).cells[0].columns["truth"]

    run = define(level)
    set_level(5)
    truth = run(truth="estimate").summary["truth"][0]
    assert rechecked() == truth == pytest.approx(5, abs=0.02)
    set_level(5.1)
    assert rechecked() == pytest.approx(truth + 0.1)
    assert run(truth="estimate").summary["truth"][0] == pytest.approx(truth + 0.1)


def test_retry_estimates_a_failed_truth_again(define):
    run = define("1 / (rng.random() < 0.8 or not os.path.exists('broken'))")
    Path("broken").touch()
    with pytest.warns(UserWarning, match="truth=estimate .* failed"):
        run(truth="estimate")
    Path("broken").unlink()
    assert run(truth="estimate", retry=True).summary["truth"][0] == pytest.approx(1, abs=0.02)


def test_a_full_disk_in_a_model_is_no_result(define):
    run = define("write_to_a_full_disk()")
    with pytest.raises(JobError, match="disk"):
        run(replications=3)
    assert load("out").replications.empty


def test_shards_that_read_other_data_are_not_merged_nor_filled_in_from_stale_rows(define, cli):
    run = define("read('level.txt')")
    write("level.txt", 1)
    run(), run(shard="1/2", output="one")
    write("level.txt", 100)
    run(shard="2/2", output="two")
    assert "level.txt" in cli("merge", "one", "two", "--output", "both").err
    assert "1/2" in cli("merge", "two", "--output", "out").err
    assert load("out/earlier/1").complete


def test_merge_says_when_it_falls_short_of_mc_error(define, cli, monkeypatch):
    monkeypatch.setattr("harness.api.execution.planned_count", lambda *_: 40)
    run = define("0")
    for number in (1, 2):
        run(shard=f"{number}/2", output=str(number), mc_error={"bias": 0.01, "rmse": 1})
    outcome = cli("merge", "1", "2", "--output", "out")
    assert "mc_error.bias" in outcome.err
    assert "mc_error.rmse" not in outcome.err


def test_a_promise_or_caption_that_a_run_lacks_is_named_and_kept(run, cli):
    study = "process=iid", "procedure=naive", "replications=20", "output=out"
    run(*study, "require.coverage=0.1", "tables.caption=Mine")
    assert "earlier" not in run(*study, "require.coverage=0.2", "tables.caption=Ours").err
    assert "require.coverage=0.2, tables.caption=Ours" in run(*study).err
    assert load("out/earlier/1").config["tables"]["caption"] == "Ours"
    assert "earlier" not in run(*study).err


def test_a_baselines_reference_goes_with_it(define):
    run = define("0")
    run()
    for name in ("reference.parquet", "first_rows.parquet"):
        shutil.copy("out/replications.parquet", f"out/{name}")
    Path("out/replications.parquet").unlink()
    run(seed=2)
    assert [path.name for path in Path("out").glob("*.parquet")] == ["replications.parquet"]
    assert len(list(Path("out/earlier/1").glob("*.parquet"))) == 2


def test_a_folder_with_someone_elses_manifest_is_left_as_it_is(define):
    write("out/manifest.json", '{"name": "an app"}')
    write("out/replications.parquet", "theirs")
    with pytest.raises(UsageError, match="manifest"):
        define("0")()
    assert sorted(os.listdir("out")) == ["manifest.json", "replications.parquet"]  # noqa: PTH208


def test_a_failed_replay_plot_keeps_the_old_file(run, cli, monkeypatch):
    def fill_the_disk(figure, path, **_):
        Path(path).write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    run("process=iid", "procedure=naive", "replications=2", "output=out")
    write("run.png", "old")
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", fill_the_disk)
    assert "No space left" in cli("replay", "out", "--plot", "run.png").err
    assert [path.read_text() for path in Path().glob("*.png*")] == ["old"]


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_the_manifest_has_the_commit_of_the_users_code(define):
    def git(*words):
        identity = ["-c", "user.name=A", "-c", "user.email=a@example.org"]
        return subprocess.check_output(["git", *identity, *words], text=True).strip()

    def state():
        return run(output=None, replications=1).manifest.git

    run = define("0")
    git("init", "-q"), git("add", "mine.py"), git("commit", "-qm", "Begin")
    assert state() == {"commit": git("rev-parse", "HEAD"), "changed": True}
    git("add", "model.py"), git("commit", "-qm", "Add the model")
    Path("notes.txt").touch()
    assert state() == {"commit": git("rev-parse", "HEAD"), "changed": False}
    define("10")  # of another size, since git trusts a file whose size and time are the same
    assert state()["changed"]


def test_after_any_history_the_folder_equals_a_fresh_run(define, mine, monkeypatch):
    values = st.integers(0, 2)

    class History(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.folder, self.replications, self.cells = tempfile.mkdtemp(dir="."), 12, 1
            self.edit_code(0), self.edit_data(0), self.edit_variable(0)

        def study(self, output):
            procedures = {f"n{n}": mine.ZInterval(n) for n in range(2, 2 + self.cells)}
            return self.run(None, procedures, replications=self.replications, output=output)

        def finish(self):
            fresh = self.study(None).replications
            assert_frame_equal(self.study(self.folder).replications, fresh)
            assert_frame_equal(load(self.folder).replications, fresh)

        teardown = finish

        @rule(value=values)
        def edit_code(self, value):
            level = "float(os.environ['LEVEL']) + (read('level.txt') + {}) * (rng.random() < 0.2)"
            self.run = define(level.format(value))

        @rule(value=values)
        def edit_data(self, value):
            write("level.txt", value)

        @rule(value=values)
        def edit_variable(self, value):
            monkeypatch.setenv("LEVEL", str(value))

        @rule(replications=st.integers(8, 30), cells=st.integers(1, 3))
        def resize(self, replications, cells):
            self.replications, self.cells = replications, cells

        @rule(writes=st.integers(0, 12))
        def run_until_killed(self, writes):
            """Nothing is written after the kill, as Ctrl-C would allow."""
            replace, left = Path.replace, iter(range(writes))

            def replace_or_die(path, target):
                if next(left, None) is None:
                    raise SystemExit
                return replace(path, target)

            with monkeypatch.context() as patch, suppress(SystemExit):
                patch.setattr(Path, "replace", replace_or_die)
                self.study(self.folder)

        @rule()
        def run_to_the_end(self):
            self.study(self.folder)

    run_state_machine_as_test(History, settings=settings(max_examples=6, stateful_step_count=14))
