"""Every way of saving the same numbers reads as those numbers, or stops and says why."""

import datetime as dt
import io
import re
import sys
import zipfile

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyarrow import parquet

from harness import analyze
from harness.analysis.options import Options
from harness.analysis.read import files, table
from harness.analysis.read.files import open_table
from harness.errors import UsageError
from tests.harness.analysis.read.samples import (
    ALONE,
    CLEAN,
    GERMAN,
    ROWS,
    WAITS,
    read_path,
    wrapped,
)

SAME = {
    "comma": (CLEAN, "wait"),
    "by number": (CLEAN, "2"),
    "another case": (CLEAN, "WAIT"),
    "semicolon": (CLEAN.replace(",", ";"), "wait"),
    "tab": (CLEAN.replace(",", "\t"), "wait"),
    "comma and tab": (CLEAN.replace(",", ",\t"), "wait"),
    "bar": (CLEAN.replace(",", "|"), "wait"),
    "spaces": (CLEAN.replace(",", "   ").replace("\n", " \n  "), "wait"),
    "decimal commas": (GERMAN, "wait"),
    "decimal commas and spaces": (GERMAN.replace(";", " "), "wait"),
    "decimal commas, spaces, no header": (ROWS.replace(",", " ").replace(".", ","), "2"),
    "quoted decimal commas": ('"' + GERMAN.replace(";", '","').replace("\n", '"\n"')[:-1], "wait"),
    "thousands points": (GERMAN.replace("1234", "1.234"), "wait"),
    "thousands spaces": (GERMAN.replace("1234", "1\u00a0234"), "wait"),
    "thousands commas": (CLEAN.replace("1234.5", '"1,234.5"'), "wait"),
    "Fortran exponent": (CLEAN.replace("1234.5", "1.2345D+03"), "wait"),
    "byte-order mark": (ALONE.encode("utf-8-sig"), None),
    "UTF-16": (CLEAN.encode("utf-16"), "wait"),
    "UTF-32": (CLEAN.encode("utf-32"), "wait"),
    "cp1252": (CLEAN.replace("wait", "Durée [µs]").encode("cp1252"), "durée [µs]"),
    "CRLF": (CLEAN.replace("\n", "\r\n"), "wait"),
    "CR": (CLEAN.replace("\n", "\r"), "wait"),
    "no last line end": (CLEAN.strip(), "wait"),
    "title": ("Results of run 7, final\n\n" + CLEAN, "wait"),
    "padded title": ("Results,\n,\n" + CLEAN, "wait"),
    "notes": ("Seed,42\nRate,0.9\n" + CLEAN, "wait"),
    "notes over a text column": (
        "Seed,42\n\nwho,wait\n" + "".join(f"Ann,{wait}\n" for wait in WAITS),
        "wait",
    ),
    "Excel's separator line": ("sep=;\n" + GERMAN, "wait"),
    "units row": ("time,wait\ns,min\n" + ROWS, "wait"),
    "a dash for no unit": ("time,wait\n,-\n" + ROWS, "wait"),
    "dashes for no units": ("time,wait\n-,\u2013\n" + ROWS, "wait"),
    "a rate's unit": ("time,wait\n-,1/s\n" + ROWS, "wait"),
    "Grace's end of a set": ('@ s0 legend "wait"\n' + ROWS.replace(",", " ") + "&\n", "wait"),
    "sections of an export": (
        "** SCALARS **\nrun,a,b\nA-0,net,0.5\n\n** VECTORS **\n'wait ($a=1, #0)',\n"
        + ROWS
        + "\n** STATISTICS **\nrun,name,count\nA-0,wait,6\n",
        "2",
    ),
    "group row": ("clock,output\n" + CLEAN, "wait"),
    "blank rows": (CLEAN.replace("\n2.5", "\n\n  \n,\n2.5") + "\n\n", "wait"),
    "trailing delimiter": ("time,wait\n" + ROWS.replace("\n", ",\n"), "wait"),
    "no header": (ROWS, "2"),
    "one column": (ALONE, None),
    "one column with a title": ("Run 7 of 10\n\nWait time\n" + ALONE, "wait time"),
    "brackets": (CLEAN.replace("wait", "Wait [min]"), "Wait [min]"),
    "brackets and spaces": ("t Wait [min]\n" + ROWS.replace(",", " "), "Wait [min]"),
    "commented header": ("# made by me\n# time wait\n" + ROWS.replace(",", " "), "wait"),
    "commented comma header": ("# time,wait\n" + ROWS, "wait"),
    "comment among rows": (CLEAN.replace("\n2.5", "\n# checkpoint, 3\n2.5"), "wait"),
    "GROMACS": (
        '# gmx energy\n@    title "Energies"\n@    xaxis  label "Time (ps)"\n@TYPE xy\n'
        '@ s0 legend "Potential"\n' + ROWS.replace(",", "    "),
        "potential",
    ),
    "OMNeT++": ("queue.wait:vector\n" + ROWS, "queue.wait:vector"),
    "OMNeT++ padded": ("queue.wait:vector,\n" + ROWS, "queue.wait:vector"),
    "R": ('"wait"\n' + "".join(f'"{i}" {x}\n' for i, x in enumerate(WAITS, 1)), "wait"),
    "pandas Series": (pd.Series(WAITS).to_csv(), "0"),
    "hash in a cell": ("id,wait\n" + "".join(f"#{i},{x}\n" for i, x in enumerate(WAITS)), "wait"),
    "hash in a name": ("id,wait\n" + "".join(f"#a{i},{x}\n" for i, x in enumerate(WAITS)), "wait"),
    "at in a name": ("id,wait\n" + "".join(f"@bob,{x}\n" for x in WAITS), "wait"),
    "hash as a name": ("#,wait\n" + ROWS, "wait"),
    "line break in a cell": ("note,wait\n" + "".join(f'"a\nb",{x}\n' for x in WAITS), "wait"),
    "wrapped rows": (wrapped(CLEAN), "wait"),
    "wrapped rows with quotes inside": (wrapped(CLEAN.replace("wait", '"wait, min"')), "wait, min"),
    "wrapped rows, padded": (wrapped(CLEAN).replace("\n", ";;\n"), "wait"),
    "wrapped rows of semicolons": (wrapped(GERMAN), "wait"),
    "wrapped header": (wrapped('"time","wait"\n') + ROWS, "wait"),
    "quoted column of decimal commas": (wrapped("wait\n" + ALONE.replace(".", ",")), "wait"),
    "dates": ("at,wait\n" + "".join(f"2024-03-01 10:00:00,{x}\n" for x in WAITS), None),
}


