"""The top-level settings of a run, checked for type and range."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any, get_args, get_origin

from harness.errors import UsageError
from harness.loading.building import build
from harness.loading.targets import parse_target
from harness.loading.validation import as_mapping, as_tuple, check_known, checked, whole
from harness.sampling.sample_paths import MAX_OBSERVATIONS
from procedures import Request, SettingError
from procedures.interface import Target
from procedures.settings import NULL, POSITIVE, SWITCH, Checked, Choice, Number, Whole, setting

AGREEMENT = ("agrees", "close")
"""What `require.published` can ask for, the strictest first."""


@dataclass(frozen=True)
class Backend(Checked):
    name: str = setting("local", Choice(("local", "dask")), "Where the workers run")
    address: Any = None
    """A scheduler's address or, from Python, a Dask client or cluster."""
    scheduler_file: Path | None = None
    wait: float | None = setting(3600.0, POSITIVE | NULL, "Seconds to wait for a cluster's workers")

    def __post_init__(self) -> None:
        super().__post_init__()
        address, file = self.address, self.scheduler_file
        if self.is_elsewhere and self.name != "dask":
            raise UsageError("an address or a scheduler_file is for Dask; add backend=dask")
        if address is not None and file is not None:
            raise UsageError("give an address or a scheduler_file, not both")
        if not (isinstance(address, str | None) or _is_dask_object(address)) or address == "":
            raise UsageError(f"address must be like tcp://host:8786, not {address!r}")
        object.__setattr__(self, "scheduler_file", _path("scheduler_file", file))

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
        """Every `count`th replication, so that a shard keeps its own when more are added."""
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


def parse_require(value: object) -> Requirements:
    """A null requires nothing."""
    bounds = {name: x for name, x in as_mapping("require", value).items() if x is not None}
    published, excepted = bounds.pop("published", None), bounds.pop("except", [])
    trial = as_tuple("require.trial", bounds.pop("trial")) if "trial" in bounds else ()
    most = bounds.pop("max_replications", Requirements.max_replications)
    if published not in (None, *AGREEMENT):
        raise UsageError(f"require.published must be {' or '.join(AGREEMENT)}, not {published!r}")
    for name, bound in bounds.items():
        checked(f"require.{name}", bound, Number(0))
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


def _names(key: str, value: Any) -> tuple[Any, ...]:
    return () if value in (None, [], ()) else as_tuple(key, value)


def _path(key: str, value: Any) -> Path | None:
    if value == "" or not isinstance(value, str | Path | float | int | None) or type(value) is bool:
        raise UsageError(f"{key} must be the name of a file or folder, not {value!r}")
    return None if value is None else Path(str(value)).expanduser()


def _paths(key: str, value: Any) -> tuple[Path | None, ...]:
    return tuple(_path(key, each or "") for each in _names(key, value))


def _targets(_key: str, value: Any) -> tuple[Target, ...]:
    return as_tuple("targets", [parse_target(item) for item in as_tuple("targets", value)])


def _by_name(parse: Callable[[str, Any], object], key: str, value: Any) -> dict[str, Any]:
    """A null entry counts as none."""
    given = as_mapping(key, value)
    return {name: parse(f"{key}.{name}", x) for name, x in given.items() if x is not None}


def _own_options(key: str, value: Any) -> dict[str, Any]:
    own = as_mapping(key, value)
    allowed = ("targets", "confidence", "precision", "absolute_precision")
    check_known(own, allowed, f"{key} has no setting")
    return {name: _PARSERS[name](name, given) for name, given in own.items()}


def _request_values(key: str, value: Any) -> tuple[Any, ...]:
    values = as_tuple(key, value)
    for item in values:
        try:
            Request(**{key: item})
        except SettingError as error:
            raise UsageError(str(error)) from None
    return tuple(None if item is None else float(item) for item in values)


def _backend(key: str, value: Any) -> Backend:
    if _is_dask_object(value):
        return Backend("dask", value)
    node = dict(value) if isinstance(value, Mapping) else {"name": value}
    address = node.pop("address", None)  # it may be a client, which `build` would copy
    return replace(build(key, node | {"_target_": Backend}), address=address)


def _is_dask_object(value: Any) -> bool:
    """A client or a cluster, told apart from other things without importing Dask."""
    return hasattr(type(value), "scheduler_info") or hasattr(value, "scheduler_address")


@dataclass(frozen=True, kw_only=True)
class Options(Checked):
    """A number or a switch is checked by its `setting`, and any other by the parser beside it."""

    _refusal = UsageError

    joint: bool = setting(False, SWITCH, "Whether the confidence holds for all targets at once")
    delta: float = setting(1.0, POSITIVE, "The indifference zone of a selection study")
    replications: int = setting(1000, Whole(), "Sample paths for each cell")
    seed: int = setting(1, Whole(0), "Fixes the sample paths")
    max_observations: int = setting(MAX_OBSERVATIONS, Whole(), "The most that a run may read")
    time_limit: float | None = setting(None, POSITIVE, "Seconds that a run may take")
    retry: bool = setting(False, SWITCH, "Whether to compute failed rows again")
    report: bool = setting(True, SWITCH, "Whether to write a report")
    study: str | None
    targets: Annotated[tuple[Target, ...], _targets]
    restrict_targets: Annotated[dict[str, tuple[Target, ...]], partial(_by_name, _targets)]
    restrict_processes: Annotated[dict[str, tuple[str, ...]], partial(_by_name, as_tuple)]
    per_process: Annotated[dict[str, dict[str, Any]], partial(_by_name, _own_options)]
    confidence: Annotated[tuple[float, ...], _request_values]
    bonferroni: Annotated[tuple[str, ...], _names]
    precision: Annotated[tuple[float | None, ...], _request_values]
    absolute_precision: Annotated[tuple[float | None, ...], _request_values]
    jobs: Annotated[int | None, lambda _, value: parse_jobs(value)]
    backend: Annotated[Backend, _backend]
    output: Annotated[Path | None, _path]
    published: Annotated[tuple[Path, ...], _paths]
    tables: Annotated[dict[str, Any], as_mapping]
    shard: Shard
    require: Annotated[Requirements, lambda _, value: parse_require(value)]
    mc_error: Annotated[dict[str, float], partial(_by_name, partial(checked, allowed=POSITIVE))]

    @property
    def all_targets(self) -> list[Target]:
        """Those of any process."""
        own = (target for each in self.per_process.values() for target in each.get("targets", ()))
        return [*self.targets, *own]

    def for_process(self, name: str) -> "Options":
        return replace(self, **self.per_process[name]) if name in self.per_process else self


OPTION_NAMES = tuple(field.name for field in fields(Options))
_PARSERS = {f.name: get_args(f.type)[1] for f in fields(Options) if get_origin(f.type) is Annotated}


def parse_options(raw: Mapping[str, Any]) -> Options:
    """`raw` holds the options of conf/config.yaml."""
    if raw.get("search"):
        raise UsageError(
            "search is for falsify and tune (harness.falsify and harness.tune in Python). "
            "An ordinary study tries the values that sweep lists; use that, or set search=null."
        )
    given = {name: raw[name] for name in OPTION_NAMES}
    parsed = {name: parse(name, given[name]) for name, parse in _PARSERS.items()}
    options = Options(**given | parsed)
    shard = parse_shard(given["shard"], options.replications)
    return replace(options, shard=shard, delta=float(options.delta))
