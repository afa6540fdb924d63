"""Joins the folders of a study's shards into the folder that a single run would have written."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from harness.api.execution import report_if_wanted
from harness.api.replication_count import unmet_goals
from harness.api.results import Results
from harness.api.run import Incomplete, note_python_warnings
from harness.config.left_at_default import KEY
from harness.config.trees import merged
from harness.engine.capacity import check_room_for
from harness.errors import UsageError
from harness.results import rows as row_tables
from harness.results.folder import StoredStudy, flattened, read_config, stored_rows, writing
from harness.results.manifest import Manifest, read_manifest
from harness.results.summary import StudyResults, assemble
from harness.studies import STUDIES
from harness.studies.options import parse_shard
from harness.text.formatting import quoted

_IRRELEVANT_TO_ROWS = ("backend", "jobs", "output", "report", "tables", "time_limit", KEY)
_QUOTED_WORD = re.compile(r"""(?:'[^']*'|"[^"]*"|\S)+""")


def merge(folders: Sequence[Path], output: Path, note: Callable[[str], None]) -> Results:
    """Raises Incomplete, having written what there is, if any shard is missing or unfinished."""
    for folder in folders:
        if output.resolve().is_relative_to(folder.resolve()):
            raise UsageError(f"--output must lie outside the inputs, and {folder} is one of them")
    manifests = [read_manifest(folder) for folder in folders]
    manifest = manifests[0]
    for folder, other in zip(folders[1:], manifests[1:], strict=True):
        if difference := _difference(folders[0], manifest, folder, other):
            raise UsageError(f"{folders[0]} and {folder} are not of one study: {difference}")
        manifest = replace(manifest, inputs=merged(manifest.inputs, other.inputs))
    manifest = replace(
        manifest,
        shard=None,
        command=manifest.command and _whole_command(manifest.command, output),
        run_seconds=round(sum(each.run_seconds for each in manifests), 2),
        unseeded=sorted({key for each in manifests for key in each.unseeded}),
    )
    check_room_for(len(manifest.cells) * manifest.replications)
    config = read_config(folders[0]) | {"output": output.as_posix()}
    tables = [stored_rows(*pair) for pair in zip(folders, manifests, strict=True)]
    with writing(output, note) as writer:
        studies = writer.stored_studies(())
        for study in studies:
            _drop_contradicted(study, manifest, tables)
        tables.append(writer.begin(manifest, config, studies))
        results = assemble(manifest, config, _joined(manifest, tables, note), output)
        writer.finish(results)
        report_if_wanted(results)
    note_python_warnings(results, note)
    if not results.complete:
        raise Incomplete(_about_gaps(results, manifests), Results.of(results))
    for shortfall in unmet_goals(results):
        note(shortfall)
    return Results.of(results)


def _difference(folder: Path, ours: Manifest, other: Path, theirs: Manifest) -> str | None:
    def cells(manifest: Manifest) -> dict[str, str]:
        return {cell.key: repr(cell.columns) for cell in manifest.cells}  # as text, NaN is NaN

    if cells(ours) == cells(theirs) and ours.replications == theirs.replications:
        name = _differing_input(ours, theirs)
        return name and f"they read {name} with different content. Run every shard on the same."
    if settings := _changes(_settings(folder), _settings(other)):
        return f"their settings differ ({settings}). Run every shard with the same settings."
    versions = _changes(ours.packages, theirs.packages)
    return (
        f"their code, libraries or input files differ{versions and f' ({versions})'}. "
        "Run every shard with the same ones."
    )


def _differing_input(ours: Manifest, theirs: Manifest) -> str | None:
    for key in ours.inputs.keys() & theirs.inputs.keys():
        for name, found in ours.inputs[key].items():
            if theirs.inputs[key].get(name, found) != found:
                return name
    return None


def _drop_contradicted(study: StoredStudy, manifest: Manifest, shards: list[pa.Table]) -> None:
    """Rows already in the output fill the shards' gaps, unless the shards show them to be stale."""
    own = row_tables.select(
        STUDIES[manifest.study], [study.kept], manifest.keys, manifest.replications
    )
    if _differing_input(manifest, study.manifest) or _unequal_copies([own, *shards]):
        study.stale = dict.fromkeys(manifest.keys, "that differ from the shards'")
        study.kept = study.kept.slice(0, 0)


def _unequal_copies(tables: list[pa.Table]) -> int:
    rows = pa.concat_tables(tables).filter(pc.field("status") == "ok")
    numbers = [f.name for f in rows.schema if pa.types.is_floating(f.type) and f.name != "seconds"]
    copies = rows.select(["cell", "replication", "sample_size", *numbers]).to_pandas()
    return int(copies.drop_duplicates().duplicated(["cell", "replication"]).sum())


def _settings(folder: Path) -> dict[str, Any]:
    config = read_config(folder)
    return flattened({key: config[key] for key in config if key not in _IRRELEVANT_TO_ROWS})


def _changes(ours: dict[str, Any], theirs: dict[str, Any]) -> str:
    names = (name for name in ours | theirs if ours.get(name) != theirs.get(name))
    return "; ".join(f"{name} is {ours.get(name)} and {theirs.get(name)}" for name in names)


def _whole_command(command: str, output: Path) -> str:
    words = _QUOTED_WORD.findall(command)
    kept = [word for word in words if not re.match(r"['\"]?\+*(shard|output|retry)=", word)]
    return " ".join([*kept, quoted(f"output={output.as_posix()}")])


def _joined(manifest: Manifest, tables: list[pa.Table], note: Callable[[str], None]) -> pa.Table:
    """Of two copies of a row, a successful one is kept, since the failed one predates a retry."""
    rows = pa.concat_tables(tables)
    sound = rows.filter(pc.equal(rows["status"], "ok"))
    if unequal := _unequal_copies(tables):
        note(
            f"{unequal:,} rows are in several folders with different values; the first of each is "
            "kept. Do the process and procedures take all their random numbers from the harness?"
        )
    study = STUDIES[manifest.study]
    return row_tables.select(study, [sound, rows], manifest.keys, manifest.replications)


def _about_gaps(results: StudyResults, manifests: list[Manifest]) -> str:
    replications, cells = results.manifest.replications, len(results.manifest.cells)
    present = np.bincount(results.replications["replication"], minlength=replications)
    count = max(parse_shard(each.shard, replications).count for each in manifests)
    gaps = []
    for number in range(1, count + 1) if count > 1 else []:
        shard = parse_shard(f"{number}/{count}", replications)
        if (own := present[shard.indices(replications)]).min() < cells:
            gaps.append(f"{shard} (unfinished)" if own.any() else str(shard))
    lacking = f"{cells * replications - present.sum():,} of {cells * replications:,} runs"
    remedy = f"Missing shards: {', '.join(gaps)}. Run them" if gaps else "Finish the runs"
    return f"{results.folder} is incomplete: it lacks {lacking}. {remedy} and merge again."
