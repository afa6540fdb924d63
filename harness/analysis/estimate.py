"""One interval, from an array or from a model that is run for as long as it takes."""

from typing import Any

from harness.sample_paths import Meter, Replication
from harness.studies.interval import run_procedure
from harness.studies.options import MAX_OBSERVATIONS, whole
from procedures import Interval, Mean, Quantile, Recorded, Request
from procedures.targets import check_target


def estimate(
    data: Any,
    *,
    quantile: float | None = None,
    procedure: Any = None,
    confidence: float = 0.95,
    precision: float | None = None,
    absolute_precision: float | None = None,
    seed: int = 1,
    max_observations: int = MAX_OBSERVATIONS,
) -> Interval:
    """A confidence interval for the steady-state mean, or for a quantile if one is named.

    `data` is a series of numbers, a source, or a model with `blocks(rng)`; `seed` and
    `max_observations` apply to a model. The default procedures are N-Skart and FQUEST for
    recorded data, and Skart and SQSTS for a model. Raises a `procedures.ProcedureError` if the
    data allow no interval.
    """
    target = Mean() if quantile is None else Quantile(quantile)
    request = Request(target, confidence, precision, absolute_precision)
    is_model = callable(getattr(data, "blocks", None))
    if procedure is None:
        procedure = _default_procedure(quantile is not None, is_model)
    check_target(procedure, request)
    if not is_model:
        is_source = hasattr(data, "first") and callable(getattr(data, "replication", None))
        return run_procedure(procedure, data if is_source else Recorded(data), request)
    limit = whole("max_observations", max_observations, 1)
    with Replication(data, whole("seed", seed, 0), 0, limit) as replication:
        return run_procedure(procedure, Meter(replication).source(), request)


def _default_procedure(for_quantile: bool, sequential: bool) -> Any:
    if for_quantile:
        from procedures.quantile import SQSTS, FQuest

        return SQSTS() if sequential else FQuest()
    from procedures.mean import NSkart, Skart

    return Skart() if sequential else NSkart()
