"""Reads a table of published figures: a CSV file, and a YAML file beside it if there is one."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import yaml

from harness.errors import UsageError
from harness.loading.targets import parse_target, target_setting
from harness.loading.validation import check_known
from harness.results.published.comparison import PROPORTIONS, USUAL_MEASURES, is_stored_in_percent
from harness.results.published.records import records
from harness.text import bounded_yaml
from harness.text.encoding import read_text

_PARTS = ("process", "procedure")
_SETTING_PREFIXES = tuple(f"{part}." for part in _PARTS)
_SHARES = ("precision", "confidence")
_NUMBERS = ("precision", "absolute_precision", "confidence", "delta")
FACTS = (*_PARTS, "target", "p", *_NUMBERS, "replications", "citation", "truth", "notes")
"""The columns that are not measures. The YAML file can state any of them for every row."""
_DEFINITIONS = {"process": "processes", "procedure": "procedures"}
_NUMBER = re.compile(r"[+-]?([1-9]\d{0,2}(,\d{3})+(\.\d*)?|\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?")


@dataclass(frozen=True)
class PublishedRow:
    where: str
    subjects: dict[str, str | dict[str, Any] | None]
    """The process and the procedure, each a label, a node of settings, or None if unstated."""
    request: dict[str, Any]
    citation: str
    replications: int
    figures: dict[str, str]
    """Kept as printed, since the last digit says how they were rounded."""


def read_tables(path: Path) -> list[PublishedRow]:
    """`path` is a table's CSV file, its YAML file, or a folder of tables."""
    if path.is_dir():
        files = sorted(path.glob("[!.]*.csv"), key=str)  # in one order on every system
    else:
        files = [path.with_suffix(".csv") if path.suffix in (".yaml", ".yml") else path]
    if not files or not files[0].is_file():
        missing = files[0] if files else path / "*.csv"
        raise UsageError(f"published: there is no file {missing}. Name a CSV file of figures.")
    return [row for file in files for row in _read_table(file)]


def _about(table: Path) -> dict[str, Any]:
    path = next(filter(Path.is_file, map(table.with_suffix, (".yaml", ".yml"))), None)
    try:
        about = (bounded_yaml.safe_load(read_text(path)) if path else None) or {}
    except yaml.YAMLError as error:
        raise UsageError(f"{path} is not valid YAML: {' '.join(str(error).split())}") from error
    if not isinstance(about, dict):
        raise UsageError(f"{path} must hold named settings, such as citation: TEXT")
    check_known(about, (*FACTS, *_DEFINITIONS.values(), "reference"), f"{path} has no setting")
    for plural in _DEFINITIONS.values():
        if not isinstance(about.get(plural, {}), dict):
            raise UsageError(f"{path}: {plural} must map each name to its _target_ and settings")
    return {"citation": table.name} | about


def _read_table(path: Path) -> Iterator[PublishedRow]:
    about, rows = _about(path), list(records(path, _is_column))
    if not rows:
        raise UsageError(f"{path} holds no rows; it needs a header, then a row for each cell")
    for where, record in rows:
        try:
            yield _row(where, record, about)
        except UsageError as error:
            raise UsageError(f"{where}: {error}") from None


def _is_column(name: str) -> bool:
    name = name.removesuffix("_pct")
    return name in (*FACTS, *USUAL_MEASURES) or name.startswith(("extra_", *_SETTING_PREFIXES))


def _row(where: str, record: dict[str, str], about: dict[str, Any]) -> PublishedRow:
    for share in (name for name in _SHARES if f"{name}_pct" in record):
        record[share] = record.pop(f"{share}_pct").removesuffix("%") + "%"
    facts = {key: value for key, value in (about | record).items() if value is not None}
    if "replications" not in facts:
        raise UsageError("add a column `replications`, the paper's count, which sets the margin")
    replications = _number("replications", facts["replications"])
    if replications < 1 or replications != int(replications):
        raise UsageError(f"replications must be a whole number above 0, not {replications}")
    request: dict[str, Any] = {
        key: float(_number(key, facts[key])) or None if key in facts else None for key in _NUMBERS
    }
    request["confidence"] = request["confidence"] or 0.95
    target = str(facts.get("target", facts.get("p", "mean"))).lower()
    request["target"] = target_setting(parse_target(target))
    figures = dict(
        _figure(name, text)
        for name, text in record.items()
        if name not in FACTS and not name.startswith(_SETTING_PREFIXES)
    )
    if not figures:
        raise UsageError("it has no figure; add a column such as coverage_pct or sample_size")
    subjects, citation = {part: _subject(part, facts) for part in _PARTS}, str(facts["citation"])
    return PublishedRow(where, subjects, request, citation, int(replications), figures)


def _subject(part: str, facts: dict[str, Any]) -> str | dict[str, Any] | None:
    """Its name; or its definition, with the settings of columns such as `procedure.n`."""
    subject = facts.get(part)
    if isinstance(subject, str):
        defined = facts.get(_DEFINITIONS[part], {})
        subject = defined.get(in_own_case(subject, defined), subject)
    settings = {
        name.partition(".")[2]: _setting(text)
        for name, text in facts.items()
        if name.startswith(f"{part}.")
    }
    if isinstance(subject, dict) and "_target_" in subject:
        return subject | settings
    if isinstance(subject, dict) or settings:
        raise UsageError(
            f"its {part} has settings, so it needs a _target_ in a YAML file of the same name, "
            f"as in `{part}: {{_target_: MODULE.CLASS}}`"
        )
    return None if subject is None else str(subject)


def in_own_case(name: str, known: Collection[str]) -> str:
    """The known name that differs from this one in its capitals at most, or else this one."""
    alike = {each for each in known if str(each).casefold() == name.casefold()}
    return alike.pop() if len(alike) == 1 else name


def _setting(text: str) -> object:
    if _NUMBER.fullmatch(text):
        number = _number("a setting", text)
        return int(number) if number == int(number) else float(number)
    return {"true": True, "false": False}.get(text.lower(), text)


def _number(name: str, value: object) -> Decimal:
    text = str(value).replace("\N{MINUS SIGN}", "-")
    if name in _SHARES and text.endswith("%"):
        return _number(name, text[:-1].strip()).scaleb(-2)
    text = re.sub(r"(?<=\d)[\s'\N{RIGHT SINGLE QUOTATION MARK}](?=\d{3}\b)", "", text)
    if not _NUMBER.fullmatch(text):
        raise UsageError(
            f"{name or 'a column with no heading'} is {value!r}, not a number. Write decimals with "
            "a point, percentages in a column whose name ends in _pct, and text under `notes`."
        )
    return Decimal(text.replace(",", ""))


def _figure(name: str, text: str) -> tuple[str, str]:
    """The measure, and its figure in the unit that tables show."""
    measure = name.removesuffix("_pct")
    in_percent = measure != name or (text.endswith("%") and is_stored_in_percent(measure))
    value = _number(name, text.removesuffix("%").strip() if in_percent else text)
    value = value.scaleb(-2 * in_percent)
    if measure in PROPORTIONS and not 0 <= value <= 1:
        raise UsageError(
            f"{name} is {text}. Give a fraction under `{measure}`, or a percentage under "
            f"`{measure}_pct`."
        )
    return measure, str(value.scaleb(2 * is_stored_in_percent(measure)))
