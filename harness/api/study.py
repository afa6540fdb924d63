"""A study from Python objects, with no Hydra."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from harness.api.execution import execute
from harness.api.notebook_progress import NotebookProgress
from harness.api.results import Results
from harness.config import left_at_default
from harness.config.objects import components_of_objects, named
from harness.config.plan import Plan, make_plan
from harness.config.serializing import describe
from harness.config.sweeps import sweep_parts
from harness.config.truths import are_for_one_process, parse_truths, truth_settings
from harness.errors import UsageError, suggestion
from harness.results.requirements import enforce
from harness.sample_paths import MAX_OBSERVATIONS
from harness.studies.options import parse_options
from harness.targets import target_setting

if TYPE_CHECKING:
    from procedures import Procedure
    from procedures.selection.interface import SelectionProcedure
    from procedures.warmup import WarmupRule
    from processes import Process
    from processes.selection.problem import Problem

_T = TypeVar("_T")
Several: TypeAlias = _T | Sequence[_T] | Mapping[str, _T]


def run_study(
    process: Several[Process | Problem],
    procedure: Several[Procedure | WarmupRule | SelectionProcedure],
    *,
    targets: Any = "mean",
    confidence: float | Sequence[float] = 0.95,
    joint: bool = False,
    bonferroni: str | Sequence[str] = (),
    precision: float | Sequence[float | None] | None = None,
    absolute_precision: float | Sequence[float | None] | None = None,
    delta: float = 1.0,
    sweep: Mapping[str, Mapping[str, Any]] | None = None,
    truth: float | str | Mapping[Any, float | str] | None = None,
    truth_se: float | Mapping[Any, float] | None = None,
    study: str | None = None,
    replications: int = 1000,
    mc_error: Mapping[str, float] | None = None,
    seed: int = 1,
    max_observations: int = MAX_OBSERVATIONS,
    time_limit: float | None = None,
    jobs: int | None = None,
    backend: Any = "local",
    shard: str | None = None,
    retry: bool = False,
    output: str | Path | None = None,
    report: bool = True,
    published: str | Path | Sequence[str | Path] | None = None,
    tables: Mapping[str, Any] | None = None,
    require: Mapping[str, object] | None = None,
    search: Mapping[str, object] | None = None,
) -> Results:
    """Run every procedure on every process, and return the summary and raw rows as frames.

    The options are the config keys of the same names.

    Args:
        process: An object, a list of them, or a dict from names to them.
        procedure: Likewise.
        targets: "mean", a quantile's p, "above:X" for P(output > X), or a list of these.
        confidence: The nominal level, or several to try.
        joint: Whether the confidence holds for all targets at once.
        bonferroni: With `joint`, the procedures that take each target alone, by name.
        precision: The half-length to reach, as a fraction of |estimate|.
        absolute_precision: The half-length to reach, in the output's units.
        delta: The indifference zone of a selection study.
        sweep: Settings to vary, as in `{"procedure": {"batches": [5, 20]}}`.
        truth: A single process's true values; "estimate" finds them, for any number of processes.
        truth_se: The standard errors of the true values given.
        study: "interval", "variance", "warmup" or "selection". None follows the procedure.
        replications: For each cell.
        mc_error: Standard errors to reach by adding replications, as in `{"coverage": 0.005}`.
        seed: Fixes the sample paths.
        max_observations: The most that a procedure may read in one replication.
        time_limit: Seconds that a procedure may take on one replication.
        jobs: 1 runs in this process. None takes as many as the cores and the memory allow.
        backend: A backend's name, or a Dask client or cluster.
        shard: "2/8" computes the second eighth of the replications.
        retry: Whether to compute again the stored rows that failed.
        output: A folder for the results. Nothing is written without one.
        report: Whether that folder also gets a report.
        published: Files with published figures to compare with.
        tables: Display names, and the tables' captions, labels, columns and style.
        require: Promises, as in `{"coverage": 0.93}`.
        search: Refused: `falsify` and `tune` take it.

    Raises:
        JobError: If the results break `require`. It has them as `results`.
    """
    settings = {name: value for name, value in locals().items() if name in _DEFAULTS}
    plan, progress = plan_study(process, procedure, settings), NotebookProgress()
    results = Results.of(execute(plan, plan.options.output, progress))
    for near_miss in enforce(results):
        progress.note(near_miss)
    return results


_DEFAULTS = dict(run_study.__kwdefaults__ or {})


def plan_study(process: object, procedure: object, keywords: Mapping[str, Any]) -> Plan:
    """The plan of `run_study(process, procedure, **keywords)`."""
    settings = dict(_DEFAULTS)
    for name in keywords.keys() - settings.keys():
        raise UsageError(f"there is no setting '{name}'. {suggestion(name, settings)}")
    settings |= {"restrict_targets": {}, **keywords}
    sweep, truth, truth_se = map(settings.pop, ("sweep", "truth", "truth_se"))
    options = parse_options(settings)
    objects = {"process": named("process", process), "procedure": named("procedure", procedure)}
    sweeps = sweep_parts(sweep)
    truths = parse_truths("truth", truth, options, truth_se)
    processes, procedures = components_of_objects(objects, sweeps, truths, options)
    if are_for_one_process(truths) and len(processes) > 1:
        raise UsageError("truth is for one process; give several their own mean or quantile(p)")
    plain = {
        "targets": [target_setting(target) for target in options.targets],
        "confidence": options.confidence,
        "precision": options.precision,
        "absolute_precision": options.absolute_precision,
        "backend": options.backend.name,
        "sweep": left_at_default.as_chosen(
            {group: sweeps[group] for group in sweeps if sweeps[group]}
        ),
    }
    config = describe(settings | plain | objects)
    for node in config["process"].values() if truths else []:
        node |= truth_settings(truths)
    if options.output:
        config[left_at_default.KEY] = left_at_default.in_objects(config, objects)
    name = "-".join([*objects["process"], *objects["procedure"]])
    return make_plan(processes, procedures, options, config, name)
