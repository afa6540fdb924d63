"""Runs that are really killed, starved of disk, corrupted and edited."""

import importlib
import json
import runpy
import shutil
import sys
import warnings
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import pytest
from pandas.testing import assert_frame_equal

from harness import JobError, UsageError, assert_no_regression, load, run_study
from harness.results import rows as row_files

REPLICATIONS = 40
COMMAND = (
    "+process.normal._target_=mine.Normal",
    "+procedure.watched._target_=mine.Watched",
    f"replications={REPLICATIONS}",
    "output=out",
    "report=false",
)
QUICK = {"replications": 10, "jobs": 1, "report": False}
CHECKED, REPEATED = 3, 1  # the rows of a cell that are computed again: if stored, and if new
VERSION_1 = Path(__file__).parents[1] / "stored" / "version1"


def calls():
    """How many replications ran since the last time this was asked."""
    log = Path("calls")
    count = len(log.read_text().split()) if log.exists() else 0
    log.unlink(missing_ok=True)
    return count


def study(mine, procedure=None, **options):
    defaults = {"replications": REPLICATIONS, "jobs": 1, "output": "out", "report": False}
    return run_study(mine.Normal(), procedure or mine.Watched(), **defaults | options)


def assert_like_an_uninterrupted_run(mine, **options):
    expected = study(mine, output=None, **options).replications
    frames = load("out").replications, expected
    assert_frame_equal(*(frame.drop(columns="cell") for frame in frames))


def chunks():
    return sorted(Path("out/chunks").glob("*.parquet"))


@pytest.fixture
def running(spawn, wait_for):
    """A slow run that has saved some rows."""
    Path("slow").touch()
    process = spawn("-m", "harness", *COMMAND, "replications=2000", "jobs=2")
    wait_for(lambda: len(chunks()) >= 3)
    return process


def resume(run, mine):
    saved = (load("out").replications["replication"] < REPLICATIONS).sum()
    Path("slow").unlink(missing_ok=True)
    calls()
    outcome = run(*COMMAND)
    assert outcome.status == 0
    assert saved > 0
    assert calls() == REPLICATIONS - saved + min(saved, CHECKED)
    assert not Path("out/.lock").exists()
    assert_like_an_uninterrupted_run(mine)


def test_ctrl_c_prints_the_table_so_far_and_resumes(running, run, mine, press_ctrl_c):
    press_ctrl_c(running)
    out, err = running.communicate(timeout=60)
    assert running.returncode == 130
    assert "coverage" in out
    assert "same command" in out
    assert err == ""
    resume(run, mine)


def test_kill_9_resumes_and_leaves_no_worker_behind(running, run, mine):
    second = run(*COMMAND)
    assert second.status == 1
    assert "another run" in second.err
    running.kill()
    running.communicate(timeout=60)  # the workers hold these pipes until they have gone
    with pytest.raises(UsageError, match="unfinished"):
        assert_no_regression("out")
    resume(run, mine)


def test_a_full_disk_stops_cleanly_and_resumes(run, mine, monkeypatch):
    resource = pytest.importorskip("resource")
    write, limits = row_files.write, resource.getrlimit(resource.RLIMIT_FSIZE)

    def write_as_the_disk_fills(path, table):
        resource.setrlimit(resource.RLIMIT_FSIZE, (200, limits[1]) if chunks() else limits)
        try:
            write(path, table)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)

    with monkeypatch.context() as patch:
        patch.setattr(row_files, "write", write_as_the_disk_fills)
        outcome = run(*COMMAND)
    assert outcome.status == 1
    assert "space" in outcome.err
    assert not list(Path("out").rglob("*.partial"))
    resume(run, mine)


def test_a_truncated_chunk_is_reported_and_recomputed(run, mine, monkeypatch):
    with monkeypatch.context() as killed_before_the_end:
        killed_before_the_end.setattr("harness.results.folder.Writer.finish", lambda *_: None)
        run(*COMMAND)
    victim = chunks()[0]
    victim.write_bytes(victim.read_bytes()[:-100])
    with pytest.raises(JobError, match="damaged"):
        load("out")
    outcome = run(*COMMAND)
    assert victim.name in outcome.err
    assert "damaged" in outcome.err
    assert_like_an_uninterrupted_run(mine)


