"""What is a result and what is not: starved, killed, crashing and looping replications."""

import re
import signal
import sys
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from harness import JobError, load
from harness.engine.session import session
from harness.engine.supervision import cause_of_death

WINDOWS = sys.platform == "win32"
LIMIT = 3 if WINDOWS else 1  # processes start slowly there


def test_running_out_of_memory_is_no_result(risky, cli):
    Path("hazard").write_text("allocate")
    outcome = cli(*risky.command)
    assert outcome.status == 1
    assert "incomplete" in outcome.err
    assert re.search(f"replication {risky.victim}.*memory", outcome.err)
    assert "0 failed" in outcome.out
    assert len(load("out").replications) == 23
    Path("hazard").unlink()
    outcome = cli(*risky.command)
    assert outcome.status == 0
    assert "23 of 24" in outcome.err
    risky.assert_undisturbed()


def test_a_wrapped_lack_of_memory_is_no_result_and_python_gets_the_other_rows(risky):
    Path("hazard").write_text("allocate_in_a_library")
    with pytest.raises(JobError, match="incomplete") as raised:
        risky.run(output=None)
    assert raised.value.results.summary["replications"].tolist() == [11, 12]
    assert raised.value.results.summary["failed"].sum() == 0


def any_left_running():
    """Of the processes that a hazard started."""
    for pid in Path("children").read_text().split():
        with suppress(psutil.NoSuchProcess):
            if psutil.Process(int(pid)).status() != psutil.STATUS_ZOMBIE:
                return True
    return False


def test_a_killed_worker_is_no_result_but_a_crash_is_until_it_is_retried(risky, cli, wait_for):
    Path("hazard").write_text("killed")
    outcome = cli(*risky.command, "jobs=2")
    assert outcome.status == 1
    assert "killed" in outcome.err
    assert load("out").replications["status"].tolist() == ["ok"] * 23

    Path("hazard").write_text("fork_and_segfault")
    outcome = cli(*risky.command)
    assert outcome.status == 0
    assert ("status 3" if WINDOWS else "SIGSEGV") in outcome.out
    assert "retry=true" in outcome.out
    wait_for(lambda: not any_left_running())

    Path("hazard").write_text("killed_once")
    assert cli(*risky.command).status == 0
    assert risky.failures() == [["risky", risky.victim, "crashed"]]
    outcome = cli(*risky.command, "retry=true")
    assert outcome.status == 0
    assert "23 of 24" in outcome.err
    assert not Path("hazard").exists()
    risky.assert_undisturbed()
    assert "retry" not in load("out").config


def test_a_retried_row_is_not_brought_back_from_an_earlier_study(risky):
    Path("hazard").write_text("fail")
    risky.run()
    Path("hazard").unlink()
    with pytest.warns(UserWarning, match="earlier"):
        for options in ({"seed": 2}, {"retry": True}, {"seed": 2}, {}):
            risky.run(**options)
    risky.assert_undisturbed()


@session()  # so that the runs share their workers
def test_time_limit_stops_a_compiled_loop_which_is_retried_on_request_or_with_more_time(
    risky, capfd, wait_for
):
    timed_out = [["risky", risky.victim, "timed_out"]]
    Path("hazard").write_text("loop")
    risky.run(time_limit=1)
    Path("hazard").unlink()
    risky.run(time_limit=1)
    assert risky.failures() == timed_out

    Path("hazard").write_text("start_children")
    risky.run(time_limit=2 * LIMIT)
    assert risky.failures() == timed_out
    assert Path("children").exists()
    wait_for(lambda: not any_left_running())

    # Importing and compiling, which every new worker does again, are not counted.
    Path("slow_to_import.py").write_text(
        "import hazards, time\nprint('a word from the procedure')\n"
        "time.sleep(0.5)\nhazards.loop(1.2)\n"
    )
    Path("hazard").write_text("import_slowly")
    risky.run(time_limit=1, retry=True)
    risky.assert_undisturbed()
    assert "a word from the procedure" in capfd.readouterr().err


@pytest.mark.skipif(
    sys.platform not in ("linux", "win32"), reason="elsewhere it ends when the loop does"
)
def test_a_supervised_loop_ends_with_a_run_that_is_killed(risky, spawn, wait_for):
    Path("hazard").write_text("loop_after_saying_so")
    study = "run_study(Uniform(), Risky(0), replications=1, time_limit=600)"
    run = spawn("-c", f"from harness import run_study; from hazards import *; {study}")
    wait_for(Path("looping").exists)
    assert any_left_running()
    run.kill()
    wait_for(lambda: not any_left_running())


@pytest.mark.skipif(WINDOWS, reason="it keeps no account of the children that have ended")
def test_seconds_count_a_procedures_child_process(risky):
    Path("hazard").write_text("work_in_a_child")
    seconds = risky.run(output=None).seconds
    assert seconds[risky.victim] >= 0.1 > seconds.drop(risky.victim).max()


@pytest.mark.parametrize(
    ("platform", "code", "status"),
    [
        ("linux", -11, "crashed"),
        ("linux", -signal.SIGABRT, "crashed"),
        ("linux", 3, "crashed"),
        ("linux", -9, "lost"),
        ("linux", -15, "lost"),
        ("linux", -40, "lost"),
        ("win32", 0xC0000005, "crashed"),
        ("win32", 0xC0000017, "lost"),
        ("win32", 3, "crashed"),
        ("win32", 1, "lost"),
        ("win32", 0xFFFFFFFF, "lost"),
    ],
)
def test_exit_codes_tell_a_crash_from_a_kill(platform, code, status):
    assert cause_of_death(code, platform)[0] == status
