import os
import shutil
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
from procedures import Exceedance, Interval, Quantile, Recorded, Request, SettingError
from processes import IID

pytestmark = pytest.mark.filterwarnings("ignore:.*(gave Python warnings|held results)")

ANSWER = 'echo "interval $x -9 9"'


@pytest.fixture
def serving(script):
    """A program that reads one observation, x, for each request, and then does as it is told."""

    def make(then=ANSWER, **settings):
        loop = f"while read request; do echo text 1; read x || exit; {then}; done"
        return CommandProcedure([script(loop)], **settings)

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
    program = script("""read request; echo "$request" > request
        echo text 2 1; read a; read b; echo text 1 0; read c; echo text 1 1; read d
        echo "interval $b $c $d warmup=3 batch_size=4 batch_count=5 a=$a warning=a=b, c" """)
    procedure = CommandProcedure([program], target="both")
    source = Recorded([0.1, 0, 0], [1 / 3, 2, 7])
    interval = procedure(source, Request(Quantile(0.9), 0.99, absolute_precision=5))
    assert interval == Interval(2, 0.1, 7, 4, 5, 3, ("a=b, c",), extras={"a": 1 / 3})
    assert source.sample_size == 4
    assert Path("request").read_text().split()[2:] == ["0.9", "0.99", "0.0", "5.0", "3"]


def test_binary_blocks_are_the_doubles_themselves(script):
    series = np.random.default_rng(1).normal(size=300_000)
    program = script("""read request; echo binary 299999; head -c 2399992 > data
        echo binary 1; head -c 8 >> data; echo interval 0 0 1""")
    CommandProcedure([program])(Recorded(series), Request())
    assert np.array_equal(np.fromfile("data", "<f8"), series)


def test_a_program_gets_only_the_targets_that_it_declares(serving):
    with pytest.raises(SettingError, match="not a quantile"):
        serving()(Recorded([5.0]), Request(Quantile(0.5)))
    assert serving()(Recorded([5.0]), Request(Exceedance(2))).estimate == 1


def test_a_precision_that_was_ignored_is_a_warning(serving):
    assert serving()(Recorded([5.0]), Request(absolute_precision=8)).warnings
    assert not serving()(Recorded([5.0]), Request(absolute_precision=9)).warnings


@pytest.mark.parametrize(
    ("then", "status", "words"),
    [
        ("kill -SEGV $$", "crashed", "SIGSEGV.*why"),
        ("exit 0", "invalid", "without an answer.*why"),
        ("printf 'interval 0 -1 1'; exit 1", "crashed", "exit status 1.*why"),
        ("echo hello", "invalid", "'hello'.*why"),
        ("echo text 0", "invalid", "'text 0'.*why"),
        ("echo interval 0 1 -1", "invalid", "LOW <= HIGH.*why"),
        ("echo interval NA NA NA", "invalid", "NA NA NA.*why"),
        ("echo binary 999999999999; read x", "capped", "max_observations"),
        ("echo degenerate all tied", "degenerate", "^all tied$"),
        ("echo text 2; read x; echo error half read", "error", "^half read$"),
    ],
)
def test_a_failure_is_named_and_spares_the_next_replication(serving, running, then, status, words):
    rows = rows_of(serving(f"case $x in -*) echo why >&2; {then};; *) {ANSWER};; esac"))
    expected = first_values()
    fails = expected < 0
    assert 0 < fails.sum() < len(rows)
    assert set(rows.status[fails]) == {status}
    assert rows.message[fails].str.contains(words).all()
    assert list(rows.estimate[~fails]) == list(expected[~fails])
    assert running() == []


@pytest.mark.parametrize("then", ["sleep 60", "echo binary 300000; echo interval 0 0 1; sleep 60"])
def test_a_hang_is_stopped_whether_it_holds_up_a_read_or_a_write(serving, running, then):
    procedure = serving(f"echo why >&2; {then}", timeout=1)
    with pytest.raises(Exception, match=r"timeout=1 .*why") as failure:
        procedure(Recorded(np.ones(300_001)), Request())
    assert failure.value.status == "timed_out"
    assert running() == []


