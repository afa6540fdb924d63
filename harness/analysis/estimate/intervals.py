"""Applies a procedure to a series, and checks the data whichever procedure it is."""

import traceback
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from harness.analysis.estimate.answer import Answer
from harness.analysis.estimate.method import Method, across_runs
from harness.analysis.estimate.runs import check_lengths, each_run, replication_deletion
from harness.analysis.findings import Finding, Option, figures
from harness.analysis.select.live import TrackedSource
from harness.analysis.select.series import Series
from harness.errors import UsageError
from harness.sampling.procedure_call import run_procedure
from harness.sampling.sample_paths import ObservationLimit
from procedures import (
    DegenerateData,
    Exceedance,
    InsufficientData,
    Interval,
    Mean,
    ProcedureError,
    Quantile,
    Request,
    SettingError,
)
from procedures.interface import Array
from procedures.steady import Check, Examination, NSteady, examine

# The other checks ask for a steady state, which the runs of a terminating model do not have.
_CHECKS_OF_WHOLE_RUNS = ("light_tails", "runs_differ")
_TOO_NARROW = 0.5


def attempt(method: Method, series: Series, request: Request) -> Answer:
    """As `measure`, but returns an answer with an `error` if the procedure fails."""
    try:
        return measure(method, series, request)
    except Exception as error:  # a user's procedure, or another package, may raise anything
        return _failed(method, series, request, error)


def _failed(method: Method, series: Series, request: Request, error: Exception) -> Answer:
    if isinstance(error, SettingError):
        raise UsageError(f"{method.name}: {error}") from None
    if isinstance(error, UsageError):  # a bad line of a stream
        raise error
    failed = Answer(series, request, method.name, units=method.units)
    if not isinstance(error, ProcedureError):
        frame = traceback.extract_tb(error.__traceback__)[-1]
        raised = f"{type(error).__name__} at {frame.filename}:{frame.lineno}"
        return replace(failed, error=f"{method.name} raised {raised}: {str(error).strip()}")
    message = f"{method.name}{' ' if isinstance(error, InsufficientData) else ': '}{error}"
    degenerate, needed = isinstance(error, DegenerateData), getattr(error, "needed", None)
    short_file = needed and not (series.replicated or series.live or method.is_sequential)
    has_t_interval = series.size > 1 and not isinstance(request.target, Quantile)
    if short_file and has_t_interval and method.units != "rows":
        remedy = Option("procedure", "replications_t")
        message += f". If each row is the result of an independent run, give {remedy}"
    if so_far := getattr(error, "so_far", None):
        if method.checks_itself or isinstance(error, ObservationLimit):
            return so_far
        message += "; the interval so far, by n_steady, is {1} to {2}".format(
            *figures(so_far.interval)
        )
        if so_far.needed and so_far.needed > (needed or 0):
            needed = so_far.needed
            message += f"; the precision would take about {needed:,}"
    return replace(failed, error=message, needed=needed and int(needed), degenerate=degenerate)


def measure_jointly(method: Method, series: Series, requests: Sequence[Request]) -> list[Answer]:
    """The answers of the procedure's `jointly`, or none if it lacks one that suits the data."""
    procedure, targets = method.procedure, [request.target for request in requests]
    # Under time weighting, a mean and a quantile come from different series.
    mixed = bool(series.paths) and Mean() in targets
    supported = getattr(procedure, "targets", None) or [*map(type, targets)]
    if not hasattr(procedure, "jointly") or mixed or (series.replicated and not method.takes_runs):
        return []
    if len(requests) < 2 or not all(type(target) in supported for target in targets):
        return []
    source = series.source(targets[0])
    try:
        if isinstance(procedure, NSteady):
            found: Sequence[Interval | Examination] = procedure.examine_jointly(source, requests)
        else:  # each is checked as any procedure's interval is
            intervals = procedure.jointly(source, requests)
            found = [run_procedure(lambda *_, x=x: x, source, Request()) for x in intervals]
        pairs = zip(requests, found, strict=True)
        answers = [_checked(method, series, *pair, source.runs) for pair in pairs]
    except ProcedureError:  # the caller then tries each target, and reports its error
        return []
    except Exception as error:
        return [_failed(method, series, request, error) for request in requests]
    if series.live:
        series.hold(source.runs)
    if any(_deleted_more_than_set(method, answer) for answer in answers):
        return []
    note = f"{method.name} made these intervals together, allowing for their correlation."
    return [replace(answer, notes=(note,)).with_projection() for answer in answers]


