"""Whatever flags a warning offers, following them succeeds and removes that warning."""

import io
import json
import re
import shlex
import subprocess
import sys
from contextlib import redirect_stdout, suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from harness import analyze
from harness.analysis.findings import Option
from harness.analysis.present.messages import as_flags
from harness.cli.analyze import main
from harness.errors import JobError, UsageError


def table(seed, plans, runs, steps, agents, order, output):
    rng = np.random.default_rng(seed)
    sizes = {"plan": plans, "run": runs, "step": steps, "agent": agents}
    frame = pd.MultiIndex.from_product(map(range, sizes.values()), names=[*sizes]).to_frame(False)
    count, noise = len(frame), rng.normal(size=len(frame)).round(3)
    frame["time"] = frame["step"]
    frame["y"] = 9 + 4 * frame["plan"] + 3 * frame["agent"] * (output == "unlike") + noise
    if output == "shared":
        frame["y"] = np.repeat(frame["y"].to_numpy()[::agents], agents)
    elif output == "coded":
        frame["y"] = frame["y"].mask(rng.random(count) < 0.1, -1)
    elif output == "state":
        frame["y"] = np.arange(count) % 2
        frame["time"] = rng.exponential(1 + 4 * frame["y"].shift(fill_value=0)).cumsum()
        frame.loc[count // 2, "time"] -= 99 * (order == "cut short")
    if order == "interleaved":
        frame = frame.sort_values("step", kind="stable")
    elif order == "cut short":
        frame = frame[frame["step"] < steps // (1 + frame["run"] * frame["plan"])]
    return frame


def warnings(arguments, must_succeed):
    with redirect_stdout(out := io.StringIO()), suppress(*() if must_succeed else (JobError,)):
        main([*arguments, "--json"])
    results = json.loads(out.getvalue())
    return [w for r in (results if isinstance(results, list) else [results]) for w in r["warnings"]]


@settings(max_examples=15, deadline=None, derandomize=True)
@given(
    shape=st.tuples(
        st.integers(0, 99),
        st.integers(1, 3),
        st.integers(1, 4),
        st.sampled_from([6, 20, 70]),
        st.sampled_from([1, 3]),
        st.sampled_from(["stacked", "interleaved", "cut short"]),
        st.sampled_from(["plain", "unlike", "shared", "coded", "state"]),
    ),
    flags=st.sampled_from(["", "--replication run", "--by plan", "--quantile 0.5"]),
)
@example(shape=(0, 3, 1, 20, 1, "stacked", "plain"), flags="")  # groups too short to analyse
@example(shape=(0, 1, 2, 70, 3, "cut short", "state"), flags="")  # the clock goes back once
@example(shape=(0, 1, 4, 70, 3, "stacked", "plain"), flags="--replication run")
def test_every_hint_works(tmp_path_factory, shape, flags):
    table(*shape).to_csv(path := tmp_path_factory.getbasetemp() / "hints.csv", index=False)
    arguments = [str(path), "--column", "y", *flags.split()]
    try:
        found = warnings(arguments, must_succeed=False)
    except UsageError:
        return
    for warning in dict.fromkeys(found):
        if hint := re.search(r"give (--(?!pool).*?)(, or --pool .*)?$", warning):
            after = warnings([*arguments, *shlex.split(hint[1])], must_succeed=True)
            assert not [text for text in after if text[:18] == warning[:18]]


@pytest.mark.parametrize("flags", ["--column y", "--derive z=2*y", "--column x --by y"])
def test_the_hints_for_bad_cells_lead_to_a_result(tmp_path, flags):
    cells = [str(i % 2 + 0.5) for i in np.random.default_rng(1).integers(9, size=400)]
    bad = ["", "NA", "nan", "-inf", "timed out", "it's #1"][: 1 if "--by" in flags else None]
    cells[100 : 100 + len(bad)] = bad
    rows = (f"{x:.3f},{y}\n" for x, y in zip(np.sin(np.arange(400) ** 2), cells, strict=True))
    (path := tmp_path / "x.csv").write_text("x,y\n" + "".join(rows))
    arguments = [str(path), *flags.split()]
    for _ in bad:
        with pytest.raises(UsageError) as refusal:
            main(arguments)
        arguments += shlex.split(str(refusal.value).partition(" give ")[2])
    assert main(arguments) == 0


def test_the_systems_own_shell_reads_a_hint_back():
    values = ["wait!=", "t>=1 000", "a&b|c", "it's", 'say "x"', ","]
    flags = as_flags([Option("where", value) for value in values])
    command = f'"{sys.executable}" -S -c "import sys; print(ascii(sys.argv[2::2]))" {flags}'
    done = subprocess.run(command, shell=True, capture_output=True, text=True, check=True)
    assert done.stdout.strip() == ascii(values)


def test_a_hint_gives_the_number_of_a_column_whose_name_is_shared(tmp_path):
    x = np.random.default_rng(1).random(90)
    rows = (f"{value if i < 60 else ''},{value + 9}\n" for i, value in enumerate(x))
    (path := tmp_path / "x.csv").write_text("y,y\n" + "".join(rows))
    with pytest.raises(UsageError, match="where='1!='"):
        analyze(path, column=1)
    assert analyze(path, column=1, where="1!=")[0].estimate == pytest.approx(x[:60].mean())


def test_an_output_of_the_whole_model_beside_a_row_for_each_agent():
    frame = table(0, 1, 4, 60, 3, "stacked", "shared").assign(wealth=np.arange(720) % 7)
    (warning,) = analyze(frame, column="y", replication="run").warnings
    assert warning.endswith("where='agent=0'")
    assert "'y'" not in "".join(analyze(frame, column="wealth", replication="run").warnings)


def test_interleaved_runs_of_very_unequal_length():
    frame = table(0, 3, 4, 90, 1, "cut short", "plain")
    frame = frame[(frame["plan"] > 0) | (frame["step"] < 8)].drop(columns="time")
    frame = frame.assign(run=4 * frame["plan"] + frame["run"]).sort_values("step", kind="stable")
    (warning,) = analyze(frame, column="y").warnings
    assert warning.endswith("by='plan', replication='run', procedure='replications_t'")
