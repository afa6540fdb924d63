"""Splits a line into cells, and tells which delimiter and decimal mark a table uses."""

import csv
import re
from collections.abc import Callable, Iterable, Sequence

# The likeliest first, since a comma or a space may also be part of a number.
DELIMITERS = ";|\t, "
DIGIT_SPACERS = " \u00a0\u202f\u2009'\u2019"
MINUS = "\u2212"
BOOLEANS = ("false", "true")


def _pattern(decimal: str, group: str) -> str:
    whole = f"[0-9]+|[1-9][0-9]{{0,2}}(?:[{group}{DIGIT_SPACERS}][0-9]{{3}})+"
    digits = f"(?:{whole})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+"
    return f"^[-+{MINUS}]?(?:{digits})(?:[eEdD][-+]?[0-9]+)?$"


NUMBERS = {".": re.compile(_pattern(".", ",")), ",": re.compile(_pattern(",", "."))}
ANY_NUMBER = re.compile("|".join(number.pattern for number in NUMBERS.values()))


def is_number(cell: str) -> bool:
    return bool(ANY_NUMBER.match(cell)) or cell.lower() in BOOLEANS


def marks_that_fit(cell: str) -> set[str]:
    """The decimal marks with which a cell is a number."""
    return {mark for mark, number in NUMBERS.items() if number.match(cell)}


def proven_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark, if some of the cells fit only that one and none fit only the other."""
    proven = set().union(*(marks for marks in map(marks_that_fit, cells) if len(marks) == 1))
    return proven.pop() if len(proven) == 1 else None


def split(line: str, delimiter: str) -> list[str]:
    line = " ".join(re.split(r"[ \t]+", line.strip())) if delimiter == " " else line
    # OMNeT++ puts a vector's name, which may hold commas, in single quotes.
    quote = "'" if line.startswith("'") and f"'{delimiter}" in line else '"'
    if quote not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    try:
        (cells,) = csv.reader([line], delimiter=delimiter, quotechar=quote, skipinitialspace=True)
    except csv.Error:
        return [line]
    return [cell.strip() for cell in cells]


def fitting_delimiters(lines: Sequence[str], is_known: Callable[[str], object]) -> list[str]:
    """Those that split most of the lines into several cells, of which one `is_known`."""

    def fits(delimiter: str) -> bool:
        rows = (split(line, delimiter) for line in lines)
        return 2 * sum(len(row) > 1 and any(map(is_known, row)) for row in rows) > len(lines)

    return list(filter(fits, DELIMITERS))
