"""Small files' contents, and a way to read one column of them."""

from dataclasses import dataclass

from harness.analysis.options import Options
from harness.analysis.present.messages import worded
from harness.analysis.read.files import open_table
from harness.analysis.select.collecting import plan_tables

WAITS = [1.25, 0.5, 1234.5, 3.0, 0.125, 7.75]
ROWS = "".join(f"{i + 0.5},{wait}\n" for i, wait in enumerate(WAITS))
CLEAN = "time,wait\n" + ROWS
ALONE = "".join(f"{wait}\n" for wait in WAITS)
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


@dataclass
class Found:
    values: list[float]
    notes: list[str]
    warnings: list[str]
    codes: list[str]


def wrapped(text):
    return "".join('"' + line.replace('"', '""') + '"\n' for line in text.splitlines())


def read_column(table, name=None, as_text=False):
    ((table, plan),) = plan_tables(table, Options(column=[name] if name else []), False)
    (column,) = plan.measures.values()
    rows = table.read([column.index], [] if as_text else [column.index])
    values = table.notation.numbers(
        rows.cells[column.index], lambda row: f"{rows.place(row)} of {column}"
    )
    findings = (*table.findings, *rows.findings)
    return Found(
        values.tolist(),
        [*table.notes, *rows.notes],
        [*map(worded, findings)],
        [finding.code for finding in findings],
    )


def read_path(path, column=None, as_text=False, columns=(), **options):
    with open_table(str(path), Options(column=columns, **options)) as opened:
        return read_column(opened, column, as_text)
