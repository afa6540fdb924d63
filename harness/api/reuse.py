"""Decides which stored rows are still what a fresh run would give."""

import math
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from harness.api.run import Run
from harness.engine.fingerprint.inputs import Inputs, changed_input
from harness.engine.session import in_worker
from harness.engine.tasks import CRASHED, TIMED_OUT, RawRow
from harness.results.folder import StoredStudy
from harness.results.rows import same_result
from harness.studies.options import parse_shard

_ROWS_CHECKED = 3
_ERRORS = ["error", "invalid"]


def drop_stale_rows(run: Run) -> None:
    """Leaves only sound rows in each stored study's `kept`, and gives the run their inputs."""
    options, studies = run.plan.options, run.stored
    for study in studies:
        if options.retry:
            study.forget(pc.field("replication").isin(run.share) & (pc.field("status") != "ok"))
        if (options.time_limit or math.inf) > (study.config.get("time_limit") or math.inf):
            study.forget(pc.field("status") == TIMED_OUT)
        if study.is_earlier or not _was_interrupted(study):
            for key in set(study.manifest.unseeded) & run.users_keys:
                study.stale[key] = "that are not reproducible"
        for key in () if options.backend.is_elsewhere else study.manifest.inputs:
            if key in run.users_keys and (name := changed_input(study.manifest.inputs[key])):
                study.stale[key] = f"from before {name} changed"
    _compute_some_again(run)
    for study in studies:
        study.forget(pc.field("cell").isin(pa.array(study.stale, pa.string())))
        for key in (study.manifest.inputs.keys() & run.users_keys) - study.stale.keys():
            run.inputs.setdefault(key, {}).update(study.manifest.inputs[key])


def note_changed_inputs(run: Run) -> None:
    if not run.plan.options.backend.is_elsewhere and (name := changed_input(_joined(run.inputs))):
        run.note(
            f"{name} changed while the study ran, so its rows may mix old and new. Run it again, "
            "and the rows that read it are computed anew."
        )


def _joined(by_cell: dict[str, Inputs]) -> Inputs:
    return {name: found for own in by_cell.values() for name, found in own.items()}


def _was_interrupted(study: StoredStudy) -> bool:
    manifest = study.manifest
    share = parse_shard(manifest.shard, manifest.replications).indices(manifest.replications)
    return len(study.rows) < len(manifest.cells) * len(share)


def _compute_some_again(run: Run) -> None:
    """This shows what no file does, such as the environment or a program that the code starts."""
    samples = [(study, row) for study in run.stored for row in _sample(study, run.users_keys)]
    if not samples:
        return
    count = 1 + max(row["replication"] for _, row in samples)
    wanted = {key: np.zeros(count, dtype=bool) for key in run.keys}
    for _, row in samples:
        wanted[row["cell"]][row["replication"]] = True
    rows: list[RawRow] = []
    in_worker(lambda: run.compute(wanted, rows.extend))
    fresh = {(row["cell"], row["replication"]): row for row in rows}
    # A cache can hide a read from all cells but the first, so each answers for every read.
    read = _joined(run.inputs)
    changes = {study: _changed_since(study, read) for study in run.stored}
    for study, row in samples:
        key, again = row["cell"], fresh.get((row["cell"], row["replication"]))
        if changes[study]:
            study.stale[key] = f"from before {changes[study]} changed"
        elif again and same_result(row, again):
            continue
        elif row["status"] in _ERRORS:  # the cause has been mended, or was a passing one
            study.forget((pc.field("cell") == key) & pc.field("status").isin(_ERRORS))
        else:
            study.stale[key] = (
                "that the same code no longer gives, as when a file, a program, a library or an "
                "environment variable has changed"
            )


def _sample(study: StoredStudy, users_keys: frozenset[str]) -> list[RawRow]:
    """Each cell's first few results, and its first error."""
    keys = users_keys - study.stale.keys() - set(study.manifest.unseeded)
    rows = study.kept.filter(
        pc.field("cell").isin(pa.array(keys, pa.string()))
        & ~pc.field("status").isin([CRASHED, TIMED_OUT])
    )
    frame = rows.select(["cell", "status"]).to_pandas()
    is_error = frame["status"].isin(_ERRORS)
    rank = frame.groupby([frame["cell"], is_error]).cumcount()
    return rows.filter(
        pa.array(rank < np.where(is_error, 1, _ROWS_CHECKED), pa.bool_())
    ).to_pylist()


def _changed_since(study: StoredStudy, read: Inputs) -> str | None:
    """A path that the study did not record, as it was cached or missing, is judged by its time."""
    recorded = _joined(study.manifest.inputs)
    started = datetime.fromisoformat(study.manifest.written).timestamp()
    for name, found in read.items():
        if recorded.get(name, found) != found:
            return name
        with suppress(OSError):  # only a cluster's workers have it
            status = Path(name).stat()
            if name not in recorded and max(status.st_mtime, status.st_ctime) > started:
                return name
    return None