def test_a_flipped_bit_in_finished_rows_is_noticed(mine):
    study(mine)
    path = Path("out/replications.parquet")
    group = pq.read_metadata(path).row_group(0)
    column = group.column(pq.read_schema(path).names.index("estimate"))
    content = bytearray(path.read_bytes())
    content[column.data_page_offset + column.total_compressed_size - 50] ^= 1
    path.write_bytes(content)
    with pytest.warns(UserWarning, match="damaged"):
        study(mine)
    assert_like_an_uninterrupted_run(mine)


def test_only_what_is_missing_is_computed(mine):
    first = study(mine, replications=50).replications
    assert calls() == 50 + REPEATED
    study(mine, replications=80)
    assert calls() == CHECKED + 30
    both = {"other": mine.Watched(n=9), "watched": mine.Watched()}
    study(mine, both, replications=80)
    assert calls() == CHECKED + 80 + REPEATED
    rows = study(mine, both, replications=80, targets=["mean", "above:0"]).replications
    assert calls() == 2 * (CHECKED + 80 + REPEATED)
    kept = rows[(rows["procedure"] == "watched") & (rows["target"] == "mean")]
    assert_frame_equal(kept.head(50).reset_index(drop=True), first)
    assert not Path("out/earlier").exists()


@pytest.mark.parametrize(
    "change", [{"seed": 2}, {"confidence": 0.9}, {"max_observations": 10}, {"width": 2.0}]
)
def test_other_settings_never_mix_and_destroy_nothing(mine, change):
    before = study(mine).replications
    options = {"procedure": mine.Watched(**change)} if "width" in change else change
    calls()
    with pytest.warns(UserWarning, match="earlier"):
        study(mine, **options)
    assert calls() == REPLICATIONS + REPEATED
    assert_like_an_uninterrupted_run(mine, **options)
    assert_frame_equal(load("out/earlier/1").replications, before)
    calls()
    with pytest.warns(UserWarning, match="earlier"):
        assert_frame_equal(study(mine).replications, before)
    assert calls() == CHECKED


def edit(path, old, new):
    assert old in Path(path).read_text()
    Path(path).write_text(Path(path).read_text().replace(old, new))


def test_an_edit_to_a_plug_in_or_to_what_it_imports_recomputes_but_a_comment_does_not(mine):
    Path("constants.py").write_text("SPARE = 1\n")
    edit("mine.py", "import numpy as np", "import numpy as np\nimport constants")
    study(mine)
    calls()
    edit("mine.py", '"""Exact for unit normals."""', '"""Reworded."""  # a remark')
    study(mine)
    assert calls() == CHECKED
    for change in (("constants.py", "1", "2"), ("mine.py", "1.959963984540054", "1.5")):
        edit(*change)
        with pytest.warns(UserWarning, match="code"):
            results = study(importlib.reload(mine))
        assert calls() == REPLICATIONS + REPEATED
    assert results.summary["half_length"][0] == pytest.approx(1.5 / 5)


def test_closures_with_other_values_never_mix(mine):
    notebook = {"__name__": "__main__", "mine": mine}
    closure = eval("lambda n: lambda source, request: mine.ZInterval(n)(source, request)", notebook)
    study(mine, closure(4))
    with pytest.warns(UserWarning, match="earlier"):
        assert study(mine, closure(9)).summary["sample_size"][0] == 9


def test_rows_of_a_module_edited_but_not_reloaded_are_not_taken_for_the_new_codes(mine):
    edit("mine.py", "self.width * Z_95", "self.width")
    study(mine)
    with pytest.warns(UserWarning, match="earlier"):
        assert study(importlib.reload(mine)).summary["half_length"][0] == pytest.approx(1 / 5)


@pytest.mark.parametrize("listed", [False, True])
def test_an_edited_input_file_never_mixes(mine, listed):
    model = mine.FromFiles(("level.txt",)) if listed else mine.FromFile("level.txt")
    for level in (1, 50):
        Path("level.txt").write_text(str(level))
        with warnings.catch_warnings(action="ignore"):
            rows = run_study(model, mine.ZInterval(), output="out", **QUICK).replications
        assert (rows["estimate"] - level).abs().max() < 1


