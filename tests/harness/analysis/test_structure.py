"""Each way of pooling unlike rows draws a warning that names its column; sound tables draw none."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from harness import analyze
from harness.analysis.options import Options
from harness.analysis.present.messages import worded
from harness.analysis.read.files import open_table
from harness.analysis.select import splitting
from harness.analysis.select.checks import sample
from harness.analysis.select.collecting import read_tables
from harness.errors import UsageError

RNG = np.random.default_rng(1)
N = 1200
NOISE = RNG.normal(size=N).round(4)
ROW = np.arange(N)
CLOCK = RNG.exponential(size=N).cumsum().round(4)
COIN = RNG.integers(0, 2, N)
TWICE = np.sort(np.r_[ROW, ROW[::10]])


def waits(rng, n, load=0.8):
    walk = np.cumsum(rng.exponential(load, n) - rng.exponential(1, n))
    return (walk - np.minimum.accumulate(np.minimum(walk, 0))).round(4)


def queue(rng, n, up=0.4):
    walk = np.cumsum(np.where(rng.random(2 * n + 999) < up, 1, -1))
    length = walk - np.minimum.accumulate(np.minimum(walk, 0))
    return length[np.flatnonzero(np.diff(length))][:n]


WAITS, QUEUE = waits(RNG, N), queue(RNG, N)


@pytest.fixture
def read(tmp_path, flags):
    def read(table, column="y", **choices):
        text = table if isinstance(table, str) else pd.DataFrame(table).to_csv(index=False)
        (path := tmp_path / "x.csv").write_bytes(text.encode())
        opened = [("x.csv", open_table(str(path), Options(column=[column])))]
        groups = read_tables(opened, Options(column=[column], **choices)).groups
        series = next(iter(groups.values()))[column]
        likeliest = (replace(f, remedy=next(iter(f.remedies), None)) for f in series.findings)
        series.warnings = [*map(worded, likeliest)]
        series.codes = [finding.code for finding in series.findings]
        return series

    return read


def by_resource(paths):
    frames = [
        pd.DataFrame({"was": name, "t": RNG.exponential(size=len(x)).cumsum(), "y": x})
        for name, x in zip("ab", paths, strict=True)
    ]
    return pd.concat(frames).sort_values("t")


def finishing_order():
    """Runs on parallel workers, which write their rows in no fixed order."""
    run = RNG.permutation(ROW % 6)
    return {"lauf": run, "k": pd.Series(run).groupby(run).cumcount(), "y": NOISE}


POOLED = {
    "stacked runs": ({"Lauf": ROW // 300, "k": ROW % 300, "y": NOISE}, "--replication Lauf$"),
    "stacked, with no clock": ({"試行": ROW // 300, "y": NOISE}, "--replication .?試行"),
    "stacked, with event times": (
        {
            "s": np.repeat([7, 3, 9], [500, 300, 400]),
            "t": np.r_[CLOCK[:500], CLOCK[1:301], CLOCK[2:402]],
            "y": WAITS,
        },
        "--replication s$",
    ),
    "stacked, under a row number": (
        {"i": ROW, "a": ROW // 400, "k": ROW % 400, "y": NOISE},
        "--replication a$",
    ),
    "settings, under a wall clock": (
        {"t": CLOCK, "load": np.where(ROW < 700, 0.5, 0.9), "y": NOISE + 2 * (ROW >= 700)},
        "--by load$",
    ),
    "settings and runs": (
        {"a": ROW // 600, "b": ROW // 200 % 3, "k": ROW % 200, "y": NOISE + 3 * (ROW // 600)},
        "--by a --replication b$",
    ),
    "settings and runs, with no clock": (
        {"a": np.repeat(["old", "new"], 600), "b": ROW // 200 % 3, "y": NOISE + ROW // 600},
        "--by a --replication b$",
    ),
    "many short runs": ({"a": ROW // 8, "step": ROW % 8, "y": NOISE}, "'a'.* 150 "),
    "runs in turn": (
        {"[n]": ROW % 8, "r": ROW % 8 // 2, "k": ROW // 8, "y": NOISE + 9 * (ROW % 8 // 2)},
        r"--by r --replication .\[n\].$",
    ),
    "runs in any order": (finishing_order(), "--replication lauf$"),
    "a row for each run": (
        {"plan": np.repeat([*"ABC"], 5), "r": np.tile(range(5), 3), "y": NOISE[:15]},
        "'plan'.* 3 ",
    ),
    "named resources": (
        {"was": np.where(COIN, "a", "b"), "t": CLOCK, "y": NOISE + 3 * COIN},
        "--by was.*--pool was",
    ),
    "numbered resources": ({"id": COIN + 1, "t": CLOCK, "y": NOISE + 6 * COIN}, "--by id"),
    "like resources": (by_resource([queue(RNG, 900, 0.42), queue(RNG, 900, 0.42)]), "--by was"),
    "a clock that starts again": ({"t": np.tile(CLOCK[:400], 3), "y": NOISE}, "again.*line 402"),
    "a restart": (
        {"t": np.r_[0:700, 500:1000] / 2, "y": NOISE},
        "'t'.*back.*line 702.* 200 rows",
    ),
    "a restart, by date": (
        {"at": pd.Timestamp(2024, 3, 1) + pd.to_timedelta(np.r_[0:700, 500:1000], "s"), "y": NOISE},
        "back.* 200 rows",
    ),
    "a restart, with no clock": (
        {"y": np.r_[NOISE[:700], NOISE[500:]]},
        "line 702.*repeat.*line 502",
    ),
    "steps written twice": (
        {"i": range(N + 120), "step": 10 * TWICE, "y": NOISE[TWICE]},
        rf"120 steps.*twice.*line 3\b.* {NOISE.mean():.5g}",
    ),
    "events written twice": ({"at": CLOCK[TWICE], "y": WAITS[TWICE]}, "120 steps.*twice"),
    "every row written twice": ({"t": ROW // 2, "y": NOISE[ROW // 2]}, "600 steps.*twice"),
    "a cycle": ({"t": ROW / 100, "y": NOISE[ROW % 120]}, "'t'.*periodic"),
    "a state at event times": ({"uhr": CLOCK, "y": QUEUE}, "--time uhr$"),
    "the clock itself": ({"y": CLOCK, "x": NOISE}, "rising"),
}


@pytest.mark.parametrize(("table", "message"), POOLED.values(), ids=POOLED)
def test_pooling_is_named(read, table, message):
    (warning,) = read(table).warnings
    assert re.search(message, warning), warning


def sound_tables(rng, n):
    row, noise, y = np.arange(n), rng.normal(size=n).round(4), waits(rng, n)
    clock, service = rng.exponential(size=n).cumsum(), rng.exponential(size=n)
    items, state = rng.integers(1, 7, n), queue(rng, n + 1, 0.3)
    ends, moved = np.argsort(clock + 3 * service), (items > 2).cumsum()
    return {
        "customers": {"id": row, "t": clock, "service": service, "y": y, "run": 1},
        "days of one run": {"t": clock, "day": clock // 100, "hour": clock % 100 // 10, "y": y},
        "days, counted": {"step": row, "day": row // 100, "y": y},
        "a class with no effect": {"t": clock, "class": rng.choice([*"abc"], n), "y": y},
        "servers in turn": {"t": clock, "server": row % 3, "y": y},
        "flags made from the output": {"waited": y > 0, "late": np.where(y > 3, "y", "n"), "y": y},
        "the queue that was found": {"t": clock, "ahead": rng.poisson(y), "y": y},
        "the size of the job": {"t": clock, "items": items, "y": items + noise / 3},
        "rows in order of finishing": {"start": clock[ends], "by": (row % 4)[ends], "y": y},
        "a log of latencies": {"t": (20 * clock).round()[ends], "y": rng.poisson(60, n), "b": 130},
        "counts at even steps": {"step": row, "y": state[1:]},
        "counts for each customer": {"time": clock, "y": rng.poisson(2, n)},
        "outcomes for each customer": {"time": clock, "y": rng.integers(0, 2, n)},
        "a machine's age": {"t": clock, "age": clock % 77, "failures": clock // 77, "y": y},
        "rejected moves": {"step": row, "accepted": moved, "y": noise[moved]},
        "customers in batches": {"id": row, "t": clock[moved], "y": y[moved]},
        "a coarse clock and few values": {"step": moved, "y": items % 2},
        "a coarse clock": {"second": row // 7, "y": noise},
        "an unfinished end": {"t": clock, "end": np.where(row < n - 2, clock, np.nan), "y": items},
    }


@pytest.mark.parametrize("n", [200, 1500])
def test_sound_tables_draw_no_warning(read, n):
    tables = sound_tables(np.random.default_rng(n), n)
    assert {name: found for name, t in tables.items() if (found := read(t).warnings)} == {}


def test_kinds_of_event_in_one_states_log_are_not_resources(read):
    state = queue(np.random.default_rng(2), N + 1, 0.2)
    log = {"t": CLOCK, "event": np.where(np.diff(state) > 0, "in", "out"), "y": state[1:]}
    assert read(log, time="t").warnings == []


def test_the_remedies_silence_the_warnings(read):
    table = POOLED["settings and runs"][0]
    assert read(table, by=["a"], replication="b").warnings == []
    assert read(table, replication="b").warnings[0].endswith("--by a")
    assert read(POOLED["runs in turn"][0], replication="[n]").warnings[0].endswith("--by r")
    assert read(POOLED["named resources"][0], pool=["was"]).warnings == []


@pytest.mark.parametrize("kind", ["stacked runs", "runs in turn", "a restart", "named resources"])
def test_a_long_table_is_judged_from_a_sample(read, monkeypatch, kind):
    monkeypatch.setattr(sample, "VIEW_ROWS", 200)
    table, message = POOLED[kind]
    (warning,) = read(table).warnings
    expected = "line 70.* 19. rows" if kind == "a restart" else message
    assert re.search(expected, warning), warning


LONG = np.arange(40_000)
LATE = np.sort(np.r_[LONG, LONG[35_000:36_000:10]])
LONG_NOISE = np.random.default_rng(2).normal(size=len(LONG)).round(4)


@pytest.mark.parametrize(
    "clock",
    [
        LONG,
        pd.Timestamp(2024, 3, 1) + pd.to_timedelta(LONG, "s"),
        # Rounded event times, of which some early ones tie by chance.
        np.cumsum(np.where((LONG % 50 == 7) & (LONG < 30_000), 0, 1 + LONG % 3)),
    ],
    ids=["steps", "dates", "coarse times"],
)
def test_steps_written_twice_are_seen_late_in_a_long_table(read, clock):
    assert read({"t": clock, "y": LONG_NOISE}).warnings == []
    (warning,) = read({"t": clock[LATE], "y": LONG_NOISE[LATE]}).warnings
    assert re.search(r"100 steps.*twice.*line 35003\b", warning)
    assert warning.endswith(f" {LONG_NOISE.mean():.5g}")


@pytest.mark.parametrize("stacked", [True, False])
def test_steps_written_twice_are_seen_in_the_last_of_many_runs(read, monkeypatch, stacked):
    monkeypatch.setattr(splitting, "_MOST_CHECKS", 4)
    table = pd.DataFrame({"run": LONG // 100, "step": LONG % 100, "y": LONG_NOISE})
    table = table.iloc[np.sort(np.r_[LONG, LONG[-5:]])]
    table = table if stacked else table.sort_values("step", kind="stable")
    (warning,) = read(table, replication="run").warnings
    assert re.search(" 5 steps.*twice", warning)
    assert warning.endswith(f" {LONG_NOISE[-100:].mean():.5g}")


def test_steps_written_twice_are_seen_beside_columns_of_any_type():
    frame = pd.DataFrame({"at": CLOCK, "y": NOISE, "none": None, "list": [[1]] * N})
    frame = frame.assign(half=COIN.astype("float16"), gaps=np.where(COIN, np.nan, 1), flag=COIN > 0)
    assert re.search("120 steps.*twice", analyze(frame.iloc[TWICE], column="y").warnings[0])


SERVED = [52.8, 56.6, 52.6, 39.6, 57.2, 53.6, 45.7, 54.6, 52.9, 52.4]
RUNS = "id,y\n" + "".join(f"{i},{y}\n" for i, y in enumerate(SERVED, 1))


@pytest.mark.parametrize(
    "closing",
    ["Total,518\n", "Mean served:,49\n", "Moyenne,52\nÉcart,5.3\nTotal,518.0\n", "Min,4\nAVG,9\n"],
)
def test_rows_labelled_as_a_summary_are_left_out_with_a_warning(read, closing):
    series = read(RUNS + closing)
    assert series.runs[0].tolist() == SERVED
    assert series.codes[0] == "summary_dropped"
    assert "line 12" in series.warnings[0]


@pytest.mark.parametrize("closing", [",51.80\n", "5.5,51.8\n", "end,51.8\n", "Σύνολο,518\n"])
def test_a_row_that_only_looks_like_a_summary_is_kept_with_a_warning(read, closing):
    series = read(RUNS + closing)
    assert series.size == 11
    assert series.codes[0] == "summary_kept"
    assert re.search("line 12 .*'y'", series.warnings[0])


@pytest.mark.parametrize("remark", ["stopped", "total loss", "Max"])
def test_a_remark_does_not_make_the_last_row_a_summary(read, remark):
    y = np.r_[np.minimum(2 * WAITS[WAITS > 0][:399], 1), 1]
    series = read({"t": CLOCK[:400], "y": y, "remark": [""] * 399 + [remark]})
    assert (series.size, series.warnings) == (400, [])


def test_a_closing_row_that_may_be_data_is_kept(read):
    for last, statistic in ((WAITS.sum(), "sum"), (WAITS.mean(), "average")):
        series = read({"y": np.r_[WAITS, round(last, 4)]})
        assert series.size == N + 1
        assert series.codes[0] == "summary_kept"
        assert series.findings[0].values["statistic"] == statistic
    assert read(RUNS + "11,51.8\n").warnings == []
    assert read(RUNS + "11,99999.5\n").warnings == []


def test_each_scenario_may_close_with_its_own_average(read):
    rows = [f"{s},{i},{y + s}\n" for s in (1, 2) for i, y in [*enumerate(SERVED), ("mean", 51.8)]]
    series = read("s,r,y\n" + "".join(rows), by=["s"], replication="r")
    assert (series.size, len(series.warnings)) == (10, 1)


def test_filters(read):
    content = "t,kind,y\n1,a,1.5\n2,b,\n3,a,3.5\n4,a,x\n5,a,0.5\n"
    assert read(content, where=["t>=3", "kind=a", "t!=4.0"]).runs[0].tolist() == [3.5, 0.5]
    assert read(content, where=["y!=", "t<4"]).runs[0].tolist() == [1.5, 3.5]
    assert read(content, where=["t!=9", "t=1"]).codes == ["none_left_out"]
    with pytest.raises(UsageError, match="line 5 "):
        read(content, where=["kind=a"])
    with pytest.raises(UsageError, match=r"--where.*'a', 'b'"):
        read(content, where=["kind=c"])


def test_a_first_value_taken_for_a_header_is_mentioned(read):
    assert "'ERROR'" in read("y\nERROR\n1.5\n2.5\n0.5\n").warnings[0]


def test_runs_may_be_stacked_or_interleaved_beside_an_empty_column(read):
    frame = pd.DataFrame({"k": ROW % 400, "y": NOISE, "left": np.nan, "run": ROW // 400})
    for table in (frame, frame.sort_values("k", kind="stable")):
        series = read(table, replication="run")
        assert np.array_equal(series.runs, NOISE.reshape(3, 400))
        assert series.warnings == []


def test_event_times(read):
    log = "t,y\n0,2\n1,0\n1,4\n4,1\n"
    slices = read(log, time="t").runs[0]
    assert slices.mean() == pytest.approx((2 * 1 + 4 * 3) / 4)
    dated = "t,y\n" + "".join(f"2024-03-01 10:0{row[0]}:00{row[1:]}\n" for row in log.split()[1:])
    assert read(dated, time="t").runs[0] == pytest.approx(slices)
    with pytest.raises(UsageError, match=r"backwards.*line 6 .*--replication"):
        read(log + "3,1\n", time="t")


def test_derived_times_count_in_seconds(read):
    text = "in,out\n2024-03-01 23:59:59.000001,2024-03-02 00:00:01\n2024-03-02 10:00:00,\n"
    with pytest.raises(UsageError, match=r"line 3 .*--where .out!=.$"):
        read(text, derive=["y=out-in"])
    series = read(text, derive=["y=out-in"], where=["y<5", "out!="])
    assert series.runs[0].tolist() == pytest.approx([1.999999], abs=1e-9)
    clock = "a,b\n10:00:00,10:00:30\n11:00:00,11:01:00\n23:59:50,00:00:10\n"
    assert read(clock, derive=["y=b-a"]).codes == ["midnight"]
    assert read(clock, derive=["y=(b-a) % 86400"]).runs[0].tolist() == [30, 60, 20]
    with pytest.raises(UsageError, match="ISO date"):
        read("a,b\n01/03/2024 10:00,1.5\n02/03/2024 10:00,2.5\n", derive=["y=a+b"])
    with pytest.raises(UsageError, match=r"inf.*'y'.*line 3"):
        read("a,b\n1.5,2\n1.5,0\n", derive=["y=a/b"])