@pytest.mark.parametrize(("content", "column"), SAME.values(), ids=SAME)
def test_same_numbers_as_the_clean_file(read, content, column):
    assert read(content, column).values == WAITS


REFUSED = {
    "several columns": (CLEAN, None, r"--column:\s+1  time\s+2  wait"),
    "OMNeT++ unchosen": ("wait:vector\n" + ROWS, None, r"--column:[\s\S]*2  wait:vector"),
    "several unnamed columns": (ROWS, None, r"2  .*1.25  0.5  1234.5"),
    "only the clock is left": ("time,wait\n1,\n2,\n3,\n", None, "clock"),
    "unknown column": (CLEAN, "delay", r"'delay'[\s\S]*wait"),
    "twice the name": ("x,x\n" + ROWS, "x", "several.*'x'"),
    "empty cell": (CLEAN.replace("1234.5", ""), "wait", "line 4 .* empty"),
    "pandas' empty cell": ('wait\n1.5\n""\n2.5\n', None, "line 3 .* empty"),
    "stars": (CLEAN.replace("1234.5", "****"), "wait", r"line 4 .*'\*\*\*\*'"),
    "stars first": ("****\n" + ALONE, None, "line 1 "),
    "stars under the header": ("wait\n****\n" + ALONE, None, "line 2 "),
    "word in the first row": (CLEAN.replace("1.25", "about 1"), "wait", "line 2 "),
    "word in the first of one column": ("wait\nabout 1.5\n" + ALONE, None, "line 2 "),
    "short first row": ("time,wait\n0.1\n" + ROWS, "wait", "line 2 .*1 cell"),
    "Excel error": (ALONE + "#DIV/0!\n1.5\n", None, "line 7 "),
    "NaN": (CLEAN.replace("3.0", "NaN"), "wait", "line 5 "),
    "overflow": (CLEAN.replace("3.0", "1e999"), "wait", "line 5 "),
    "after blanks": (CLEAN + "\n# note\n\n9,x\n", "wait", "line 11 "),
    "after a broken cell": ('a,b\n"x\ny",1\nz,2\nz,3\nz,?\n', "b", "line 6 "),
    "cut-off row": (CLEAN + "6.5", "wait", "line 8 .*1 cell.*cut off"),
    "short row": (CLEAN + "6.5\n" + ROWS, "wait", "line 8 .*1 cell(?!.*cut off)"),
    "NA first": (CLEAN.replace("0.5,1.25", "NA,NA"), "wait", "line 2 "),
    "brackets first": ("wait\n(1.5)\n" + ALONE, "wait", "line 2 "),
    "a wider header": ("a,b,c\n" + ROWS, "2", r"3 cells.* 2\. .*--delimiter"),
    "cut-off number": ("1.250\n3.125\n" * 20 + "2.1", None, "line 41 .*cut off"),
    "extra cell": (CLEAN.replace("1234", "1,234"), "wait", "line 4 .*3 cells"),
    "wrapped bad cell": (wrapped(CLEAN.replace("3.0", "x")), "wait", "line 5 "),
    "open quote at the end": (CLEAN + '6.5,"2.5\n', "wait", "line 8 .*quote"),
    "another header": (CLEAN + "a,b\nc,d\n" + ROWS, "wait", "line 8 "),
    "open quote": ('wait,note\n1.5,a\n2.5,"b\n3.5,c\n4.5,d\n', "wait", "line 3 .*quote"),
    "mixed marks": (GERMAN.replace("7,75", "7.75"), "wait", "line 7 "),
    "commas for both": (CLEAN.replace(".", ","), "2", "line 1 .*2 cells .* 4"),
    "one column or two": ("1,5\n2,25\n3,75\n", None, r"--decimal \W*,.* --delimiter \W*,"),
    "one column or two, named": ("wait\n1,5\n2,25\n3,75\n", "wait", "ambiguous"),
    "thousands or decimals": ("a;b\nx;1,234\ny;5,678\n", "b", "line 2 .*ambiguous.*--decimal"),
    "thousands points or decimals": ("a;b\nx;987\ny;1.234\n", "b", "line 3 .*ambiguous"),
    "log": (
        "".join(f"INFO customer {i} waited {i}.5 minutes\n" for i in range(9)),
        None,
        "free text.*parquet",
    ),
    "prose": ("It started.\nThen it ran for a while.\nIt ended.\n", None, "no rows.*parquet"),
    "JSON": ("[1.5,\n2.5,\n3.5]", None, "JSON.*parquet"),
    "raw doubles": (np.arange(100.0).tobytes(), None, "not .* text.*parquet"),
    "damaged UTF-8": ("Zoé,1.5\n".encode() * 9 + b"\x81,2.5\n", None, "utf-8.*--encoding"),
    "UTF-16 with no mark": (CLEAN.encode("utf-16-le"), "wait", "--encoding.*utf-16-le"),
    "another code page": ("t;время\n1;2.5\n".encode("cp1251"), "время", "cp1252.*--encoding"),
    "OMNeT++ records": (
        'run,type,module,name,vectime,vecvalue\nr,vector,a,wait,"1 2 3","4 5 6"\n',
        None,
        "OMNeT.*CSV-S",
    ),
    "one row": (",".join(["1.5"] * 50), None, "one row"),
    "empty": ("", None, "empty"),
    "header only": ("time,wait\n", "wait", "no rows"),
    "damaged Parquet": (b"PAR1\x15" + bytes(50), None, "damaged"),
    "damaged workbook": (b"PK\x03\x04" + bytes(50), None, "damaged"),
}


