"""Tables in logs, OMNeT++ vectors and JSON Lines."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.analysis.read import files
from harness.analysis.read.blocks import Block
from harness.analysis.read.json_lines import JsonLines
from harness.errors import UsageError
from tests.harness.analysis.read.samples import CLEAN, ROWS, WAITS


@pytest.fixture(params=[50, 1 << 20])
def read_in_blocks(read, request, monkeypatch):
    def read_in_blocks(content, *args, **options):
        monkeypatch.setattr(files, "CHUNK_BYTES", max(request.param, len(content) // 40))
        return read(content, *args, **options)

    return read_in_blocks


BANNER = "Engine (1 Jan 2030)\n# a comment\n  1 by 1 by 1 grid\nMemory = 4.0 | 4.0 | 4.0 MB\n"
TABLE = "   Step    Temp  \n" + "".join(f"  {10 * i:4} {x:9}\n" for i, x in enumerate(WAITS))
FOOTER = "Loop time of 1.5 on 1 procs\n\n99.2% CPU use\nPart | min | max\n---\nPair | 1 | 2\n"
LOG = BANNER + TABLE + FOOTER
LOGS = {
    "finished": LOG,
    "still running": BANNER + TABLE,
    "footer as wide as the table": BANNER + TABLE + "Elapsed 3.2\n",
    "footer that starts with a number": BANNER + TABLE + "60 steps were taken\n",
    "long preamble": "Reading 3 more atoms\n" * 2100 + LOG,
    "commas": BANNER + CLEAN.replace("wait", "Temp") + FOOTER,
    "decimal commas": LOG.replace(".", ","),
    "units": LOG.replace("Temp  \n", "Temp\n[ps] [K]\n"),
    "a dash for no unit": BANNER + CLEAN.replace("wait", "Temp\n,-") + FOOTER,
    "ruled": LOG.replace("Temp  \n", "Temp\n---- ----\n"),
    "commented header": LOG.replace("   Step", "# Step"),
}


@pytest.mark.parametrize("content", LOGS.values(), ids=LOGS)
def test_the_only_table_in_a_log(read_in_blocks, content):
    found = read_in_blocks(content, "Temp")
    assert (found.values, found.warnings) == (WAITS, [])


def test_several_tables(read_in_blocks):
    content = LOG + "Step Temp Press\n0 2.5 1\n" + FOOTER
    with pytest.raises(UsageError, match=r"--table\W+1 .* 6 .* 11\W+Step Temp\s+2 .* 19\b"):
        read_in_blocks(content, "Temp")
    assert read_in_blocks(content, "Temp", table="1").values == WAITS
    assert read_in_blocks(content, "Press", table="2").values == [1]
    with pytest.raises(UsageError, match="table '3'"):
        read_in_blocks(content, "Temp", table="3")
    with pytest.raises(UsageError, match="--table 2"):
        read_in_blocks(CLEAN, "wait", table="2")
    assert read_in_blocks(CLEAN + CLEAN.replace("7.75", "8"), "wait", table="2").values[-1] == 8


def test_text_below_a_bare_table_is_an_error_until_a_table_is_asked_for(read_in_blocks):
    with pytest.raises(UsageError, match=r"line 8 .*--table 1"):
        read_in_blocks(TABLE + FOOTER, "Temp")
    assert read_in_blocks(TABLE + FOOTER, "Temp", table="1").values == WAITS


def test_a_message_among_the_rows_is_named(read_in_blocks):
    found = read_in_blocks(LOG.replace("    30", "WARNING: 2 bonds are missing\n    30"), "Temp")
    assert found.values == WAITS
    assert found.codes == ["text_lines"]
    assert "line 9" in found.warnings[0]


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [("3.0", "-nan", 9), ("3.0", "", 9), ("3.0", "oops", 9), ("7.75", "", 11), ("1.25", "***", 6)],
)
def test_a_damaged_row_does_not_end_the_table(read_in_blocks, old, new, line):
    with pytest.raises(UsageError, match=f"line {line} "):
        read_in_blocks(LOG.replace(old, new), "Temp")


@pytest.mark.parametrize("bad", ["end,x\n" + ROWS, "5s\n", '"a,1\n'])
def test_a_title_does_not_excuse_a_bad_row(read_in_blocks, bad):
    with pytest.raises(UsageError, match=r"line 9 |2 tables"):
        read_in_blocks("Results\n" + CLEAN + bad, "wait")


VECTORS = (
    'version 2\nrun General-0-1\nattr network Net\n\nvector 1  Net.a  "queue length"  ETV\n'
    "attr unit s\nvector 10  Net.a  wait:vector  ETV\n"
    + "".join(f"10\t{i}\t{i}.5\t{x}\n1\t{i}\t{i}.5\t{i % 2}\n" for i, x in enumerate(WAITS))
    + 'vector 2 Net.b "queue length"\n2 0.5 7\nvector 3 Net.b idle TV\n'
)


def test_vectors_by_name(read_in_blocks):
    for name in ("wait:vector", "WAIT", "Net.a.wait", "2"):
        assert read_in_blocks(VECTORS, name).values == WAITS
    assert read_in_blocks(VECTORS, "Net.a.queue length").values == [0, 1] * 3
    assert read_in_blocks(VECTORS, "Net.b queue length").values == [7]
    assert read_in_blocks(VECTORS, "time", table="wait").values == [i + 0.5 for i in range(6)]
    assert read_in_blocks("version 3\nrun r\nvector 0 a wait TV\n0 0.5 1.5\n", "wait").values == [
        1.5
    ]


@pytest.mark.parametrize(
    ("content", "name", "message"),
    [
        (VECTORS, None, r"--column:\s+1  Net.a.queue length\s+2  wait:vector"),
        (VECTORS, "queue length", "several.*'queue length'"),
        (VECTORS, "idle", "'idle'.*no values"),
        (VECTORS.replace("3.0", "nan"), "wait", "line 14 "),
        (VECTORS + "10\t9\t9.5", "wait", "line 23 .*whole"),
        (VECTORS + "1", "wait", "line 23 .*whole"),
        (VECTORS * 2, "wait", "twice"),
        ("version 2\nrun r\nscalar Net.a count 3\n", None, "no vectors"),
    ],
    ids=lambda value: str(value)[-12:],
)
def test_vector_refusals(read_in_blocks, content, name, message):
    with pytest.raises(UsageError, match=message):
        read_in_blocks(content, name)


RECORDS = "".join(json.dumps({"who": 'a "b', "job": {"wait": x}, "ok": True}) + "\n" for x in WAITS)


def test_json_lines(read_in_blocks):
    for content in (RECORDS, RECORDS.strip(), RECORDS.replace("3.0", '"3"'), f"#\n\n{RECORDS}"):
        found = read_in_blocks(content, "job.wait")
        assert (found.values, found.warnings) == (WAITS, [])
    assert read_in_blocks(RECORDS, "ok").values == [1] * 6


def test_json_types_may_change_after_the_first_lines():
    parser = JsonLines('{"x": 1}\n')
    assert parser(Block(2, b'{"x": 2}\n{"x": 2.5}\n'), [0]).cells[0].to_pylist() == ["2", "2.5"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('{"job": {"wait": null}}', "empty"),
        ('{"who": "c"}', "empty"),
        ('{"job": {"wait": NaN}}', "finite"),
        ('{"job": {"wait": Infinity}}', "finite"),
        ('{"job": {"wait": -Infinity}}', "finite"),
        ('{"job": {"wait": 1e999}}', "finite"),
        ('{"job": {"wait": [1, 2]}}', "finite"),
        ('{"job": {"wait": 1', "JSON"),
        ('{"job": {"wait": 1}} {"job": {"wait": 2}}\n', "JSON"),
        ("null", "JSON"),
    ],
)
def test_a_bad_json_line_is_named(read_in_blocks, line, message):
    with pytest.raises(UsageError, match=f"line 7 .*{message}"):
        read_in_blocks(RECORDS + line + "\n" + RECORDS, "job.wait")


# JSON has no infinity, and some versions of Arrow leave a line with one to the other parser.
JSON_FLOATS = st.floats(allow_nan=False, allow_infinity=False)


@given(
    st.lists(
        st.fixed_dictionaries(
            {"x": JSON_FLOATS, "n": st.none() | st.integers(-(2**62), 2**62)},
            optional={"deep": st.fixed_dictionaries({"s": st.text(), "b": st.booleans()})},
        ),
        min_size=1,
        max_size=4,
    )
)
def test_both_json_parsers_give_the_same_cells(records):
    text = "".join(json.dumps(record) + "\n" for record in records)
    parser, block = JsonLines(text), Block(1, text.encode())
    wanted = range(len(parser.columns))
    assert parser._typed(block, wanted).cells == parser._line_by_line(block, wanted).cells
