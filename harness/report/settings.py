"""The `tables` setting: display names, and the tables' captions, labels, columns and layout."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, fields

from harness.errors import UsageError, suggestion
from harness.report.files import TABLES
from harness.results.manifest import Manifest, StoredCell
from harness.results.summary import empty_summary
from harness.studies import STUDIES
from harness.studies.study import label_of

_STYLES = ("report", "paper")
_LABEL = re.compile(r"[A-Za-z0-9:._/-]+")
# Only the rows can tell which of these a study has.
_FROM_ROWS = re.compile(r"extra_.+|system_\d+")


@dataclass(frozen=True)
class TableSettings:
    names: dict[str, str] = field(default_factory=dict)
    """What to print for a process, procedure or measure."""
    caption: dict[str, str] = field(default_factory=dict)
    label: dict[str, str] = field(default_factory=dict)
    """Like `caption`, by the table's name."""
    columns: tuple[str, ...] = ()
    style: str = "report"
    """`paper` lays the summary's LaTeX out as a journal prints it."""
    across: str = ""
    """`procedure`, `process` or a swept setting, whose values the summary puts side by side."""

    def display(self, cell: StoredCell, group: str, without: Collection[str] = ()) -> str:
        """The cell's process or procedure, with its swept settings other than `without`."""
        name, swept = getattr(cell, group), cell.swept[group]
        kept = {key: value for key, value in swept.items() if key not in without}
        label = cell.columns[group] if len(kept) == len(swept) else label_of(name, kept)
        return self.names.get(label, self.names.get(name, name) + label.removeprefix(name))


def table_settings(config: Mapping[str, object]) -> TableSettings:
    given = _given(config)
    known = [setting.name for setting in fields(TableSettings)]
    for key in given:
        if key not in known:
            raise UsageError(f"tables has no setting '{key}'. {suggestion(key, known)}")
    settings = TableSettings(
        _texts("names", given.get("names") or {}),
        _by_table("caption", given.get("caption")),
        _by_table("label", given.get("label")),
        _columns(given.get("columns") or ()),
        str(given.get("style") or "report"),
        str(given.get("across") or ""),
    )
    if settings.style not in _STYLES:
        raise UsageError(f"tables.style is {' or '.join(_STYLES)}, not {settings.style!r}")
    for label in settings.label.values():
        if not _LABEL.fullmatch(label):
            raise UsageError(
                f"tables.label takes letters, digits and : . _ / - as in tab:mine, not {label!r}"
            )
    return settings


def restyled(config: Mapping[str, object], changes: Mapping[str, object]) -> dict[str, object]:
    """The config with other table settings. Names add to the stored ones, and None removes."""
    stored = _given(config)
    tables = {**stored, **changes}
    old, new = stored.get("names"), changes.get("names")
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        tables["names"] = {**old, **new}
    return {**config, "tables": tables}


def check_tables(manifest: Manifest, config: Mapping[str, object]) -> None:
    """Refuse settings that are malformed or name nothing in this study. It needs no rows."""
    settings = table_settings(config)
    swept = [key for cell in manifest.cells for own in cell.swept.values() for key in own]
    choices = dict.fromkeys(["procedure", "process", *swept])
    if settings.across and settings.across not in choices:
        raise UsageError(
            f"tables.across takes procedure, process or a swept setting, not '{settings.across}'. "
            f"This study has {', '.join(choices)}."
        )
    if not (settings.names or settings.columns):
        return
    measures = _measures(manifest)
    _check_known("columns", settings.columns, measures)
    parts = []
    for group in ("process", "procedure"):
        parts += [getattr(cell, group) for cell in manifest.cells]
        shown = {cell.columns[group]: settings.display(cell, group) for cell in manifest.cells}
        parts += shown
        name, count = Counter(shown.values()).most_common(1)[0]
        if count > 1:
            raise UsageError(f"tables.names gives '{name}' to more than one {group}; change one")
    _check_known("names", settings.names, [*parts, *measures, *swept])


def _given(config: Mapping[str, object]) -> Mapping[str, object]:
    given = config.get("tables") or {}
    if not isinstance(given, Mapping):
        raise UsageError(f"tables holds settings, as in tables.caption=TEXT, not {given!r}")
    return given


def _texts(key: str, given: object) -> dict[str, str]:
    if not isinstance(given, Mapping):
        raise UsageError(f"tables.{key} maps each name to its text; {given!r} is no mapping")
    for name, text in given.items():
        if not isinstance(text, str | int | float | None) or not str(text).strip():
            raise UsageError(f"tables.{key} needs text for {name}, in quotes, not {text!r}")
    return {str(name): str(text) for name, text in given.items() if text is not None}


def _by_table(key: str, given: object) -> dict[str, str]:
    """Plain text is for the summary."""
    texts = _texts(key, given if isinstance(given, Mapping) else {"summary": given})
    for name in texts:
        if name not in TABLES:
            raise UsageError(
                f"tables.{key}: no table is named '{name}'. {suggestion(name, TABLES)}"
            )
    return texts


def _columns(given: object) -> tuple[str, ...]:
    listed = [given] if isinstance(given, str) else given
    if not isinstance(listed, list | tuple) or not all(isinstance(x, str) for x in listed):
        raise UsageError(f"tables.columns is a list such as [coverage,sample_size], not {given!r}")
    return tuple(dict.fromkeys(listed))


def _measures(manifest: Manifest) -> list[str]:
    identity = STUDIES[manifest.study].identity
    return [
        name
        for name in empty_summary(manifest).select_dtypes("number").columns
        if name not in identity and not name.endswith("_se")
    ]


def _check_known(key: str, names: Iterable[str], known: list[str]) -> None:
    for name in names:
        if name not in known and not _FROM_ROWS.fullmatch(name):
            raise UsageError(f"tables.{key}: this study has no '{name}'. {suggestion(name, known)}")