@pytest.mark.parametrize(("content", "column", "message"), REFUSED.values(), ids=REFUSED)
def test_refusal_names_the_cause(read, content, column, message):
    with pytest.raises(UsageError, match=message):
        read(content, column)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("1,5\n2,25\n", {"decimal": ","}, [1.5, 2.25]),
        ("1,5\n2,25\n", {"delimiter": ",", "column": "2"}, [5, 25]),
        ("a,b\n1,5\n2,25\n", {"column": "b"}, [5, 25]),
        (wrapped("a,b\n1,5\n2,25\n"), {"column": "b"}, [5, 25]),
        ("1,5\n2,05\n", {}, [1.5, 2.05]),
        ("1,5\n2\n4\n2,25\n", {}, [1.5, 2, 4, 2.25]),
        ("a;b\nx;5,678\ny;1,234\n", {"decimal": "."}, [5678, 1234]),
        ("a;b\nx;5,678\ny;1,234\n", {"decimal": ","}, [5.678, 1.234]),
        ("a;b\n0,5;1.234\n1,5;987\n", {"column": "b"}, [1234, 987]),
        ("a;b\nx;5.678\ny;1.234\n", {}, [5.678, 1.234]),
        ("late\nTrue\nFalse\nTrue\n", {}, [1, 0, 1]),
        ("t;время\n1;2.5\n".encode("cp1251"), {"encoding": "cp1251", "column": "время"}, [2.5]),
        ("t;время\n1;2.5\n".encode("cp1251"), {"column": "2"}, [2.5]),
        (CLEAN.encode("utf-16-le"), {"encoding": "utf-16-le", "column": "wait"}, WAITS),
    ],
)
def test_evidence_or_a_flag_settles_an_ambiguity(read, content, options, expected):
    assert read(content, **options).values == expected


