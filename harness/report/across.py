"""`tables.across`: processes, procedures or a swept setting's values, as groups of columns."""

from dataclasses import replace

from harness.report.cells import CellResults, joined
from harness.studies.study import label_of


def split_off(cell: CellResults) -> tuple[str, CellResults]:
    """The heading of the cell's group of columns, and the cell without what that heading says."""
    across, names, stored = cell.settings.across, cell.settings.names, cell.stored
    if not across:
        return "", cell
    if across == "procedure":
        heading = cell.label(across, stored.swept[across])
        stored = replace(stored, procedure="", reconstructed=False)
    elif across == "process":
        heading, stored = cell.label(across, stored.swept[across]), replace(stored, process="")
    else:
        name = names.get(across, across)
        values = [own[across] for own in stored.swept.values() if across in own]
        heading = joined(f"{name} = {setting_text(x)}" for x in values) or f"{name} not swept"
    swept = {
        group: {key: value for key, value in own.items() if key != across}
        for group, own in stored.swept.items()
    }
    labels = {group: label_of(getattr(stored, group), own) for group, own in swept.items()}
    stored = replace(stored, swept=swept, columns=stored.columns | labels)
    return heading, replace(cell, stored=stored, summary=cell.summary | labels)


def setting_text(value: object) -> str:
    return f"{value:,}" if type(value) is int else str(value)