def test_a_setting_that_is_no_field_of_its_dataclass_never_mixes(mine):
    for scale in (1, 3):
        with warnings.catch_warnings(action="ignore"):
            results = run_study(mine.Normal(), mine.Scaled(scale), output="out", **QUICK)
        assert results.summary["half_length"][0] == pytest.approx(scale * mine.Z_95 / 5)


def test_state_in_a_plug_in_is_not_carried_between_replications(mine):
    model, procedure = mine.Drifting(), mine.Counting()
    rows = run_study(model, procedure, **QUICK).replications
    assert set(rows["sample_size"]) == {25}
    assert rows["estimate"].abs().max() < 2
    assert (model.level, procedure.n) == (0, 24)


SCRIPT = """
import sys, threading
from functools import lru_cache
import scipy.stats
import harness
from mine import Watched

@lru_cache
def scale():
    return float(sys.argv[1]) * UNIT

UNIT = 1

class Model:
    lock = threading.Lock()

    def __init__(self):
        self.law = scipy.stats.expon(scale=scale())
        self.tags = {"one", "two", "three", "four"}

    @property
    def mean(self):
        return scale()

    def blocks(self, rng):
        while True:
            yield self.law.rvs(100, random_state=rng)

harness.run_study(Model(), Watched(), replications=REPLICATIONS, jobs=1, output="out", report=False)
"""


def test_a_scripts_own_classes_resume_in_a_new_process(spawn, monkeypatch):
    def here(scale):
        monkeypatch.setattr(sys, "argv", ["script.py", scale])
        runpy.run_path("script.py", run_name="__main__")

    Path("script.py").write_text(SCRIPT.replace("REPLICATIONS", "5"))
    here("1")
    assert calls() == 5 + REPEATED
    Path("script.py").write_text(SCRIPT.replace("REPLICATIONS", "8"))
    process = spawn("script.py", "1")
    assert process.wait() == 0, process.stderr.read()
    assert calls() == CHECKED + 3
    with pytest.warns(UserWarning, match="earlier"):
        here("2")
    assert calls() == 8 + REPEATED


def test_a_rerun_removes_our_stale_report_but_not_the_users_files(mine):
    committed = Path(__file__).parents[3] / "results"
    study(mine, replications=5)
    for kind in ("figures", "tables"):
        Path("out", kind).mkdir()
        for name in {"mine.png", *(path.name for path in committed.glob(f"*/{kind}/*"))}:
            Path("out", kind, name).touch()
    study(mine, replications=6)
    assert sorted(path.as_posix() for path in Path("out").glob("*/*")) == [
        "out/figures/mine.png",
        "out/tables/mine.png",
    ]


def test_a_folder_of_someone_elses_files_is_left_alone(mine):
    Path("out").mkdir()
    Path("out/summary.csv").write_text("mine")
    with pytest.raises(UsageError, match="results folder"):
        study(mine)
    assert Path("out/summary.csv").read_text() == "mine"


@pytest.mark.parametrize("study", ["interval", "variance", "warmup", "selection"])
def test_format_version_1_opens_whole(study):
    folder = VERSION_1 / study
    results = load(folder)
    assert results.complete
    rows = pd.read_parquet(folder / "replications.parquet")
    assert_frame_equal(results.replications[rows.columns], rows)
    for path in folder.glob("*.csv"):
        stored = pd.read_csv(path, dtype={"cell": str})
        stored = stored.drop(columns=["margin", "verdict"], errors="ignore")  # judged as of today
        assert_frame_equal(getattr(results, path.stem)[stored.columns], stored, check_dtype=False)


def test_a_later_format_is_refused_untouched(mine):
    shutil.copytree(VERSION_1 / "interval", "out")
    manifest = json.loads(Path("out/manifest.json").read_text())
    Path("out/manifest.json").write_text(json.dumps(manifest | {"format_version": 2}))
    with pytest.raises(UsageError, match="Upgrade"):
        study(mine)
    assert Path("out/summary.csv").read_bytes() == (VERSION_1 / "interval/summary.csv").read_bytes()
