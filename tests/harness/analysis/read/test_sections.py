"""Rows that the file itself sets apart, and headers and tables that the wanted column settles."""

import re

import numpy as np
import pytest

from harness import analyze, estimate
from harness.analysis.read import files
from harness.errors import UsageError
from tests.harness.analysis.read.samples import CLEAN, ROWS, WAITS

RUNS = np.random.default_rng(1).normal(10, 1, (3, 80)).round(3)


def rows(values, form="{},{}\n", start=0):
    return "".join(form.format(start + 10 * i, x) for i, x in enumerate(values))


@pytest.fixture(params=[200, 1 << 20])
def result(tmp_path, request, monkeypatch):
    monkeypatch.setattr(files, "CHUNK_BYTES", request.param)

    def result(content, **options):
        (tmp_path / "x").write_text(content)
        return analyze(tmp_path / "x", column="y", **options)[0]

    return result


@pytest.mark.parametrize(
    ("top", "form"),
    [
        ("t,y\n", "{},{}\n"),
        ("# t y\n", "{} {}\n"),
        ("## Run {} ##\n\nt\titem\ty\n", "{0}\tP{0}\t{1}\n"),
        ("Seed,4{}\ntime,y\ns,min\n", "{},{}\n"),
        ("Done in 3 s\nReplication {}\n  t   y\n", " {}  {}\n"),
        ("Run {}\nwho;y\n", "Ann;{1}\n"),
    ],
)
def test_a_header_for_each_run(result, top, form):
    content = "".join(top.format(i) + rows(run, form) for i, run in enumerate(RUNS, 1))
    assert result(content) == estimate(RUNS)


def test_a_repeated_word_in_a_single_column_may_be_a_missing_value(result):
    found = result("".join("y\n" + rows(run, "{1}\n") for run in RUNS))
    assert found.low == estimate(RUNS).low
    assert re.search(r"2 header.*line 82", found.warnings[0])


def test_a_header_for_each_page_starts_no_run(result):
    content = "".join("t,y\n" + rows(run, start=800 * i) for i, run in enumerate(RUNS))
    assert result(content) == estimate(RUNS.ravel())


def test_the_stages_of_a_log_are_not_taken_for_runs(result):
    with pytest.raises(UsageError, match="3 tables"):
        result("".join("Setting up\nt y\n" + rows(run, "{} {}\n") for run in RUNS))


@pytest.mark.parametrize("mark", ["# Adaptation terminated\n# 0.5, 0.9\n", "# End of burn-in\n"])
def test_a_marked_warm_up_is_left_out_of_each_run(result, mark):
    chains = [
        f"# id\nt,y\n{rows(run + 1)}{mark}{rows(run, start=800)}# warm-up done\n" for run in RUNS
    ]
    assert result(chains[0]) == estimate(RUNS[0])
    assert result("".join(chains)) == estimate(RUNS)
    assert result("".join(chains), where="t<1400") == estimate(RUNS[:, :60])


@pytest.mark.parametrize("message", ["1 0.5\n", "7 0.5\n3 0.1\n99999 2\n"])
def test_numbers_in_a_message_are_not_rows(result, message):
    parts = (
        rows(run, "{} {}\n", 800 * i) + "Bond counts at this step\n" for i, run in enumerate(RUNS)
    )
    found = result("Engine\nt y\n" + message.join(parts) + message)
    assert (found.estimate, found.sample_size) == (estimate(RUNS.ravel()).estimate, 240)
    assert "line 84" in found.warnings[1]


def test_rows_after_a_restart_are_not_a_message(result):
    again = rows(RUNS[1], "{} {}\n", 700)
    found = result("Engine\nt y\n" + rows(RUNS[0], "{} {}\n") + "Restarting from a file\n" + again)
    assert found.sample_size == 160


def test_a_table_is_chosen_by_its_column_unless_a_later_one_may_go_on_with_it(result):
    other, own = "low,high\n1,2\n", "time,y\n" + rows(RUNS[0])
    for content in (other + own, "Title\n" + other + own, own + "Totals\na,b,c\n1,2,3\n"):
        assert result(content) == estimate(RUNS[0])
    with pytest.raises(UsageError, match="2 tables"):
        result(own + other + rows(RUNS[1], start=800))


def test_a_vector_is_weighted_by_time_as_it_declares(result):
    times, y = np.random.default_rng(2).exponential(size=80).cumsum(), RUNS[0]
    data = "".join(f"0 {t} {x}\n" for t, x in zip(times, y, strict=True))
    content = "run r\nvector 0 a y TV\nattr interpolationmode {}\nvector 1 a z TV\n" + data
    for mode, held in (("sample-hold", y[:-1]), ("backward-sample-hold", y[1:])):
        found = result(content.format(mode), procedure="naive")
        assert found.estimate == pytest.approx(np.average(held, weights=np.diff(times)))
    assert result(content.format("none")) == estimate(y)
    assert result(content.format("linear")).warnings[0].endswith("--time time")
    found = result(content.format("linear"), procedure="naive", time="time")
    assert found.estimate == pytest.approx(np.trapezoid(y, times) / np.ptp(times))


@pytest.mark.parametrize("name", ["y", "y:vector", "Net.a.y", "Net.a.y:vector", "2"])
def test_the_only_vector_has_all_its_names(tmp_path, name):
    content = "run r\nvector 0 Net.a y:vector\n" + rows(RUNS[0], "0 {} {}\n")
    (path := tmp_path / "x").write_text(content)
    assert analyze(path, column=name)[0] == estimate(RUNS[0])


@pytest.mark.parametrize(
    "content",
    [
        "time,wait\n# sensor restarted\n" + ROWS,
        "time,wait\n# ready, steady\n" + ROWS,
        "time wait\n# sensor restarted\n" + ROWS.replace(",", " "),
        "My results\n# time wait\n" + ROWS.replace(",", " "),
        "\ttime\twait\tok\n"
        + "".join(f"DL\t{i}\t{x}{chr(9) * (1 + i % 2)}0\n" for i, x in enumerate(WAITS * 2)),
    ],
)
def test_the_header_is_found(read, content):
    assert read(content, "wait", columns=["wait"]).values[:6] == WAITS


def test_a_log_is_offered_only_if_it_can_be_read(read):
    with pytest.raises(UsageError, match="line 8 ") as refusal:
        read(CLEAN + "It stopped here\n6.5,1\n7.5\n", "wait")
    assert "--table" not in str(refusal.value)
