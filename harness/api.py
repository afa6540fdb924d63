"""A study from Python objects, with no Hydra."""

import re
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from harness.config.plan import make_plan
from harness.config.serializing import describe
from harness.config.truths import parse_truths
from harness.engine.execution import Observer, execute
from harness.errors import UsageError
from harness.results.summary import Results
from harness.studies.options import MAX_OBSERVATIONS, parse_options, target_setting
from harness.studies.study import Component


class _Warner(Observer):
    def note(self, text: str) -> None:
        warnings.warn(text, stacklevel=2)


def run_study(
    process: Any,
    procedure: Any,
    *,
    targets: Any = "mean",
    confidence: float | Sequence[float] = 0.95,
    joint: bool = False,
    precision: float | Sequence[float | None] | None = None,
    absolute_precision: float | Sequence[float | None] | None = None,
    delta: float = 1.0,
    truth: float | Mapping[Any, float] | None = None,
    study: str | None = None,
    replications: int = 1000,
    seed: int = 1,
    max_observations: int = MAX_OBSERVATIONS,
    jobs: int | None = None,
    backend: str | Mapping[str, str] = "local",
    output: str | Path | None = None,
    report: bool = True,
) -> Results:
    """Run every procedure on every process, and return the summary and raw rows as frames.

    `process` and `procedure` are each an object, a list of them, or a dict from names to them.
    The options are the config keys of the same names, and `truth` gives a single process its true
    values. Nothing is written unless `output` names a folder. `jobs=1` runs in this process.
    """
    settings = {
        "study": study,
        "targets": targets,
        "restrict_targets": {},
        "confidence": confidence,
        "joint": joint,
        "precision": precision,
        "absolute_precision": absolute_precision,
        "delta": delta,
        "replications": replications,
        "seed": seed,
        "max_observations": max_observations,
        "jobs": jobs,
        "backend": backend,
        "output": output,
        "report": report,
    }
    options = parse_options(settings)
    processes, procedures = _named("process", process), _named("procedure", procedure)
    truths = parse_truths("truth", truth, options)
    if truths and len(processes) > 1:
        raise UsageError("truth is for one process; give several their own mean or quantile(p)")
    config = describe(
        settings
        | {
            "targets": [target_setting(target) for target in options.targets],
            "confidence": options.confidence,
            "precision": options.precision,
            "absolute_precision": options.absolute_precision,
            "process": processes,
            "procedure": procedures,
        }
    )
    for node in config["process"].values() if truths else []:
        node["truth"] = {k if isinstance(k, str) else target_setting(k): truths[k] for k in truths}
    plan = make_plan(
        [Component(name, instance, truths=truths) for name, instance in processes.items()],
        [Component(name, instance) for name, instance in procedures.items()],
        options,
        config,
        "-".join([*processes, *procedures]),
    )
    return execute(plan, options.output, _Warner(), isolate=False)


def _named(group: str, given: Any) -> dict[str, Any]:
    if isinstance(given, Mapping):
        named = {str(name): instance for name, instance in given.items()}
    else:
        instances = list(given) if isinstance(given, list | tuple) else [given]
        named = {_default_name(instance): instance for instance in instances}
        if len(named) < len(instances):
            raise UsageError(f"two of a kind need names: pass {group}={{'a': ..., 'b': ...}}")
    if not named:
        raise UsageError(f"no {group} is given")
    for instance in named.values():
        if isinstance(instance, type):
            raise UsageError(f"pass an object, not the class: {instance.__name__}()")
        if isinstance(instance, str):
            raise UsageError(f"{group} takes objects, not a name such as {instance!r}")
    return named


def _default_name(instance: Any) -> str:
    named = getattr(instance, "function", instance)
    name = getattr(named, "__name__", type(named).__name__)
    return re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name).lower()