@pytest.mark.parametrize(
    ("content", "column", "code", "term"),
    [
        ("wait\n1.5\n\n2.5\n", None, "blank_lines", "line 3"),
        ("1.2534\n2.53\n3.12567\n4.1", None, "no_line_end", "line 4"),
        (pd.Series(WAITS).to_csv(index=False), None, "header_as_data", "line 1"),
        ("0.25,oops\n" + ROWS, "2", "numeric_header", "line 2"),
        ("wait\n\n" + ALONE, None, "blank_above", "line 3"),
        ("wait\nabout 3\n1\n5\n2\n", None, "numeric_header", "'about 3'"),
        ("0,1,2\n1,5,2\n", "3", "default_header", "line 2"),
        (f"# run 1\n{ALONE}# run 2\n{ALONE}", None, "comment_lines", "line 8"),
    ],
)
def test_doubtful_lines_are_named(read, content, column, code, term):
    found = read(content, column)
    assert found.codes == [code]
    assert term in found.warnings[0]


@pytest.mark.parametrize(
    "header", ["t,wait", "99.9%", "p99.9", "50%,99.9%", "t,rate,0.5 s", "load=0.5,x"]
)
def test_a_name_with_a_number_in_it_draws_no_warning(read, header):
    rows = "".join(",".join([str(x)] * len(header.split(","))) + "\n" for x in WAITS)
    assert read(f"{header}\n{rows}", "1").warnings == []


def test_the_headings_of_blocks_are_named_with_a_remedy_that_works(read):
    blocks = "".join(f"{{0}}{100 * i} 2\n1 0.5 {x}\n2 1.5 {x}\n" for i, x in enumerate(WAITS))
    with pytest.raises(UsageError, match=r"6 lines.*blocks.*'# '") as refusal:
        read(blocks.format(""), "3")
    assert "cut off" not in str(refusal.value)
    assert read(blocks.format("# "), "3").values[::2] == WAITS


def test_line_numbers_and_late_accents_across_blocks(read, monkeypatch):
    monkeypatch.setattr(files, "CHUNK_BYTES", 100)
    content = "who,wait\n" + "Ann,1.5\n\n" * 100 + "Zoé,2.5\n"
    late = read(content.encode("cp1252"), "wait")
    assert late.values == [1.5] * 100 + [2.5]
    assert re.search(r"100 blank.*line 3\b", late.notes[-1])
    with pytest.raises(UsageError, match="line 203 "):
        read(content + "Bob,?\n", "wait")


