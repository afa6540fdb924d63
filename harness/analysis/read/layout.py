"""Works out a text file's delimiter, header and decimal mark from its first lines."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import compress

from harness.analysis.findings import Option
from harness.analysis.options import DELIMITER_NAMES, NO_DELIMITER, Options
from harness.analysis.read.header import Body, TextRow, find_body, usual_width
from harness.analysis.read.table import SAMPLE_ROWS, SUPPORTED, check_size, unsupported
from harness.analysis.read.times import is_time
from harness.errors import UsageError
from harness.text.dialect import fitting_delimiters, is_number, marks_that_fit, proven_mark, split

# A first cell such as #N/A, ####, #12 or @ann is data, not a comment. Grace ends a set with &.
COMMENT = r"^\s*(?:[#@](?: |$)|#+ +[^\s,;]|(?:#+[A-Z]?[a-z]|@[A-Za-z])[^,;|\t]*$|#[-=!]|```|&\s*$)"
WRAPPED_ROW = r'^"((?:[^"]|"")+)"[ ,;\t]*$'

_REPEATED_LINES = 10
_ABOVE_DATA_COMMENT = re.compile(r"\s*(?:[#@%]|//|```)")
_WORDS_OR_DASHES = re.compile(r"[^\W\d]|^\W*-\W*$")
_STRUCTURED = re.compile(r"\s*(?:\{|\[\s*[-\d\[{\"]|<[?!a-zA-Z][^\n]*>\s*<)")
_GRACE_LABEL = re.compile(r'@\s*(?:s(\d+)\s+legend|([xy])axis\s+label)\s+"(.*)"')
_OMNET_RECORDS = re.compile(r"run,type,module,name,.*vecvalue")


class Layout:
    """`start` counts the lines above the data, and `rows` the rows that it was judged from.

    `decimal` is the mark that the numeric columns agree on; it settles a column of 1,234s.
    `header` is the line with the names, and `above` are the other lines of text above the data.
    """

    def __init__(self, text: str, options: Options) -> None:
        if _STRUCTURED.match(text):
            raise unsupported("XML, or JSON that does not have one object on each line")
        lines = _first_lines(text)
        if _OMNET_RECORDS.match(text):
            raise unsupported(
                "a collection of OMNeT++ results; give the run's .vec file, or export one vector "
                "as CSV for spreadsheets (CSV-S)"
            )
        numbers, content = _records(lines)
        excel_line = re.match(r'"?sep=([\t -~])"?\n', text)
        declared = options.delimiter or (excel_line[1] if excel_line else None)
        delimiter = declared or _detect_delimiter(content, options.decimal)
        rows = [split(line, delimiter) for line in content]
        check_size(max(map(len, rows), default=0), "columns")
        body = find_body(rows)
        if body is None:
            found = next((line.strip() for line in reversed(content) if line.strip()), "")
            example = f" (it has lines such as {found[:60]!r})" if found else ""
            raise _no_table(f"the file has no rows of numbers{example}")
        start = numbers[body.start]
        headers = _headers(lines[:start], body, delimiter, options.column)
        if not declared and not headers:
            _require_table(body, delimiter, numbers)
        data = rows[body.start :]
        if len(data) == 1 and body.width > 20:
            raise UsageError(f"the {body.width:,} values are all in one row; put one value a line")
        above = [x for x in content[: body.start] if _WORDS_OR_DASHES.search(x)]
        above = [line for line in above if len(line) < 100_000]
        name = max(headers[0], key=len) if headers else ""
        self.header = next((x for x in [*above[::-1], *lines[:start]] if name and name in x), "")
        self.above = [line for line in above[-_REPEATED_LINES:] if line != self.header]
        self.delimiter, self.start = delimiter, start
        self.rows = sum(len(row) == body.width for row in data)
        self.columns = body.columns(headers)
        self.decimal = proven_mark(x for row in data[:200] for x in compress(row, body.numeric))
        self.findings = body.doubts(headers, f"line {start + 1}", options.column)


def _first_lines(text: str) -> list[str]:
    """Enough lines to judge by, however many comments come first."""
    lines, wanted, rest = [], SAMPLE_ROWS, re.finditer(r".*\n|.+", text)
    while wanted and (line := next(rest, None)):
        lines.append(line[0].removesuffix("\n"))
        if lines[-1].strip() and not _ABOVE_DATA_COMMENT.match(lines[-1]):
            wanted = max(0, wanted - 1 - len(lines[-1]) // 500)
    return lines


def has_wrapped_rows(text: str) -> bool:
    """Whether whole rows stand in quotes, as a spreadsheet saves those it took for one cell."""
    lines = [line for line in _first_lines(text) if line.strip()] if '"' in text else []
    inner = [match[1] if (match := re.match(WRAPPED_ROW, line)) else "" for line in lines]
    data = list(filter(None, inner[len(inner) // 2 :]))
    # Under the header "wait", "1,5" is one number; under "run,wait" it is two.
    if data and all(map(is_number, data)):
        return any(re.search(r"[^\W\d],[^\W\d]", row) for row in inner[:50])
    return any(re.search(r"[,;|\t ]", row) for row in data) or any(
        re.search(r'""[,;|\t]""', row) for row in inner
    )


def _records(lines: Sequence[str]) -> tuple[list[int], list[str]]:
    """The rows and the lines they start on: no comments, and quoted line breaks joined up."""
    numbers: list[int] = []
    records: list[str] = []
    end = 0
    for i, line in enumerate(lines):
        if i < end or re.match(COMMENT, line):
            continue
        end = i + 1
        if line.count('"') % 2 and re.search(r'(^|[,;|\t])"[^"]*$', line):
            end = next((j + 1 for j in range(end, len(lines)) if lines[j].count('"') % 2), end)
        numbers.append(i)
        records.append(" ".join(lines[i:end]))
    return numbers, records


def _detect_delimiter(lines: Sequence[str], decimal: str | None) -> str:
    with_digits = [line for line in lines if re.search(r"\d|true|false", line, re.IGNORECASE)]
    sample = with_digits[len(with_digits) // 2 :][-200:]
    fitting = fitting_delimiters(sample, lambda cell: is_number(cell) or is_time(cell))
    # A date and its time of day are one cell, though a space lies between them.
    spaced = " " in fitting_delimiters(sample, is_number)
    for delimiter in ";|\t":
        if delimiter in fitting and not (delimiter == "\t" and _tabs_only_align(sample)):
            return delimiter
    if "," in fitting:
        whole = all(is_number(line.strip()) for line in sample[:-1] or sample)
        if whole or _one_number_per_line(sample):
            return _comma_or_one_column(lines, decimal)
        if not (spaced and _commas_are_inside_numbers(sample, lines)):
            return ","
    if spaced and not _one_number_per_line(sample, r"[\u00a0\u202f]"):
        return " "
    return "," if not sample and any("," in line for line in lines) else NO_DELIMITER


def _tabs_only_align(sample: Sequence[str]) -> bool:
    """Whether the tabs are only padding, between cells that commas or spaces separate."""
    others = [line for line in sample if ",\t" not in line]
    if all(re.search(r"\d +[-\d]", x) and all(map(is_number, x.split())) for x in others):
        return True
    tabs = Counter(line.count("\t") for line in sample)
    ragged = len(sample) - max(tabs.values(), default=0) > max(1, len(sample) / 10)
    return ragged and len({len(line.split()) for line in sample}) == 1


def _one_number_per_line(sample: Sequence[str], containing: str = "") -> bool:
    """Whether nearly every line, unsplit, is one number."""
    whole = [line for line in sample if is_number(line.strip()) and re.search(containing, line)]
    return len(whole) >= 0.95 * len(sample)


def _commas_are_inside_numbers(sample: Sequence[str], lines: Sequence[str]) -> bool:
    """Whether "1,5 2,25" is two cells, as it is unless a header has three."""
    words = [word for line in sample for word in line.split() if "," in word]
    width = usual_width([split(line, ",") for line in sample])
    top = next(line for line in lines if line.strip())
    has_comma_header = top.count(",") + 1 == width and not re.search(r"\d,\d", top)
    return sum(map(is_number, words)) >= 0.95 * len(words) and not has_comma_header


def _comma_or_one_column(lines: Sequence[str], decimal: str | None) -> str:
    """Each line is like 12,5: one number, or two?"""
    if decimal == ",":
        return NO_DELIMITER
    filled = [(i, line.strip()) for i, line in enumerate(lines) if line.strip()]
    data = [line for _, line in filled if is_number(line)]
    first = next(k for k, (_, line) in enumerate(filled) if is_number(line))
    above = [line for _, line in filled[:first]]
    # A header "Wait, min" may well be one name, since the data has no space after its commas.
    if any(len(split(line, ",")) > 1 and not re.search(r", [^\"]", line) for line in above[-2:]):
        return ","
    without_comma = sum("," not in line for line in data[:-1])
    if without_comma >= max(2, len(data) / 50) or any(re.search(r",0\d", line) for line in data):
        return NO_DELIMITER
    if decimal == "." and any("." not in marks_that_fit(line) for line in data):
        return ","
    example = next(line for line in data if "," in line)
    raise UsageError(
        f"lines such as {example!r} are ambiguous: they may be one number with a decimal comma, "
        f"or two columns. Give {Option('decimal', ',')} for the first or "
        f"{Option('delimiter', ',')} for the second (if the comma separates thousands, "
        f"{Option('delimiter', 'none')} and {Option('decimal', '.')})"
    )


def _headers(
    above: Sequence[str], body: Body, delimiter: str, wanted: Sequence[str]
) -> list[TextRow]:
    """Names from GROMACS's labels, from the lines above the data, or from the last comment."""
    if labels := _grace_labels(above, body.width):
        return [labels]
    last = next((line for line in reversed(above) if line.strip(" \t#-=")), "")
    marker = _ABOVE_DATA_COMMENT.match(last)
    plain = body.headers()
    if marker and last.lstrip().startswith("```"):
        return []
    if plain and not marker:
        return plain
    bare = last[marker.end() :].lstrip("#").strip() if marker else last.strip()
    readings = [split(bare, delimiter)]
    if marker:
        readings += [split(last, delimiter), split(bare, ","), split(bare, " ")]
    if delimiter == " ":
        # "Wait [min]" is one name.
        readings += [re.split(r"\s{2,}|\t", bare), re.split(r"\s+(?![\s(\[])", bare)]
        readings.append(split(last.rstrip(), "\t"))  # a leading tab is a column with no name
    exact = [names for names in readings if len(names) == body.width]
    for names in exact or readings[:1]:
        if bare and (fitted := body.fit_header(names)):
            # A comment below the header replaces it only if it names the columns better.
            rivals = filter(None, (plain, [fitted]))
            return max(rivals, key=lambda x: (count_named(x[0], wanted), len(set(x[0]) - {""})))
    return plain