def _deleted_more_than_set(method: Method, answer: Answer) -> bool:
    warmup = getattr(method.procedure, "warmup", None)
    is_count = method.is_default and isinstance(warmup, int | float)
    return is_count and answer.warmup != warmup and len(answer.used) > 1


def measure(method: Method, series: Series, request: Request) -> Answer:
    """If a sequential procedure runs out of data, its error carries the answer `so_far`."""
    if series.replicated:
        answer = _from_runs(method, series, request)
    else:
        answer = _from_one_run(method, series, request)
    assert answer.interval is not None
    if answer.interval.half_length == 0 and answer.units != "batches":
        answer = answer.plus(Finding("no_width"))
    if method.note:
        answer = replace(answer, notes=(method.note, *answer.notes))
    unsettled = any(check.name == "settled" and not check.passed for check in answer.checks)
    if unsettled and answer.warmup and request.target == Mean() and len(series.runs) == 1:
        note = f"With nothing dropped, the mean is {series.runs[0].mean():.4g}."
        answer = replace(answer, notes=(*answer.notes, note))
    return answer.with_projection()


def _from_one_run(method: Method, series: Series, request: Request) -> Answer:
    live = series.live
    if method.takes_runs and not method.checks_itself and (method.across_runs or not live):
        raise UsageError(
            f"{method.name} needs recorded, independent runs; give several files, or name their "
            f"column with {Option('replication')}"
        )
    source = series.source(request.target)
    try:
        return _run(method, series, source, request)
    except (InsufficientData, ObservationLimit) as stop:
        if not source.ran_out:
            raise
        if live and len(source.runs) <= 1:
            series.hold([live.everything()])
        if live and live.is_stream and not method.is_sequential and len(source.runs) <= 1:
            return _run(method, series, series.source(request.target, recorded=True), request)
        if method.is_sequential and series.size:
            try:
                vars(stop)["so_far"] = _so_far(method, series, request, stop)
            except ProcedureError as error:
                if method.checks_itself and isinstance(stop, InsufficientData):
                    raise error from None
        raise
    finally:
        if live and sum(map(len, source.runs)) > series.size:
            series.hold(source.runs)


def _so_far(method: Method, series: Series, request: Request, stop: ProcedureError) -> Answer:
    source = series.source(request.target, recorded=True)
    answer = _run(Method("n_steady", NSteady()), series, source, request)
    capped = isinstance(stop, ObservationLimit)
    cause = "max_observations was reached" if capped else "the data ended"
    stopped = f"{cause} at {series.size:,}, before {method.name} was satisfied"
    if answer.precision_met is False:
        return answer.with_projection(Finding("cut_short", {"stopped": stopped}))
    return replace(answer, notes=(f"All the data went to n_steady, since {stopped}.",))


def _from_runs(method: Method, series: Series, request: Request) -> Answer:
    runs, plain = series.observations(request.target), Request(request.target, request.confidence)
    deletes = method.across_runs or (method.units == "rows" and series.size == len(runs))
    if method.takes_runs and not deletes:
        return _pooled(method, series, request)
    if len(runs) < 2:
        remedy = f"to analyse a single run, leave out {Option('replication')}"
        raise ProcedureError(f"needs at least 2 runs but has 1; {remedy}")
    findings: list[Finding] = []
    if deletes:
        interval, findings = replication_deletion(method.procedure, runs, series.labels, plain)
    else:
        interval, runs = each_run(method.procedure, runs, series.labels, plain)
    if isinstance(request.target, Exceedance):
        interval = replace(interval, low=max(0.0, interval.low), high=min(1.0, interval.high))
    answer = _checked(method, series, request, interval, runs)
    return replace(answer, findings=(*findings, *check_lengths(series.lengths), *answer.findings))


