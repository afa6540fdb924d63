"""The `tables` setting: display names, and the tables' captions, labels, columns and layout."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields

from harness.errors import UsageError
from harness.loading.validation import as_mapping, as_tuple, check_known, checked
from harness.results.folder import TABLES
from harness.results.manifest import Manifest, StoredCell
from harness.results.summary import empty_summary
from harness.studies import STUDIES
from harness.studies.study import label_of
from procedures.settings import Choice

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
    given = as_mapping("tables", config.get("tables"))
    check_known(given, [setting.name for setting in fields(TableSettings)], "tables has no setting")
    columns = given.get("columns")
    settings = TableSettings(
        _texts("names", given.get("names")),
        _by_table("caption", given.get("caption")),
        _by_table("label", given.get("label")),
        tuple(map(str, as_tuple("tables.columns", columns))) if columns else (),
        checked("tables.style", given.get("style") or "report", Choice(("report", "paper"))),
        str(given.get("across") or ""),
    )
    for label in settings.label.values():
        if not _LABEL.fullmatch(label):
            raise UsageError(
                f"tables.label takes letters, digits and : . _ / - as in tab:mine, not {label!r}"
            )
    return settings


def restyled(config: Mapping[str, object], changes: Mapping[str, object]) -> dict[str, object]:
    """The config with other table settings. Names add to the stored ones, and None removes."""
    stored = as_mapping("tables", config.get("tables"))
    tables = {**stored, **changes}
    old, new = stored.get("names"), changes.get("names")
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        tables["names"] = {**old, **new}
    return {**config, "tables": tables}


def check_tables(manifest: Manifest, config: Mapping[str, object]) -> None:
    """Refuse settings that are malformed or name nothing in this study. It needs no rows."""
    settings = table_settings(config)
    swept = [key for cell in manifest.cells for own in cell.swept.values() for key in own]
    if across := settings.across:
        check_known([across], ["procedure", "process", *swept], "tables.across cannot be")
    if not (settings.names or settings.columns):
        return
    identity = STUDIES[manifest.study].identity
    numbers = empty_summary(manifest).select_dtypes("number").columns
    measures = [name for name in numbers if name not in identity and not name.endswith("_se")]
    measures += filter(_FROM_ROWS.fullmatch, (*settings.columns, *settings.names))
    check_known(settings.columns, measures, "tables.columns: this study has no")
    parts = []
    for group in ("process", "procedure"):
        parts += [getattr(cell, group) for cell in manifest.cells]
        shown = {cell.columns[group]: settings.display(cell, group) for cell in manifest.cells}
        parts += shown
        name, count = Counter(shown.values()).most_common(1)[0]
        if count > 1:
            raise UsageError(f"tables.names gives '{name}' to more than one {group}; change one")
    check_known(settings.names, [*parts, *measures, *swept], "tables.names: this study has no")


def _texts(key: str, given: object) -> dict[str, str]:
    texts = as_mapping(f"tables.{key}", given)
    for name, text in texts.items():
        if not isinstance(text, str | int | float | None) or not str(text).strip():
            raise UsageError(f"tables.{key} needs text for {name}, in quotes, not {text!r}")
    return {str(name): str(text) for name, text in texts.items() if text is not None}


def _by_table(key: str, given: object) -> dict[str, str]:
    """Plain text is for the summary."""
    texts = _texts(key, given if isinstance(given, Mapping) else {"summary": given})
    check_known(texts, TABLES, f"tables.{key}: no table is named")
    return texts
