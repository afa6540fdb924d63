import os
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import harness
from harness import CommandProcedure, UsageError
from harness.external.idle import keeping_programs
from harness.external.protocol import parse_interval
from procedures import (
    Exceedance,
    Interval,
    ProcedureError,
    Quantile,
    Recorded,
    Request,
    SettingError,
)
from processes import IID

pytestmark = pytest.mark.filterwarnings("ignore:.*(python_warnings|earlier)")

ANSWER = "say('interval', x, -9, 9)"


@pytest.fixture
def serving(script):
    """A program that reads one observation, x, for each request, and then does as it is told."""

    def make(then=ANSWER, **settings):
        loop = f"n = 0\nwhile read():\n say('text 1'); x = read()\n {then}"
        return CommandProcedure(script(loop), **settings)

    return make


def study(procedure, replications=8, **settings):
    settings = {"replications": replications, "jobs": 1, "report": False} | settings
    return harness.run_study(IID(), procedure, **settings)


def rows_of(procedure, replications=8, **settings):
    return study(procedure, replications, **settings).replications


def first_values(replications=8):
    first = lambda source, request: Interval(source.first(1)[0], -9, 9)  # noqa: E731
    return rows_of(first, replications).estimate


def test_one_program_serves_a_study_and_ends_with_it(serving, started, running):
    rows = rows_of(serving(), 30)
    assert list(rows.estimate) == list(first_values(30))
    assert not rows.python_warnings.any()
    assert len(started()) == 4  # the trial, two that test it for state, and the server
    assert running() == []


def test_the_request_and_the_answer_carry_every_field(script):
    program = script("""
        print(read(), file=open("request", "w"), flush=True)
        say("text 2 1"); a, b = read(), read()
        say("text 1 0"); c = read()
        say("text 1 1"); d = read()
        say(f"interval {b} {c} {d} warmup=3 batch_size=4 batch_count=5 a={a} warning=a=b, c")""")
    procedure = CommandProcedure(program, target="both")
    source = Recorded([0.1, 0, 0], [1 / 3, 2, 7])
    interval = procedure(source, Request(Quantile(0.9), 0.99, absolute_precision=5))
    assert interval == Interval(2, 0.1, 7, 4, 5, 3, ("a=b, c",), extras={"a": 1 / 3})
    assert source.sample_size == 4
    assert Path("request").read_text().split()[2:] == ["0.9", "0.99", "0.0", "5.0", "3"]


def test_binary_blocks_are_the_doubles_themselves(script):
    series = np.random.default_rng(1).normal(size=300_000)
    program = script("""
        read()
        with open("data", "wb") as data:
            for count in (299_999, 1):
                say("binary", count); data.write(sys.stdin.buffer.read(8 * count))
        say("interval 0 0 1")""")
    CommandProcedure(program)(Recorded(series), Request())
    assert np.array_equal(np.fromfile("data", "<f8"), series)


def test_a_program_gets_only_the_targets_that_it_declares(serving):
    with pytest.raises(SettingError, match="quantile"):
        serving()(Recorded([5.0]), Request(Quantile(0.5)))
    assert serving()(Recorded([5.0]), Request(Exceedance(2))).estimate == 1


def test_a_precision_that_was_ignored_is_a_warning(serving):
    assert serving()(Recorded([5.0]), Request(absolute_precision=8)).warnings
    assert not serving()(Recorded([5.0]), Request(absolute_precision=9)).warnings


@pytest.mark.parametrize(
    ("then", "status", "words"),
    [
        ("segfault()", "crashed", "(?:SIGSEGV|status 3).*why"),
        ("sys.exit()", "invalid", "exited.*why"),
        ("say('interval 0 -1 1', end=''); sys.exit(1)", "crashed", "status 1.*why"),
        ("say('hello')", "invalid", "'hello'.*why"),
        ("say('text 0')", "invalid", "'text 0'.*why"),
        ("say('interval 0 1 -1')", "invalid", "LOW <= HIGH.*why"),
        ("say('interval NA NA NA')", "invalid", "NA NA NA.*why"),
        ("say('binary 999999999999'); read()", "capped", "max_observations"),
        ("say('degenerate all tied')", "degenerate", "^all tied$"),
        ("say('text 2'); read(); say('error half read')", "error", "^half read$"),
    ],
)
def test_a_failure_is_named_and_spares_the_next_replication(serving, running, then, status, words):
    rows = rows_of(serving(f"if float(x) < 0: complain(); {then}\n else: {ANSWER}"))
    expected = first_values()
    fails = expected < 0
    assert 0 < fails.sum() < len(rows)
    assert set(rows.status[fails]) == {status}
    assert rows.message[fails].str.contains(words).all()
    assert list(rows.estimate[~fails]) == list(expected[~fails])
    assert running() == []


@pytest.mark.parametrize("then", ["pass", "say('binary 300000'); say('interval 0 0 1')"])
def test_a_hang_is_stopped_through_a_wrapper_whether_it_holds_up_a_read_or_a_write(
    serving, wrapper, running, wait_for, timeout, then
):
    program = wrapper(serving(f"complain(); {then}; time.sleep(600)").command)
    with pytest.raises(ProcedureError, match=f"timeout={timeout} .*why") as failure:
        CommandProcedure([program], timeout=timeout)(Recorded(np.ones(300_001)), Request())
    assert failure.value.status == "timed_out"
    wait_for(lambda: not running())


def test_a_hang_is_stopped_when_its_wrapper_has_already_exited(
    script, started, running, wait_for, timeout
):
    program = script("time.sleep(600)")
    launch = f"import subprocess; subprocess.Popen({program}, stdin=0, stdout=1)"
    with pytest.raises(ProcedureError, match="timeout=") as failure:
        CommandProcedure(script(launch, "launcher.py"), timeout=timeout)(Recorded([0.0]), Request())
    assert failure.value.status == "timed_out"
    assert len(started()) == 2
    wait_for(lambda: not running())


