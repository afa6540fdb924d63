import time
from itertools import islice
from pathlib import Path

import numpy as np
import pytest

from harness import CommandProcess
from harness.sampling.sample_paths import Meter, Replication
from procedures import ProcedureError


def first(process, n, index=0):
    with Replication(process, 1, index, 10**6) as run:
        return list(Meter(run).source().first(n))


def test_each_run_has_its_own_seed_and_is_ended(script, running):
    process = CommandProcess([script('while :; do echo "${1#--seed=}"; done'), "--seed={seed}"])
    seeds = [first(process, 1, index)[0] for index in (0, 1, 0)]
    assert seeds[0] == seeds[2] != seeds[1]
    assert all(0 < seed < 2**31 - 1 and seed.is_integer() for seed in seeds)
    assert running() == []


def test_words_arrive_as_they_are(script):
    words = ["a b", "$HOME; touch x", "*", "{other}", "007", ""]
    first(CommandProcess([script('printf "%s\\n" "$@" > words; echo 1'), *words, "{seed}"]), 1)
    assert Path("words").read_text().splitlines()[:-1] == words


def test_lines_may_be_split_between_reads(script):
    text = r"printf ' 1.5\r\n2'; sleep 0.05; printf '5e-1\n-3'"
    assert first(CommandProcess([script(text), "{seed}"]), 3) == [1.5, 2.5, -3]


@pytest.mark.parametrize(
    ("then", "status", "words"),
    [
        ("printf 3; kill -SEGV $$", "crashed", "SIGSEGV"),
        ("exit 3", "crashed", "exit status 3"),
        ("sleep 60", "timed_out", "timeout=1"),
        ("echo 3,5", "invalid", "'3,5'"),
        ("echo nan", "invalid", "'nan'"),
        ("echo", "invalid", "''"),
        ("while :; do printf '3 3 3 3 3 3 3 3 '; done", "invalid", "one number a line"),
    ],
)
def test_a_failure_is_named_and_spoils_only_what_follows(script, running, then, status, words):
    program = script(f"echo why >&2; echo 1; echo 2; {then}")
    process = CommandProcess([program, "{seed}"], timeout=1 if status == "timed_out" else None)
    with Replication(process, 1, 0, 10) as run:
        source = Meter(run).source()
        with pytest.raises(ProcedureError, match=f"{words}.*why") as failure:
            source.first(3)
        assert list(source.first(2)) == [1, 2]
    assert failure.value.status == status
    assert running() == []


def test_a_run_may_end_but_not_be_empty(script):
    with pytest.raises(ProcedureError, match="has 1") as failure:
        first(CommandProcess([script("echo 1"), "{seed}"]), 2)
    assert failure.value.status == "insufficient_data"
    with pytest.raises(ProcedureError, match="usage: more"):
        first(CommandProcess([script("echo usage: more >&2"), "{seed}"]), 2)


def test_a_flood_of_stderr_neither_blocks_nor_is_kept(script):
    program = script("head -c 300000 /dev/zero | tr '\\0' x >&2; echo last >&2; exit 1")
    with pytest.raises(ProcedureError, match=r"xlast$") as failure:
        first(CommandProcess([program, "{seed}"]), 1)
    assert len(str(failure.value)) < 500


def test_time_in_which_nothing_is_asked_is_no_hang(script):
    process = CommandProcess([script("exec yes 1"), "{seed}"], timeout=0.5)
    blocks = process.blocks(np.random.default_rng(1))
    next(blocks)
    time.sleep(0.8)
    assert len(list(islice(blocks, 5))) == 5


@pytest.mark.parametrize(
    ("command", "remedy"),
    [
        ("./program {seed}", "list of words"),
        (["./program {seed}"], "No shell"),
        (["./program", {"seed": None}], "quotes"),
        ([], "empty"),
        (["./program"], "needs .{seed}."),
        (["program", "{seed}"], r"Write \./program"),
        (["./absent", "{seed}"], "Build or install"),
        (["./data", "{seed}"], "executable"),
    ],
)
def test_a_bad_command_is_refused_at_once(script, command, remedy):
    script("")
    Path("data").touch()
    with pytest.raises(ValueError, match=remedy):
        CommandProcess(command)
