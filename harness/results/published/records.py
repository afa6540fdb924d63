"""Reads a CSV file of published figures, as people type it or a spreadsheet saves it."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from harness.errors import UsageError
from harness.text.dialect import fitting_delimiters, marks_that_fit, proven_mark
from harness.text.encoding import read_text

_BLANK = ("", "-", "--", "\N{EN DASH}", "\N{EM DASH}", "na", "n/a", "#n/a", "nan", "null", "none")
_PERCENT = re.compile(r"\W*(in )?(%|pct|per ?cent(age)?)\W*", re.IGNORECASE)
_MULTIPLE = re.compile(r"thousand|million|billion|^\W*k\W*$", re.IGNORECASE)
_FIGURE = re.compile(r"[-+\N{MINUS SIGN}]?[\d.,\s]*\d([eE][+-]?\d+)?\s?%?")


class _Line(NamedTuple):
    number: int
    fields: list[str]


def records(path: Path, is_column: Callable[[str], bool]) -> Iterator[tuple[str, dict[str, str]]]:
    """Each row's place in the file, and its fields that are not blank, by column name.

    The header is the line with most names that pass `is_column`. Titles above it, a row of units
    under it, repeats of it and footnotes are passed over: none of them can hold a figure.
    """
    header, body = _header_and_body(path, is_column)
    names = [_column_name(field) for field in header]
    measures = [name.removesuffix("_pct") for name in names if name]
    if repeated := [name for name in measures if measures.count(name) > 1]:
        raise UsageError(f"{path} has two columns for {repeated[0]}; keep one")
    if body and not re.search(r"\d", "".join(body[0].fields)):
        names = _with_units(path, names, body.pop(0))
    while body and _is_footnote(body[-1].fields, header):
        body.pop()
    body = _with_decimal_points(body)
    for number, fields in body:
        where = f"{path.as_posix()}, line {number}"
        if len(fields) < len(_trimmed(header)) or any(fields[len(names) :]):
            raise UsageError(
                f"{where} has {len(fields)} fields under {len(names)} headings. Give it a field "
                "for each, with quotes around one that holds a comma, or start it with #."
            )
        pairs = zip(names, fields, strict=False)
        yield where, {name: text for name, text in pairs if text.lower() not in _BLANK}


def _header_and_body(path: Path, is_column: Callable[[str], bool]) -> tuple[list[str], list[_Line]]:
    def known(fields: list[str]) -> int:
        return sum(is_column(_column_name(field.strip('" '))) for field in fields)

    text = re.sub(r"\r\n?", "\n", read_text(path))
    text = re.sub(r'(?m)^("?#|```).*', "", text)
    headings = max(text.strip().split("\n"), key=lambda line: known(re.split("[,;|\t]", line)))
    delimiters = fitting_delimiters([headings], lambda field: known([field]))
    if not (lines := _lines(path, text, delimiters[0] if delimiters else ",")):
        return [], []

    def likeness(line: _Line) -> tuple[int, int]:
        count = known(line.fields)
        return count, len(_trimmed(line.fields)) if count else -line.number

    header = max(lines, key=likeness)
    place = lines.index(header)
    for number, fields in lines[:place]:
        if sum(bool(_FIGURE.fullmatch(field)) for field in fields) > 1:
            raise UsageError(
                f"{path}, line {number} has figures above the headings in line {header.number}. "
                "Give each table a file of its own, or start the line with #."
            )
    return header.fields, [line for line in lines[place:] if line.fields != header.fields]


def _lines(path: Path, text: str, delimiter: str) -> list[_Line]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        lines = [_Line(reader.line_num, [field.strip() for field in row]) for row in reader]
    except csv.Error as error:
        raise UsageError(f"{path} is not a CSV file: {error}") from error
    return [line for line in lines if any(line.fields)]


def _column_name(heading: str) -> str:
    """Names that the user chose, of an extra measure or a setting, keep their case."""
    if heading.startswith(("extra_", "process.", "procedure.")):
        return heading
    heading = re.sub(r"\s*[(\[]?%[)\]]?$", " pct", heading)
    return re.sub(r"[\s-]+", "_", heading.lower())


def _with_units(path: Path, names: list[str], units: _Line) -> list[str]:
    if scaled := next(filter(_MULTIPLE.search, units.fields), None):
        raise UsageError(
            f"{path}, line {units.number} gives figures in {scaled!r}. Delete that unit, and "
            "write 609 thousand as 609e3, which keeps its rounding."
        )
    percent = {
        name for name, unit in zip(names, units.fields, strict=False) if _PERCENT.fullmatch(unit)
    }
    return [name.removesuffix("_pct") + "_pct" if name in percent else name for name in names]


def _is_footnote(fields: list[str], header: list[str]) -> bool:
    is_text = re.search(r"[^\W\d]{2}", fields[0]) and not any(map(_FIGURE.fullmatch, fields))
    return bool(is_text) and len(_trimmed(fields)) == 1 < len(header)


def _with_decimal_points(body: list[_Line]) -> list[_Line]:
    """If the columns of figures show that their decimal mark is a comma, and only that."""
    figures = (
        field.rstrip("% \xa0\u202f")
        for column in zip(*(line.fields for line in body), strict=False)
        if all(_FIGURE.fullmatch(field) or field.lower() in _BLANK for field in column)
        for field in column
    )
    if proven_mark(figures) != ",":
        return body

    def converted(field: str) -> str:
        has_comma_mark = "," in marks_that_fit(field.rstrip("% \xa0\u202f"))
        return field.replace(".", "").replace(",", ".") if has_comma_mark else field

    return [_Line(number, [*map(converted, fields)]) for number, fields in body]


def _trimmed(fields: list[str]) -> list[str]:
    return fields[: max((place + 1 for place, field in enumerate(fields) if field), default=0)]