@pytest.mark.parametrize("text", ["sys.exit(1)", "say('interval 0 0 1')"])
def test_a_program_that_cannot_begin_is_refused_before_the_study(script, started, text):
    with pytest.raises(UsageError, match="why"):
        study(CommandProcedure(script(f"complain(); {text}")))
    assert len(started()) == 1


@pytest.mark.parametrize(
    ("after", "warns"),
    [("sys.exit(0)", False), ("sys.exit(1)", True), ("say('interval 7 0 9')", True)],
)
def test_what_follows_an_answer_is_not_the_next_replications(serving, after, warns):
    rows = rows_of(serving(f"{ANSWER}; {after}"))
    assert list(rows.estimate) == list(first_values())
    assert rows.python_warnings.any() == warns


@pytest.mark.parametrize("state", ["n += 1", "n = n or x"])
def test_state_that_is_carried_between_requests_is_stopped(serving, state):
    with pytest.raises(UsageError, match="state"):
        rows_of(serving(f"{state}; say('interval', n, -9, 9)"))


def test_the_programs_cpu_time_counts_and_its_start_does_not(serving, wrapper):
    work = "end = time.process_time() + 0.05\n while time.process_time() < end: pass"
    program = wrapper(serving(f"{work}\n {ANSWER}").command)
    seconds = study(CommandProcedure([program]), 5).seconds
    assert seconds.isna().sum() == 2
    assert seconds.dropna().between(0.03, 0.11).all()  # the system counts in ticks of up to 0.016


def test_workers_give_the_same_rows_and_end_their_programs(serving, running, wait_for):
    rows = rows_of(serving(), 30, jobs=2)
    assert list(rows.estimate) == list(first_values(30))
    wait_for(lambda: not running())


STUBBORN = """
    import signal, subprocess
    for name in ("SIGIO", "SIGTERM", "SIGPIPE", "SIGHUP", "SIGINT"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_IGN)
    if len(sys.argv) == 1:
        subprocess.Popen([*sys.orig_argv, "child"])
    time.sleep(600)
"""


@pytest.mark.parametrize("how", ["Ctrl-C", "kill"])
def test_nothing_outlives_a_run_that_is_ended_while_it_waits_for_a_program(
    spawn, script, started, running, wait_for, press_ctrl_c, how
):
    if how == "kill" and sys.platform not in ("linux", "win32"):
        pytest.skip("this system cannot end a group with its parent")
    run = spawn(
        "-c",
        "from harness import CommandProcedure; from procedures import Request;"
        f"CommandProcedure({script(STUBBORN)}, timeout=None).check(Request())",
    )
    wait_for(lambda: len(started()) == 2)
    assert len(running()) == 2
    run.kill() if how == "kill" else press_ctrl_c(run)
    assert ("KeyboardInterrupt" in run.communicate(timeout=60)[1]) == (how == "Ctrl-C")
    wait_for(lambda: not running())


@pytest.mark.parametrize(
    ("command", "files", "changed"),
    [
        (["bin/PROGRAM"], [], "bin/PROGRAM"),
        (["PROGRAM"], [], "bin/PROGRAM"),
        (["PROGRAM", "data/a"], [], "data/a"),
        (["PROGRAM", "--input=data/a"], [], "data/a"),
        (["PROGRAM", "-cp", f"x.jar{os.pathsep}data/a"], [], "data/a"),
        (["PROGRAM"], ["data"], "data/a"),
    ],
)
def test_a_changed_file_changes_the_key(
    serving, wrapper, monkeypatch, tmp_path, command, files, changed
):
    for folder in ("bin", "data"):
        Path(folder).mkdir()
    Path("data/a").touch()
    name = wrapper(serving().command, "bin/program").name
    changed, *command = (word.replace("PROGRAM", name) for word in (changed, *command))
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=os.pathsep)
    procedure = CommandProcedure(command, files=files)
    before, again = (rows_of(procedure, 1).cell[0] for _ in range(2))
    with Path(changed).open("a") as file:
        file.write("\n")
    assert before == again != rows_of(procedure, 1).cell[0]


def test_a_rebuilt_program_replaces_stored_rows(serving):
    for estimate in (1, 2):
        rows = rows_of(serving(f"say('interval {estimate} 0 9')"), 3, output="out")
        assert list(rows.estimate) == [estimate] * 3


def test_a_worker_keeps_a_program_for_its_run_and_not_for_the_next(
    serving, started, running, wait_for
):
    estimates = []
    with keeping_programs():  # so that no timer ends it
        for run, estimate in [("first", 1), ("first", 1), ("second", 2)]:
            procedure = serving(f"say('interval {estimate} 0 9')")
            with keeping_programs(worker_of=run):
                estimates.append(procedure(Recorded([0.0]), Request()).estimate)
    assert estimates == [1, 1, 2]
    assert len(started()) == 2  # one is the repeat of request 2
    wait_for(lambda: not running())


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=3, max_size=3))
def test_an_interval_is_read_exactly(numbers):
    low, estimate, high = sorted(numbers)
    assert parse_interval(f"{estimate:.17g} {low!r}  {high:.17e}") == Interval(estimate, low, high)


@given(
    st.lists(st.sampled_from(["1", "-2", "nan", "inf", "a=1", "=1", "warmup=inf", "a=b=c", "x"]))
)
def test_any_answer_is_sound_or_refused(words):
    interval = parse_interval(" ".join(words))
    assert interval is None or -2 <= interval.low <= interval.high <= 1
