import sys
import time
from itertools import islice
from pathlib import Path

import numpy as np
import pytest

from harness import CommandProcess
from harness.sampling.sample_paths import Meter, Replication
from procedures import ProcedureError

HAS_MODES = pytest.mark.skipif(sys.platform == "win32", reason="any file in the folder may be run")


def first(process, n, index=0):
    with Replication(process, 1, index, 10**6) as run:
        return list(Meter(run).source().first(n))


def test_each_run_has_its_own_seed_and_is_ended(script, running):
    process = CommandProcess([*script("while True: say(sys.argv[1][7:])"), "--seed={seed}"])
    seeds = [first(process, 1, index)[0] for index in (0, 1, 0)]
    assert seeds[0] == seeds[2] != seeds[1]
    assert all(0 < seed < 2**31 - 1 and seed.is_integer() for seed in seeds)
    assert running() == []


def test_words_arrive_as_they_are(script):
    words = ["a b", "$HOME; touch x", "*", "{other}", "007", ""]
    program = script("print(*sys.argv[1:], sep='\\n', file=open('words', 'w'), flush=True); say(1)")
    first(CommandProcess([*program, *words, "{seed}"]), 1)
    assert Path("words").read_text().splitlines()[:-1] == words


def test_lines_may_be_split_between_reads(script):
    text = r"say(' 1.5\r\n2', end=''); time.sleep(0.05); say('5e-1\n-3', end='')"
    assert first(CommandProcess([*script(text), "{seed}"]), 3) == [1.5, 2.5, -3]


@pytest.mark.parametrize(
    ("then", "status", "words"),
    [
        ("say(3, end=''); segfault()", "crashed", "(SIGSEGV|status 3)"),
        ("sys.exit(4)", "crashed", "status 4"),
        ("time.sleep(60)", "timed_out", "timeout="),
        ("say('3,5')", "invalid", "'3,5'"),
        ("say('nan')", "invalid", "'nan'"),
        ("say()", "invalid", "''"),
        ("while True: say('3 ' * 99, end='')", "invalid", "a line"),
    ],
)
def test_a_failure_is_named_and_spoils_only_what_follows(
    script, running, timeout, then, status, words
):
    program = script(f"complain(); say(1); say(2)\n{then}")
    process = CommandProcess(
        [*program, "{seed}"], timeout=timeout if status == "timed_out" else None
    )
    with Replication(process, 1, 0, 10) as run:
        source = Meter(run).source()
        with pytest.raises(ProcedureError, match=f"{words}.*why") as failure:
            source.first(3)
        assert list(source.first(2)) == [1, 2]
    assert failure.value.status == status
    assert running() == []


def test_a_run_may_end_but_not_be_empty(script):
    with pytest.raises(ProcedureError, match="has 1") as failure:
        first(CommandProcess([*script("say(1)"), "{seed}"]), 2)
    assert failure.value.status == "insufficient_data"
    with pytest.raises(ProcedureError, match="usage: more"):
        first(CommandProcess([*script("complain('usage: more')"), "{seed}"]), 2)


def test_a_flood_of_stderr_neither_blocks_nor_is_kept(script):
    program = script("complain('x' * 300_000 + 'last'); sys.exit(1)")
    with pytest.raises(ProcedureError, match=r"xlast$") as failure:
        first(CommandProcess([*program, "{seed}"]), 1)
    assert len(str(failure.value)) < 500


def test_time_in_which_nothing_is_asked_is_no_hang(script, timeout):
    process = CommandProcess([*script("while True: say(1)"), "{seed}"], timeout=timeout / 2)
    blocks = process.blocks(np.random.default_rng(1))
    next(blocks)
    time.sleep(0.8 * timeout)
    assert len(list(islice(blocks, 5))) == 5


@pytest.mark.parametrize(
    ("command", "remedy"),
    [
        ("./program {seed}", "list"),
        (["./program {seed}"], "shell"),
        (["./program", {"seed": None}], "quotes"),
        ([], "empty"),
        ([sys.executable], ".{seed}."),
        (["./absent", "{seed}"], "install"),
        pytest.param(["program", "{seed}"], r"\./program", marks=HAS_MODES),
        pytest.param(["./data", "{seed}"], "executable", marks=HAS_MODES),
    ],
)
def test_a_bad_command_is_refused_at_once(working_directory, command, remedy):
    Path("program").touch(0o755)
    Path("data").touch()
    with pytest.raises(ValueError, match=remedy):
        CommandProcess(command)


def test_a_program_is_found_without_the_suffix_that_windows_gives_it(working_directory):
    Path("model.exe").touch(0o755)
    assert CommandProcess(["./model", "{seed}"]).named_files() == [Path("model.exe").absolute()]