@settings(max_examples=40)
@given(
    numbers=st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=8),
    style=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,"]),
    header=st.booleans(),
)
def test_any_floats_come_back_exactly(tmp_path_factory, numbers, style, header):
    delimiter, decimal = style
    rows = [f"{i}.5{delimiter}{x!r}".replace(".", decimal) for i, x in enumerate(numbers)]
    path = tmp_path_factory.getbasetemp() / "floats.txt"
    path.write_text("\n".join([f"t{delimiter}x"] * header + rows) + "\n")
    assert read_path(path, "2").values == numbers


def outcome(path, column, **options):
    try:
        return read_path(path, column, **options)
    except UsageError as error:
        return str(error).partition(". ")[0]  # the advice depends on the block's other lines


CELLS = [
    "# a",
    "1e",
    "-",
    "7\t",
    "+.5",
    "0x10",
    "1_0",
    "inf",
    str(2**64),
    "1.5",
    "2",
    "-3e2",
    "1.234",
    "",
    " 4 ",
    "2,5",
    "nan",
    "x",
    "#N/A",
    '"7"',
    "\u00a05",
    "é",
]


@settings(max_examples=50)
@given(
    rows=st.lists(st.lists(st.sampled_from(CELLS), max_size=3), max_size=5),
    delimiter=st.sampled_from(",; \t"),
    ending=st.sampled_from(["\n", "\r\n"]),
    chunk=st.integers(5, 60),
)
def test_shortcuts_and_block_size_change_nothing(tmp_path_factory, rows, delimiter, ending, chunk):
    lines = [["t", "x"], *[[str(i), "7"] for i in range(12)], *rows, ["9", "8"], []]
    path = tmp_path_factory.getbasetemp() / "mixed.txt"
    path.write_bytes(ending.join(map(delimiter.join, lines)).encode())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(files, "CHUNK_BYTES", chunk)
        quick = outcome(path, "x")
    assert quick == outcome(path, "x", as_text=True)


def test_clean_numbers_are_not_kept_as_text(tmp_path):
    path = tmp_path / "x.csv"
    path.write_text(CLEAN + "n/a,1.0\n")
    with open_table(str(path), Options()) as opened:
        cells = opened.read([0, 1], [0, 1]).cells
    assert cells[0].to_pylist()[-2:] == ["5.5", "n/a"]
    assert cells[1].to_pylist() == [*WAITS, 1.0]


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(GERMAN.encode("utf-16"))))
    assert read_path("-", "wait").values == WAITS


def test_npy(tmp_path):
    path = tmp_path / "x.npy"
    for array, column in [
        (np.array(WAITS, dtype=">f4"), None),
        (np.array([WAITS]), None),
        (np.column_stack([np.arange(6), WAITS]), "2"),
        (np.rec.fromarrays([np.arange(6), WAITS], names="t,wait"), "wait"),
    ]:
        np.save(path, array)
        assert read_path(path, column).values == WAITS
    for array, message in [
        (np.array([1.0, np.nan]), "position 1 "),
        (np.column_stack([np.arange(6), WAITS]), "1.25  0.5  1234.5"),
        (np.array([1j, 2j]), "not real"),
        (np.zeros((2, 2, 2)), "shape"),
        (np.array([1.0, None]), "pickled"),
    ]:
        np.save(path, array)
        with pytest.raises(UsageError, match=message):
            read_path(path)


def test_parquet(tmp_path):
    path = tmp_path / "x.parquet"
    frame = pd.DataFrame({"kind": pd.Categorical(list("ababab")), "wait": WAITS, "gap": np.nan})
    frame.to_parquet(path)
    assert read_path(path).values == WAITS
    with open_table(str(path), Options()) as opened:
        assert opened.read([0], ()).cells[0].to_pylist() == list("ababab")
    with pytest.raises(UsageError, match=r"row 1 .* empty"):
        read_path(path, "gap")


