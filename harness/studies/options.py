"""The top-level settings of a run, checked for type and range."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

from harness.errors import UsageError, suggestion
from harness.targets import parse_targets
from harness.validation import as_mapping, as_tuple, whole
from procedures import Request, SettingError
from procedures.interface import Target
from procedures.settings import is_number

BACKENDS = ("local", "dask")
AGREEMENT = ("agrees", "close")
"""What `require.published` can ask for, the strictest first."""


@dataclass(frozen=True)
class Backend:
    name: str = "local"
    address: Any = None
    """A scheduler's address or, from Python, a Dask client or cluster."""
    scheduler_file: Path | None = None
    wait: float | None = 3600.0
    """The seconds for which a cluster may have no workers."""

    @property
    def is_elsewhere(self) -> bool:
        return self.address is not None or self.scheduler_file is not None


@dataclass(frozen=True)
class Shard:
    """One of `count` equal shares of the replications, numbered from 1."""

    number: int = 1
    count: int = 1

    def __str__(self) -> str:
        return f"{self.number}/{self.count}"

    def indices(self, replications: int) -> range:
        """Dealt out in turn, so that more replications leave each shard the ones that it had."""
        return range(self.number - 1, replications, self.count)


@dataclass(frozen=True)
class Requirements:
    """The promises under the config key `require`."""

    bounds: dict[str, float]
    """The worst that each of these measures may be."""
    published: str | None
    exceptions: tuple[dict[str, tuple[object, ...]], ...]
    """The published figures that are not claimed: each entry gives values of their columns."""
    trial: tuple[str, ...] = ()
    """The promises that come from a shipped experiment which the user shortened or altered."""
    max_replications: int = 200_000
    """How far a run may go on in order to decide a promise."""

    def __bool__(self) -> bool:
        return bool(self.bounds or self.published)


@dataclass(frozen=True)
class Options:
    study: str | None
    targets: tuple[Target, ...]
    restrict_targets: dict[str, tuple[Target, ...]]
    restrict_processes: dict[str, tuple[str, ...]]
    per_process: dict[str, dict[str, Any]]
    confidence: tuple[float, ...]
    joint: bool
    bonferroni: tuple[str, ...]
    precision: tuple[float | None, ...]
    absolute_precision: tuple[float | None, ...]
    delta: float
    replications: int
    seed: int
    max_observations: int
    jobs: int | None
    backend: Backend
    output: Path | None
    report: bool
    published: tuple[Path, ...]
    tables: dict[str, Any]
    retry: bool
    shard: Shard
    time_limit: float | None
    require: Requirements
    mc_error: dict[str, float]

    def for_process(self, name: str) -> "Options":
        return replace(self, **self.per_process.get(name, {}))

    def pairs(self, process: str, procedure: str) -> bool:
        """Whether this procedure is to be run on this process."""
        return process in self.restrict_processes.get(procedure, [process])


OPTION_NAMES = tuple(field.name for field in fields(Options))


def parse_options(raw: Mapping[str, Any]) -> Options:
    """`raw` holds the options of conf/config.yaml. Those read with `get` may be left out."""
    if raw.get("search"):
        raise UsageError(
            "search is for falsify and tune (harness.falsify and harness.tune in Python). "
            "An ordinary study tries the values that sweep lists; use that, or set search=null."
        )
    replications = whole("replications", raw["replications"], 1)
    time_limit = raw.get("time_limit")
    return Options(
        study=raw["study"],
        targets=parse_targets(raw["targets"]),
        restrict_targets=_restrictions(raw["restrict_targets"]),
        restrict_processes={
            name: as_tuple(f"restrict_processes.{name}", names)
            for name, names in as_mapping(
                "restrict_processes", raw.get("restrict_processes")
            ).items()
        },
        per_process={
            name: _own_options(f"per_process.{name}", own)
            for name, own in as_mapping("per_process", raw.get("per_process")).items()
        },
        confidence=_request_values("confidence", raw["confidence"]),
        joint=_flag("joint", raw["joint"]),
        bonferroni=as_tuple("bonferroni", raw["bonferroni"]) if raw.get("bonferroni") else (),
        precision=_request_values("precision", raw["precision"]),
        absolute_precision=_request_values("absolute_precision", raw["absolute_precision"]),
        delta=_positive("delta", raw["delta"]),
        replications=replications,
        seed=whole("seed", raw["seed"], 0),
        max_observations=whole("max_observations", raw["max_observations"], 1),
        jobs=parse_jobs(raw["jobs"]),
        backend=_backend(raw["backend"]),
        output=_output(raw["output"]),
        report=_flag("report", raw["report"]),
        published=_published(raw.get("published")),
        tables=as_mapping("tables", raw.get("tables")),
        retry=_flag("retry", raw.get("retry", False)),
        shard=parse_shard(raw.get("shard"), replications),
        time_limit=None if time_limit is None else _positive("time_limit", time_limit),
        require=parse_require(raw.get("require")),
        mc_error={
            name: _positive(f"mc_error.{name}", goal)
            for name, goal in as_mapping("mc_error", raw.get("mc_error")).items()
            if goal is not None
        },
    )


def lasting(config: Mapping[str, Any]) -> dict[str, Any]:
    """A config without what belongs to one run of it: a retry, a shard and a cluster's address."""
    kept = {key: value for key, value in config.items() if key not in ("retry", "shard")}
    backend = kept.get("backend", "local")
    if isinstance(backend, Mapping):
        # An object that was given from Python is described by its _target_.
        kept["backend"] = {
            "name": backend.get("name", "dask" if "_target_" in backend else "local")
        }
    return kept