@pytest.mark.parametrize("text", ["echo why >&2; exit 1", "echo why >&2; echo interval 0 0 1"])
def test_a_program_that_cannot_begin_is_refused_before_the_study(script, started, text):
    with pytest.raises(UsageError, match="why"):
        study(CommandProcedure([script(text)]))
    assert len(started()) == 1


@pytest.mark.parametrize(
    ("after", "warns"), [("exit 0", False), ("exit 1", True), ("echo interval 7 0 9", True)]
)
def test_what_follows_an_answer_is_not_the_next_replications(serving, after, warns):
    rows = rows_of(serving(f"{ANSWER}; {after}"))
    assert list(rows.estimate) == list(first_values())
    assert rows.python_warnings.any() == warns


@pytest.mark.parametrize("state", ["n=$((n + 1))", "n=${n:-$x}"])
def test_state_that_is_carried_between_requests_is_stopped(serving, state):
    with pytest.raises(UsageError, match="carries state between replications"):
        rows_of(serving(f'{state}; echo "interval $n -9 9"'))


def test_the_programs_cpu_time_counts_and_its_start_does_not(script):
    Path("busy.py").write_text("""if True:
        import sys, time
        for request in sys.stdin:
            print("text 1", flush=True)
            sys.stdin.readline()
            end = time.process_time() + 0.05
            while time.process_time() < end:
                pass
            print("interval 0 0 1", flush=True)""")
    wrapper = script(f"'{sys.executable}' -IS busy.py; true")
    seconds = study(CommandProcedure([wrapper]), 5).seconds
    assert seconds.isna().sum() == 2
    assert seconds.dropna().between(0.03, 0.09).all()  # the system counts in ticks of 0.01


def test_workers_give_the_same_rows_and_end_their_programs(serving, running, wait_for):
    rows = rows_of(serving(), 30, jobs=2)
    assert list(rows.estimate) == list(first_values(30))
    wait_for(lambda: not running())


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux ends the group by itself")
def test_nothing_outlives_a_killed_run(spawn, script, started, running, wait_for):
    program = script("trap '' IO TERM PIPE HUP; sleep 60 & echo $! >> started; wait")
    run = spawn(
        "-c",
        "from harness import CommandProcedure; from procedures import Request;"
        f"CommandProcedure([{program!r}]).check(Request())",
    )
    wait_for(lambda: len(started()) == 2)
    assert len(running()) == 2
    run.kill()
    wait_for(lambda: not running())


@pytest.mark.parametrize(
    ("command", "files", "changed"),
    [
        (["./program"], [], "program"),
        (["on_path"], [], "bin/on_path"),
        (["sh", "program"], [], "program"),
        (["./program", "--input=data/a"], [], "data/a"),
        (["./program", "-cp", f"x.jar{os.pathsep}data/a"], [], "data/a"),
        (["./program"], ["data"], "data/a"),
    ],
)
def test_a_changed_file_changes_the_key(serving, monkeypatch, tmp_path, command, files, changed):
    serving()
    for name in ("data/a", changed):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).touch()
    Path("bin").mkdir(exist_ok=True)
    shutil.copy("program", "bin/on_path")
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=os.pathsep)
    procedure = CommandProcedure(command, files=files)
    before, again = (rows_of(procedure, 1).cell[0] for _ in range(2))
    with Path(changed).open("a") as file:
        file.write("# rebuilt\n")
    assert before == again != rows_of(procedure, 1).cell[0]


def test_a_rebuilt_program_replaces_stored_rows(serving):
    for estimate in (1, 2):
        rows = rows_of(serving(f"echo interval {estimate} 0 9"), 3, output="out")
        assert list(rows.estimate) == [estimate] * 3


def test_a_worker_keeps_a_program_for_its_run_and_not_for_the_next(
    serving, started, running, wait_for
):
    estimates = []
    with keeping_programs():  # so that no timer ends it
        for run, estimate in [("first", 1), ("first", 1), ("second", 2)]:
            procedure = serving(f"echo interval {estimate} 0 9")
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
