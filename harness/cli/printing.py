"""What a run prints when it ends: the table, the first failure, the league, and the folder."""

from typing import cast

from harness.report.terminal import league_text, summary_text
from harness.results.folder import PAGE
from harness.results.summary import StudyResults, records
from harness.studies.outcomes import CellRows, endings
from harness.tables.terminal import paragraph
from harness.text.formatting import cell_label, command_line, printable


def print_outcome(results: StudyResults) -> None:
    if len(results.replications):
        print(f"\n{summary_text(results)}")
    _print_failures(results)
    # It comes last, since the cells' own tables can run to many screens.
    if league := league_text(results):
        print(f"\n{league}")
    assert results.folder is not None
    names = ("summary.csv", "published.csv", "replications.parquet", PAGE)
    present = ", ".join(name for name in names if (results.folder / name).exists())
    print(printable(f"\nResults are in {results.folder}\n  {present}"))


def _print_failures(results: StudyResults) -> None:
    rows = results.replications
    failures = rows[endings(cast(CellRows, rows))["failure"] == 1]
    if failures.empty:
        return
    kinds = ", ".join(
        f"{count:,} {kind}" for kind, count in failures["status"].value_counts().items()
    )
    first = records(failures[:1])[0]
    text = (
        f"{len(failures):,} of {len(rows):,} runs failed ({kinds}). They count as "
        f"misses and are left out of other averages. The first is {cell_label(first)}, "
        f"replication {first['replication']}: {first['message']}"
    )
    number = results.manifest.keys.index(first["cell"])
    place = ["--cell", number, "--replication", first["replication"]]
    print(f"\n{paragraph(text)}")
    print("Once you have mended the cause, retry=true computes them again.")
    print("To see why it failed:\n ", printable(command_line(["replay", results.folder, *place])))