def parse_require(value: object) -> Requirements:
    """A null requires nothing."""
    bounds = {name: x for name, x in as_mapping("require", value).items() if x is not None}
    published, excepted = bounds.pop("published", None), bounds.pop("except", [])
    trial = as_tuple("require.trial", bounds.pop("trial")) if "trial" in bounds else ()
    most = bounds.pop("max_replications", Requirements.max_replications)
    if published not in (None, *AGREEMENT):
        raise UsageError(f"require.published must be {' or '.join(AGREEMENT)}, not {published!r}")
    for name, bound in bounds.items():
        if not (is_number(bound) and bound >= 0):
            raise UsageError(f"require.{name} must be a number, 0 or above, not {bound!r}")
    if not isinstance(excepted, list) or not all(isinstance(x, dict) and x for x in excepted):
        raise UsageError("require.except must be a list such as [{procedure: sequest, p: 0.99}]")
    exceptions = tuple(
        {name: as_tuple(f"require.except's {name}", values) for name, values in entry.items()}
        for entry in excepted
    )
    most = whole("require.max_replications", most, 1)
    return Requirements(bounds, published, exceptions, trial, most)


def parse_jobs(value: Any) -> int | None:
    return None if value is None or value == -1 else whole("jobs", value, 1)


def parse_shard(value: Any, replications: int) -> Shard:
    if value is None:
        return Shard()
    match = re.fullmatch(r"(\d+)/(\d+)", str(value))
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise UsageError(f"shard must be like 2/8, from 1/8 to 8/8, not {value!r}")
    shard = Shard(int(match[1]), int(match[2]))
    if shard.count > replications:
        raise UsageError(
            f"{replications} replications cannot fill {shard.count} shards; use fewer shards"
        )
    return shard


def _published(value: Any) -> tuple[Path, ...]:
    paths = () if value is None or value in ([], ()) else as_tuple("published", value)
    if not all(isinstance(path, str | Path) and path != "" for path in paths):
        raise UsageError(f"published must be the name of a file or a list of them, not {value!r}")
    return tuple(Path(path).expanduser() for path in paths)


def _own_options(where: str, value: Any) -> dict[str, Any]:
    own = as_mapping(where, value)
    allowed = ("targets", "confidence", "precision", "absolute_precision")
    for key in own.keys() - set(allowed):
        raise UsageError(f"{where} has no setting '{key}'. {suggestion(key, allowed)}")
    return {
        key: parse_targets(given) if key == "targets" else _request_values(key, given)
        for key, given in own.items()
    }


def _positive(key: str, value: Any) -> float:
    if not (is_number(value) and value > 0):
        raise UsageError(f"{key} must be a number above 0, not {value!r}")
    return float(value)


def _flag(key: str, value: Any) -> bool:
    if not isinstance(value, bool):
        raise UsageError(f"{key} must be true or false, not {value!r}")
    return value


def _request_values(key: str, value: Any) -> tuple[Any, ...]:
    values = as_tuple(key, value)
    for item in values:
        try:
            Request(**{key: item})
        except SettingError as error:
            raise UsageError(str(error)) from None
    return tuple(None if item is None else float(item) for item in values)


def _restrictions(value: Any) -> dict[str, tuple[Target, ...]]:
    if not isinstance(value, Mapping | None):
        raise UsageError("restrict_targets must map a procedure's name to a list of targets")
    return {name: parse_targets(targets) for name, targets in (value or {}).items()}


def _output(value: Any) -> Path | None:
    if value == "" or isinstance(value, list | dict | bool):
        raise UsageError(f"output must be the name of a folder, not {value!r}")
    return None if value is None else Path(str(value)).expanduser()


def _backend(value: Any) -> Backend:
    if _is_dask_object(value):
        return Backend("dask", value)
    node = dict(value) if isinstance(value, Mapping) else {"name": value}
    settings = [field.name for field in fields(Backend)]
    for key in node.keys() - set(settings):
        raise UsageError(f"backend has no setting '{key}'. {suggestion(key, settings[1:])}")
    backend = Backend(**node)
    if backend.name not in BACKENDS:
        hint = suggestion(backend.name, BACKENDS)
        raise UsageError(f"there is no backend named '{backend.name}'. {hint}")
    address, file, wait = backend.address, backend.scheduler_file, backend.wait
    if backend.is_elsewhere and backend.name != "dask":
        key = "address" if file is None else "scheduler_file"
        raise UsageError(f"backend.{key} is for a Dask scheduler; add backend=dask")
    if address is not None and file is not None:
        raise UsageError("give backend.address or backend.scheduler_file, not both")
    if not (isinstance(address, str | None) or _is_dask_object(address)) or address == "":
        raise UsageError(f"backend.address must be like tcp://host:8786, not {address!r}")
    if not isinstance(file, str | Path | None) or file == "":
        raise UsageError(f"backend.scheduler_file must be the name of a file, not {file!r}")
    return replace(
        backend,
        scheduler_file=None if file is None else Path(file).expanduser(),
        wait=None if wait is None else _positive("backend.wait", wait),
    )


def _is_dask_object(value: Any) -> bool:
    """A client or a cluster, told apart from other things without importing Dask."""
    return hasattr(type(value), "scheduler_info") or hasattr(value, "scheduler_address")
