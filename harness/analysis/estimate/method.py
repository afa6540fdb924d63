"""Builds the procedure that the user named, and checks that it is suitable."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import cast

from harness.analysis.estimate.answer import Units
from harness.analysis.findings import Option
from harness.analysis.options import Options
from harness.errors import UsageError
from harness.loading import catalogue
from harness.loading.building import build_procedure, locate, parameters_of, setting_names
from harness.loading.validation import check_known
from procedures import Mean, Procedure, Quantile, Request, SettingError
from procedures.base import GivenLength
from procedures.interface import Target
from procedures.steady import NSteady, Steady
from procedures.targets import check_target

ACROSS_RUNS = "replications"


@dataclass(frozen=True)
class Method:
    """`note` says what the user might not expect: why it was chosen, or what level is assumed.

    With `across_runs`, the procedure only finds the warm-up for replication/deletion of any target.
    """

    name: str
    procedure: Procedure
    is_default: bool = False
    note: str | None = None
    across_runs: bool = False

    @property
    def takes_runs(self) -> bool:
        return hasattr(self.procedure, "runs")

    @property
    def checks_itself(self) -> bool:
        return isinstance(self.procedure, NSteady | Steady)

    @property
    def units(self) -> Units:
        if self.checks_itself:
            return "batches"
        from procedures.mean import ReplicationsT

        return "rows" if isinstance(self.procedure, ReplicationsT) else "runs"

    @property
    def is_sequential(self) -> bool:
        return bool(getattr(self.procedure, "sequential", True))


def choose_methods(options: Options, replicated: bool, live: bool = False) -> dict[Target, Method]:
    """One for each target, and for the mean if ratios or controls need it.

    A `live` run can be made as long as the procedure likes.
    """
    given, settings = options.procedure, options.settings
    methods, means = {}, [Mean()] if options.ratio or options.control else []
    for target in (*options.targets, *means):
        quantile = isinstance(target, Quantile)
        if given is None:
            method = _default(settings, quantile, replicated, live)
        elif given == ACROSS_RUNS:
            method = across_runs(settings)
        else:
            method = _resolved(given, settings, quantile)
        _check(method, options.request(target))
        note = method.note or getattr(method.procedure, "assumed_level", None)
        methods[target] = replace(method, note=note)
    return methods


def _default(
    settings: Mapping[str, object], quantile: bool, replicated: bool, live: bool
) -> Method:
    if live:
        return Method("steady", Steady(), is_default=True)
    if replicated and settings == {"warmup": 0}:
        note = "With warmup=0, each run counts whole, as for a terminating model."
        return replace(across_runs(settings), note=note)
    foreign = settings.keys() - parameters_of(NSteady).keys()
    if foreign and not replicated:
        name = "fquest" if quantile else "n_skart"
        if foreign <= catalogue.node("procedure", name).keys():
            note = f"{min(foreign)} is a setting of {name}, so {name} ran in place of n_steady."
            return replace(_resolved(name, settings, quantile), note=note)
    return replace(_resolved("n_steady", settings, quantile), is_default=True)


def across_runs(settings: Mapping[str, object]) -> Method:
    check_known(settings, ["warmup"], f"procedure {ACROSS_RUNS} has no setting")
    method = _resolved("replication_deletion", {"warmup": "mser", **settings}, quantile=False)
    return replace(method, name=ACROSS_RUNS, across_runs=True)


def _resolved(given: object, settings: Mapping[str, object], quantile: bool) -> Method:
    path, node = catalogue.resolve("procedure", given)
    (name,) = catalogue.names_for("procedure", [path])
    where = f"procedure {name}"
    if not isinstance(node, dict):
        return Method(name, cast(Procedure, node))
    factory = locate(where, node["_target_"])
    if (study := getattr(factory, "study", None)) in ("warmup", "selection"):
        raise UsageError(f"{name} is a {study} procedure, and gives no interval")
    # None stands for all that the data holds.
    if isinstance(factory, type) and issubclass(factory, GivenLength):
        node = node | {key: None for key in ("n", "runs") if key in setting_names(where, node)}
    adapter = {"n": None, "target": "quantile" if quantile else "mean"}
    return Method(name, build_procedure(where, {**node, **settings}, adapter))


def _check(method: Method, request: Request) -> None:
    name, procedure = method.name, method.procedure
    if not callable(procedure):
        raise UsageError(f"{name} is not a procedure: it has no __call__(source, request)")
    if method.across_runs:
        return
    try:
        check_target(procedure, request)
    except SettingError as error:
        quantile = isinstance(request.target, Quantile)
        remedy = f"leave out {Option('quantile')}" if quantile else f"give {Option('quantile')}"
        raise SettingError(f"{name}: {error}; {remedy} or choose another") from None
    try:
        getattr(procedure, "check", lambda request: None)(request)
    except SettingError as error:
        raise SettingError(f"{name}: {error}") from None