def count_named(names: TextRow, wanted: Sequence[str]) -> int:
    return len({name.casefold() for name in names} & {name.casefold() for name in wanted})


def _grace_labels(above: Sequence[str], width: int) -> TextRow | None:
    names = [""] * width
    for match in filter(None, map(_GRACE_LABEL.match, above)):
        series, axis, label = match.groups()
        index = int(series) + 1 if series else "xy".index(axis)
        if index < width and (axis != "y" or (width == 2 and not names[1])):
            names[index] = label
    return names if any(names) else None


def _no_table(problem: str) -> UsageError:
    return UsageError(f"{problem}. {SUPPORTED}. If it is a table, give its {Option('delimiter')}")


def _require_table(body: Body, delimiter: str, numbers: Sequence[int]) -> None:
    """Without a header, only regular rows of numbers are trusted to be a table."""
    data = [row for row in body.rows if any(row)]
    regular = sum(
        len(row) == body.width and any(is_number(c) or is_time(c) for c in row) for row in data
    )
    wordy = delimiter == " " and 2 * sum(body.numeric) < body.width + (body.width > 2)
    if wordy or (2 * regular < len(data) and len(data) > 10):
        raise _no_table("this looks like free text, not a table of numbers")
    above = body.rows[body.start - 1] if body.start else []
    if delimiter != " " and sum(map(bool, above)) > 1:
        cause = ", as when decimal commas are also the delimiter" if len(above) < body.width else ""
        raise UsageError(
            f"line {numbers[body.start - 1] + 1} has {len(above)} cells but the rows below it have "
            f"{body.width}{cause}. If that line is only a title, give "
            f"{Option('delimiter', DELIMITER_NAMES[delimiter])}"
        )
