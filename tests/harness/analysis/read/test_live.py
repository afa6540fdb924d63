"""A pipe is read only as far as is needed, and reads as the same text in a file would."""

import errno
import gzip
import io
import os
import re
import sys
from itertools import chain, count
from types import SimpleNamespace

import pytest

from harness.analysis.options import Options
from harness.analysis.present.messages import worded
from harness.analysis.read.columns import find_column
from harness.analysis.read.files import open_table
from harness.errors import UsageError


class Pipe(io.RawIOBase):
    """Gives one piece at each read, as a slow writer's pipe does."""

    def __init__(self, pieces):
        self.pieces, self.reads = iter(pieces), 0

    def read1(self, size):
        self.reads += 1
        piece = next(self.pieces, b"")
        return piece.encode() if isinstance(piece, str) else piece


@pytest.fixture
def take(monkeypatch):
    def take(pieces, wanted, column="wait", **overrides):
        pipe = Pipe(pieces)
        monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=pipe, fileno=pipe.fileno))
        with open_table("-", Options(**overrides), live=True) as table:
            column = find_column(table.columns, column, "column")
            values = []
            for rows in table.stream([column.index]):
                values += [*table.notation.numbers(rows.cells[column.index], rows.place)]
                if len(values) >= wanted:
                    break
            findings = table.read([column.index], ()).findings
        return values[:wanted], pipe.reads, tuple(map(worded, findings))

    return take


VALUES = [i % 7 + 0.25 for i in range(15)]
STYLES = {
    "one column": (["wait\n"], "{x}\n"),
    "comments": (["# a\n"] * 30 + ["# t wait\n"], " {i}  {x}\n"),
    "title and units": (["Run 7\n", "time,wait\n", "s,min\n"], "{i},{x}\r\n"),
    "text column": (["Starting\n", "who;wait\n"], "Zoé;{x}\n"),
    "log": (["Loaded 3 files\n"] * 30 + ["Step wait\n"], "{i} {x}\n"),
    "JSON Lines": ([], '{{"wait": {x}}}\n'),
    "wrapped": (['"t,wait"\n'], '"{i},{x}"\n'),
}


@pytest.mark.parametrize(("top", "row"), STYLES.values(), ids=STYLES)
def test_reads_no_line_beyond_those_needed(take, top, row):
    endless = (row.format(i=i, x=i % 7 + 0.25) for i in count())
    assert take(chain(top, endless), 15) == (VALUES, len(top) + 15, ())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_pieces_may_end_anywhere(take, encoding):
    text = "who;wait\r\n" + "".join(f"Zoé;{x}\r\n".replace(".", ",") for x in VALUES)
    data, size = text.encode(encoding), len("w".encode(encoding)) // 2 or 1
    assert take([data[i : i + size] for i in range(0, len(data), size)], 99)[0] == VALUES


@pytest.mark.parametrize("bad", ["done", "1,x", "1,2,3"])
def test_a_bad_line_matters_only_once_it_is_reached(take, bad):
    text = "t,wait\n" + "".join(f"1,{x}\n" for x in VALUES) + bad + "\n1,2\n"
    assert take([text], 15)[0] == VALUES
    with pytest.raises(UsageError, match="line 17 "):
        take([text], 16)


def test_doubts_accumulate(take):
    lines = ["wait\n", *["1.5\n"] * 12, "\n", "2.5\n", "\n", "3.5\n", "\n"]
    (warning,) = take(lines, 99)[2]
    assert re.search(r"2 blank.*line 14", warning)


def test_letters_of_another_code_page_leave_the_digits_alone(take):
    lines = ["who,wait\n", *["Ann,1.5\n"] * 12, "张伟,2.5\n".encode("gbk"), "Ann,3.5\n"]
    assert take(lines, 99)[0][-2:] == [2.5, 3.5]


def test_tables_of_a_live_log(take):
    log = ["Hello\n", "t wait\n", *["1 1.5\n"] * 12, "Again\n", "t wait\n", *["1 2.5\n"] * 12]
    assert take(chain(log, iter(lambda: "1 2.5\n", "")), 20, table="2")[0] == [2.5] * 20
    assert take(log, 99, table="1")[0] == [1.5] * 12
    with pytest.raises(UsageError, match=r"line 17.*--table"):
        take(log, 99)
    with pytest.raises(UsageError, match="table '3'"):
        take(log, 99, table="3")


def test_short_and_packed_input(take):
    assert take(["wait\n", "1.5\n"], 99)[0] == [1.5]
    assert take([gzip.compress(b"wait\n1.5\n")], 99)[0] == [1.5]
    with pytest.raises(UsageError, match="empty"):
        take([], 99)


def test_a_real_pipe_is_not_waited_for_and_is_closed(monkeypatch):
    reading, writing = os.pipe()
    with os.fdopen(reading) as stdin, os.fdopen(writing, "wb", buffering=0) as writer:
        monkeypatch.setattr(sys, "stdin", stdin)
        writer.write(b"1.5\n" * 12)
        with open_table("-", Options(), live=True) as table:
            assert next(table.stream([0])).cells[0].to_pylist() == ["1.5"] * 12
        # Windows reports a broken pipe as an invalid argument.
        with pytest.raises(OSError, match=rf"Errno ({errno.EPIPE}|{errno.EINVAL})"):
            writer.write(b"1.5\n")
