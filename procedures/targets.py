"""Matches a request's target to what a procedure estimates."""

from dataclasses import replace

from procedures.errors import SettingError
from procedures.interface import Exceedance, Mean, Quantile, Request, Source
from procedures.sources import Indicators

_TARGET_NAMES = {Mean: "a mean", Quantile: "a quantile", Exceedance: "a probability"}


def check_target(procedure: object, request: Request) -> None:
    """Refuse a target that is not among the procedure's `targets`, if it lists any."""
    targets = getattr(procedure, "targets", None)
    asked = type(request.target)
    if targets is None or asked in targets or (asked is Exceedance and Mean in targets):
        return
    offered = " or ".join(_TARGET_NAMES[target] for target in targets)
    raise SettingError(f"this procedure estimates {offered}, not {_TARGET_NAMES[asked]}")


def as_mean_if_needed(
    procedure: object, source: Source, request: Request
) -> tuple[Source, Request]:
    """Turn P(X > x) into the mean of indicators, unless the procedure takes it as it is."""
    target = request.target
    if isinstance(target, Exceedance) and Exceedance not in getattr(procedure, "targets", ()):
        return Indicators(source, target.threshold), replace(request, target=Mean())
    return source, request