def _pooled(method: Method, series: Series, request: Request) -> Answer:
    """Falls back on the t interval across runs if they are too short, or to keep a set warm-up."""
    warmup = getattr(method.procedure, "warmup", None)
    try:
        answer = _run(method, series, series.source(request.target), request)
    except InsufficientData:
        whole = method.is_default or (method.checks_itself and warmup == 0)
        if not whole or len(series.runs) < 2:
            raise
        note = "The runs are too short for n_steady, so this is the t interval across them."
    else:
        if not method.checks_itself and sum(answer.used) < series.size:
            return answer.plus(Finding("cut_runs"))
        if not _deleted_more_than_set(method, answer):
            return answer
        note = "n_steady would delete more than you set, so this is the t interval across the runs."
    across = across_runs({} if warmup is None else {"warmup": warmup})
    return replace(_from_runs(across, series, request), notes=(note,))


def _run(method: Method, series: Series, source: TrackedSource, request: Request) -> Answer:
    if isinstance(procedure := method.procedure, NSteady):
        return _checked(method, series, request, procedure.examine(source, request), source.runs)
    asked = request if method.is_sequential else Request(request.target, request.confidence)
    return _checked(method, series, request, run_procedure(procedure, source, asked), source.runs)


def _checked(
    method: Method, series: Series, request: Request, own: Interval | Examination, runs: list[Array]
) -> Answer:
    """Runs n_steady's checks on the data that another procedure kept."""
    interval, ours = (own.interval, own) if isinstance(own, Examination) else (own, None)
    with suppress(ProcedureError):
        kept = runs if method.checks_itself else [run[interval.warmup or 0 :] for run in runs]
        ours = ours or examine(kept, request.target, request.confidence)
    failures = _failures(checks := ours.checks if ours else ())
    warned = tuple(failures.get(x, Finding("procedure", {"text": x})) for x in interval.warnings)
    size = interval.extras.get("effective_size", ours.effective_size if ours else None)
    used, scale = tuple(map(len, runs)), ours.time_scale if ours else None
    answer = Answer(series, request, method.name, interval, used, warned, units=method.units)
    answer = replace(answer, checks=checks, effective_size=size, time_scale=scale)
    if ours is None or ours is own or (method.checks_itself and not series.replicated):
        return answer
    if series.replicated and getattr(method.procedure, "warmup", None) == 0:
        checks = tuple(check for check in checks if check.name in _CHECKS_OF_WHOLE_RUNS)
        answer = replace(answer, checks=checks, effective_size=None, time_scale=None)
        return answer.plus(*_failures(checks).values())
    return answer.plus(*(failures.values() or _disagreement(interval, ours.interval, len(runs))))


def _failures(checks: Sequence[Check]) -> dict[str, Finding]:
    failed = (check for check in checks if not check.passed)
    return {c.message: Finding("check", {"name": c.name, "text": c.message}) for c in failed}


def _disagreement(theirs: Interval, ours: Interval, runs: int) -> list[Finding]:
    _, low, high = figures(ours)
    if ours.warmup and not ours.low <= theirs.estimate <= ours.high:
        return [Finding("start_bias", {"low": low, "high": high, "warmup": ours.warmup})]
    # An interval across a few runs is often short by chance, and its t allows for that.
    if runs == 1 and theirs.half_length < _TOO_NARROW * ours.half_length:
        return [Finding("too_narrow", {"low": low, "high": high})]
    return []
