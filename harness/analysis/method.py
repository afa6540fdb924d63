"""Builds the procedure that `--procedure` and `--set` describe, and checks that it is suitable."""

import inspect
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import yaml

from harness.config import catalogue
from harness.config.building import build, setting_names
from harness.config.locating import locate
from harness.errors import UsageError
from procedures import Quantile, Request, SettingError
from procedures.base import FixedSample
from procedures.targets import check_target


@dataclass(frozen=True)
class Method:
    name: str
    procedure: Any

    @property
    def takes_runs(self) -> bool:
        return hasattr(self.procedure, "runs")


def choose_method(
    name: str | None, assignments: Sequence[str], requests: Sequence[Request], replicated: bool
) -> Method:
    settings = _settings(assignments)
    quantile = isinstance(requests[0].target, Quantile)
    if name is None and replicated:
        across = {"_target_": "harness.analysis.replications.Replications", **settings}
        return Method("replications", build("replications", across))
    name = name or ("fquest" if quantile else "n_skart")
    node = _user_node(name, quantile) if "." in name else catalogue.node("procedure", name)
    where = f"procedure {name}"
    factory = locate(where, node["_target_"])
    if (study := getattr(factory, "study", None)) in ("warmup", "selection"):
        raise UsageError(f"{name} is a {study} procedure, and gives no interval")
    if isinstance(factory, type) and issubclass(factory, FixedSample):
        # None stands for all that the file holds.
        node |= {key: None for key in ("n", "runs") if key in setting_names(where, node)}
    method = Method(name, build(where, node | settings))
    if not callable(method.procedure):
        raise UsageError(f"{name} is not a procedure: it has no __call__(source, request)")
    if method.takes_runs and not replicated:
        raise UsageError(f"{name} needs independent runs; name their column with --replication")
    for request in requests:
        _check(method, request)
    return method


def _settings(assignments: Sequence[str]) -> dict[str, Any]:
    from omegaconf import OmegaConf
    from omegaconf.errors import OmegaConfBaseException

    for text in assignments:
        if "=" not in text.lstrip("="):
            raise UsageError(f"--set takes KEY=VALUE, such as warmup=1000, not {text!r}")
    try:
        settings: Any = OmegaConf.to_container(OmegaConf.from_dotlist(list(assignments)))
    except (OmegaConfBaseException, yaml.YAMLError) as error:
        raise UsageError(f"--set: {str(error).splitlines()[0]}") from None
    return settings


def _user_node(name: str, quantile: bool) -> dict[str, Any]:
    """A class is a procedure as it is; a plain function goes through the adapter."""
    if inspect.isclass(locate("--procedure", name)):
        return {"_target_": name}
    target = "quantile" if quantile else "mean"
    return {"_target_": "procedures.FromFunction", "function": name, "target": target}


def _check(method: Method, request: Request) -> None:
    try:
        check_target(method.procedure, request)
    except SettingError as error:
        quantile = isinstance(request.target, Quantile)
        remedy = "leave out --quantile" if quantile else "give --quantile"
        raise UsageError(f"{method.name}: {error}; {remedy} or choose another") from None
    try:
        getattr(method.procedure, "check", lambda request: None)(request)
    except SettingError as error:
        raise UsageError(f"{method.name}: {error}") from None