def test_parquet_page_checksums(tmp_path):
    path, values = tmp_path / "x.parquet", np.arange(5000.0)
    options = {"compression": None, "use_dictionary": False, "write_page_checksum": True}
    pd.DataFrame({"x": values}).to_parquet(path, **options)
    path.write_bytes(path.read_bytes().replace(values[4000].tobytes(), values[9].tobytes()))
    with pytest.raises(UsageError, match=r"damaged.*checksum"):
        read_path(path)


@pytest.mark.parametrize("length", [10**4, 10**6])
def test_a_long_text_that_is_often_repeated_is_not_unpacked(tmp_path, monkeypatch, length):
    notes = pa.DictionaryArray.from_arrays(np.zeros(6000, np.int32), ["x" * length])
    waits = np.random.default_rng(1).random(6000)
    table_ = pa.table({"note": notes, "wait": waits})
    parquet.write_table(table_, path := tmp_path / "x.parquet", store_schema=False)
    monkeypatch.setitem(table.LIMITS, "bytes", 10**7)
    assert analyze(path, column="wait")[0].sample_size == 6000
    with pytest.raises(UsageError, match="limit"):
        analyze(path, column="wait", by="note")


def test_new_keys_on_every_line_cost_no_more_than_their_cells(tmp_path, monkeypatch):
    lines = "".join(f'{{"wait": {i}, "a{i}": 1, "b{i}": 2}}\n' for i in range(200))
    (path := tmp_path / "x.jsonl").write_text(lines)
    with open_table(str(path), Options()) as opened:
        assert sum(len(column.first_cells) for column in opened.columns) == 600
    monkeypatch.setitem(table.LIMITS, "columns", 400)
    for content in (lines, ("1," * 400 + "1\n") * 2):
        path.write_text(content)
        with pytest.raises(UsageError, match="400 columns"):
            read_path(path)


def test_workbook(tmp_path, monkeypatch):
    openpyxl = pytest.importorskip("openpyxl")
    path, book = tmp_path / "x.xlsx", openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Data")
    for row in [["Results"], [], ["time", "Wait [min]"], *enumerate(WAITS)]:
        sheet.append(row)
    book.save(path)
    assert read_path(path, "wait [min]").values == WAITS
    book.copy_worksheet(sheet)["B6"] = "#DIV/0!"
    book.save(path)
    with pytest.raises(UsageError, match=r"--sheet:[\s\S]*2  Data\s+3  Data Copy"):
        read_path(path, "2")
    with pytest.raises(UsageError, match=r"row 6 .*DIV"):
        read_path(path, "2", sheet="data copy")
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(UsageError, match=r"\[excel\]"):
        read_path(path)


@pytest.mark.parametrize("hours", [[38, 40, 42], [1, 23, 24, 40, 1500]])
def test_a_workbooks_durations_may_exceed_a_day(tmp_path, hours):
    # Before 3.1.3, openpyxl reads them as dates in 1900.
    book = pytest.importorskip("openpyxl").Workbook()
    for cell in ["wait", *(dt.timedelta(hours=h) for h in hours)]:
        book.active.append([cell])
    book.save(path := tmp_path / "x.xlsx")
    (result,) = analyze(path, column="wait", procedure="replications_t")
    assert result.estimate == pytest.approx(3600 * np.mean(hours))


def test_size_limits(tmp_path, monkeypatch, read):
    pd.DataFrame({"x": np.zeros(101)}).to_parquet(tmp_path / "x.parquet")
    np.save(tmp_path / "x.npy", np.zeros(101))
    with zipfile.ZipFile(tmp_path / "x.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * 10_001)
    monkeypatch.setitem(table.LIMITS, "rows", 100)
    monkeypatch.setitem(table.LIMITS, "bytes", 10_000)
    monkeypatch.setitem(table.LIMITS, "bytes in a workbook", 10_000)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(bytes(10_001))))
    for path in (tmp_path / "x.parquet", tmp_path / "x.npy", tmp_path / "x.xlsx", "-"):
        with pytest.raises(UsageError, match="limit"):
            read_path(path)
    for content in ("1\n" * 101, "x" * 10_001):
        with pytest.raises(UsageError, match="limit"):
            read(content)
    assert len(read("x\n" + "1\n" * 100).values) == 100
