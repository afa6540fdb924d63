"""A study from Python."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from harness.api.execution import execute
from harness.api.progress import Progress
from harness.api.promises import enforce
from harness.api.results import Results
from harness.config.objects import config_of
from harness.config.plan import Plan, plan_from_config
from harness.sampling.sample_paths import MAX_OBSERVATIONS

if TYPE_CHECKING:
    from procedures import Procedure
    from procedures.selection.interface import SelectionProcedure
    from procedures.warmup import WarmupRule
    from processes import Process
    from processes.selection.problem import Problem

_T = TypeVar("_T")
Several: TypeAlias = _T | Sequence[_T] | Mapping[str, _T]
Processes: TypeAlias = "Several[Process | Problem | str]"
Procedures: TypeAlias = "Several[Procedure | WarmupRule | SelectionProcedure | Callable | str]"


def run_study(
    process: Processes,
    procedure: Procedures,
    *,
    targets: Any = "mean",
    restrict_targets: Mapping[str, Any] | None = None,
    restrict_processes: Mapping[str, str | Sequence[str]] | None = None,
    per_process: Mapping[str, Mapping[str, Any]] | None = None,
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
        process: An object or a name from `list`, a list of them, or a dict from names to them.
        procedure: Likewise. It may also be a function of a series, or of (source, request).
        targets: "mean", a quantile's p, "above:X" for P(output > X), or a list of these.
        restrict_targets: A procedure's name, and the only targets that it is run for.
        restrict_processes: A procedure's name, and the only processes that it is run on.
        per_process: A process's name, and its own targets, confidence or precisions.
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
    settings = {key: x for key, x in locals().items() if x is not _DEFAULTS.get(key, x)}
    plan, progress = plan_study(process, procedure, settings), Progress()
    results = Results.of(execute(plan, plan.options.output, progress))
    enforce(plan, results, progress)
    return results


_DEFAULTS = dict(run_study.__kwdefaults__ or {})


def plan_study(process: object, procedure: object, keywords: Mapping[str, Any]) -> Plan:
    """The plan of `run_study(process, procedure, **keywords)`."""
    config = config_of(process, procedure, keywords)
    return plan_from_config(config, given=config)
