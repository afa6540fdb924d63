"""A live simulator is read only as far as the procedure needs."""

import io
import json
import os
import re
import sys
import threading
from contextlib import suppress
from itertools import chain

import numpy as np
import pytest

from harness import analyze, estimate
from harness.cli.analyze import main
from harness.errors import JobError, UsageError

DATA = np.random.default_rng(4).normal(10, 2, 200_000).round(4)


@pytest.fixture
def pipe(monkeypatch, capsys):
    """Runs the command on a pipe, and returns its JSON, its stderr and the lines written."""

    def pipe(lines, flags):
        (reading, writing), written = os.pipe(), []
        simulator = start_writing(writing, lines, written)
        try:
            with os.fdopen(reading) as stdin:
                monkeypatch.setattr(sys, "stdin", stdin)
                assert main(["-", "--json", *flags.split()]) == 0
        finally:
            simulator.join()
        out, err = capsys.readouterr()
        return json.loads(out), err, len(written)

    return pipe


def start_writing(target, lines, written):
    def simulate():
        with suppress(OSError), io.FileIO(target, "w") as raw, io.TextIOWrapper(raw) as out:
            written.extend(out.write(f"{line}\n") for line in lines)

    (simulator := threading.Thread(target=simulate, daemon=True)).start()
    return simulator


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
def test_a_named_pipe_is_closed_too(tmp_path):
    os.mkfifo(path := tmp_path / "pipe")
    simulator = start_writing(path, DATA, written := [])
    (result,) = analyze(path, procedure="steady", max_observations=1000)
    simulator.join()
    assert (result, len(written) < len(DATA)) == (estimate(DATA[:1000]), True)


def test_the_simulator_is_stopped_with_the_answer_of_the_same_run_in_python(pipe, monkeypatch):
    monkeypatch.setattr("harness.api.progress._SECONDS_BETWEEN_LINES", 1e-9)
    results, err, written = pipe(DATA, "--procedure steady --precision 0.05 --target mean,0.9")
    expected = estimate(iter(DATA), precision=0.05, target=["mean", 0.9])
    assert [result["low"] for result in results] == [result.low for result in expected]
    assert max(result.sample_size for result in expected) <= written < len(DATA) / 2
    assert "values" in err


def test_filters_and_formulas_apply_as_the_rows_arrive(pipe):
    rows = (f"{'ab'[i >= 9000]},{i},{i + x:.4f}" for i, x in enumerate(DATA))
    flags = "--procedure steady --where kind=b --derive y=end-start"
    result, _, _ = pipe(chain(["kind,start,end"], rows), flags)
    assert result["low"] == pytest.approx(estimate(iter(DATA[9000:])).low)


def test_the_limit_or_the_end_gives_the_interval_so_far(pipe):
    flags = "--procedure steady --precision 0.0001"
    for lines, more in ((DATA, " --max-observations 1e4"), (DATA[:10_000], "")):
        result, _, _ = pipe(lines, flags + more)
        assert (result["low"], result["precision_met"]) == (estimate(DATA[:10_000]).low, False)
        assert "precision" in result["warnings"][0]
    with pytest.raises(JobError, match="so far"):
        pipe(DATA[:1000], "--procedure skart")


def test_a_limit_that_would_be_ignored_is_refused():
    for flags in ("", "--procedure steady --by kind"):
        with pytest.raises(UsageError, match="--max-observations: "):
            main(["-", "--max-observations", "100", *flags.split()])


@pytest.mark.parametrize("more", ["attr interpolationmode sample-hold", "vector 1 Net.q wait TV"])
def test_a_limit_is_refused_for_vectors_that_are_read_whole(pipe, more):
    rows = (f"0 {i} {x}" for i, x in enumerate(DATA[:500]))
    lines = ["version 2", "run General-0", "vector 0 Net.q length TV", more, *rows]
    with pytest.raises(UsageError, match=r"--max-observations: .*OMNeT"):
        pipe(lines, "--procedure steady --column length --max-observations 100")


def test_a_stream_is_checked_like_a_file(pipe):
    with pytest.raises(UsageError, match="line 3001 "):
        pipe([*DATA[:3000], "oops", *DATA[:3000]], "--procedure steady")
    rows = [f"{'ab'[i % 2]},{x + 9 * (i % 2):.4f}" for i, x in enumerate(DATA[:3000])]
    result, _, _ = pipe(["kind,y", *rows], "--procedure steady")
    assert "--by kind" in result["warnings"][0]
    with pytest.raises(UsageError, match=r"--where.*'a', 'b'"):
        pipe(["kind,y", *rows], "--procedure steady --where kind=c")


def test_steps_written_twice_are_seen_late_in_a_stream(pipe):
    steps = np.sort(np.r_[: len(DATA), 50_000:50_020])
    rows = (f"{i},{DATA[i]}" for i in steps)
    result, _, _ = pipe(chain(["step,y"], rows), "--procedure steady --column y")
    assert re.search("20 steps.*twice.*line 50003", result["warnings"][0])


def test_a_pipe_that_ends_in_a_total_is_read_as_a_file_is(pipe):
    rows = [f"{i},{x}" for i, x in enumerate(DATA[:500])]
    result, _, _ = pipe(["id,y", *rows, "Total,5000"], "--procedure steady --column y")
    assert result["estimate"] == estimate(DATA[:500]).estimate
    assert "summary" in result["warnings"][0]
