"""The Python calls: `estimate` for a series or a model, and `analyze` for what the command does."""

import weakref
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from os import PathLike, fspath
from typing import Any, Literal, TypedDict, TypeGuard, Unpack, overload

from harness.analysis.estimate.answer import Answer
from harness.analysis.estimate.intervals import attempt, measure
from harness.analysis.estimate.method import Method, choose_methods
from harness.analysis.estimate.pipeline import Measure, answer_question
from harness.analysis.options import FILE, Options
from harness.analysis.results import Analysis, Estimate
from harness.analysis.select.arrays import is_frame, series_from
from harness.analysis.select.series import Dataset, Series
from harness.errors import JobError, UsageError
from harness.sampling.sample_paths import MAX_OBSERVATIONS
from procedures import InsufficientData, Procedure, ProcedureError, Request
from procedures.interface import Array, Target
from procedures.steady import Steady

# Results keep their data for `plot`, but a loop that collects results must not fill the memory.
_MOST_KEPT = 2**25
_kept: weakref.WeakKeyDictionary[Series, int] = weakref.WeakKeyDictionary()

Names = str | int | Sequence[str | int] | None
TargetLike = Target | str | float


class _Keywords(TypedDict, total=False):
    procedure: Procedure | str | None
    confidence: float
    precision: float | None
    absolute_precision: float | None
    seed: int
    max_observations: int


@overload
def estimate(
    data: object,
    *,
    quantile: float | None = None,
    target: TargetLike | None = None,
    **options: Unpack[_Keywords],
) -> Estimate: ...
@overload
def estimate(
    data: object,
    *,
    quantile: Sequence[float] | Array | None = None,
    target: TargetLike | Sequence[TargetLike] | None = None,
    **options: Unpack[_Keywords],
) -> Analysis: ...
def estimate(
    data: object,
    *,
    quantile: float | Sequence[float] | Array | None = None,
    target: TargetLike | Sequence[TargetLike] | None = None,
    procedure: Procedure | str | None = None,
    confidence: float = 0.95,
    precision: float | None = None,
    absolute_precision: float | None = None,
    seed: int = 1,
    max_observations: int = MAX_OBSERVATIONS,
) -> Estimate | Analysis:
    """A confidence interval for the steady-state mean, or for another target.

    Args:
        data: A series, a list of runs, a model with `blocks(rng)`, or an iterable.
        quantile: A quantile's p. A list gives a sequence of results, all from one run.
        target: "mean", a quantile's p or "above:X", or a list of these.
        procedure: A name or an object. The default is `n_steady` for recorded data, else `steady`.
        confidence: The level of each interval.
        precision: The half-length wanted, as a fraction of the estimate.
        absolute_precision: The same in the output's units.
        seed: A model's seed.
        max_observations: The most that is drawn from a model or an iterable.

    Raises:
        ProcedureError: The data allow no interval. If a model reached `max_observations`, the
            error's `interval` is the interval so far.
    """
    results = _from_objects({None: data}, Options.of(locals()), _measure_or_raise)
    _limit_memory(results._answers[0].series)
    asked = quantile if target is None else target
    several = isinstance(asked, list | tuple) or getattr(asked, "ndim", 0) > 0
    return results if several or len(results) > 1 else results[0]


def analyze(
    data: object,
    *,
    column: Names = None,
    target: TargetLike | Sequence[TargetLike] | None = None,
    quantile: float | Sequence[float] | Array | None = None,
    by: Names = None,
    compare: object = None,
    best: Literal["min", "max"] | None = None,
    joint: bool = False,
    replication: str | int | None = None,
    time: str | int | None = None,
    where: Names = None,
    derive: Names = None,
    pool: Names = None,
    control: Mapping[str, float] | Names = None,
    ratio: Names = None,
    distribution: bool = False,
    procedure: Procedure | str | None = None,
    confidence: float = 0.95,
    precision: float | None = None,
    absolute_precision: float | None = None,
    seed: int = 1,
    max_observations: int = MAX_OBSERVATIONS,
    sheet: str | int | None = None,
    table: str | int | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Analysis:
    """All that `python -m harness analyze` does, with its flags as keywords.

    A flag that may be repeated takes a list. A column is a name, or a number from 1.

    Args:
        data: A path or a DataFrame, a list of either, anything that `estimate` takes, or a dict
            from scenarios' names to any one of these.
        column: The outputs to analyse, or "all".
        by: The columns whose values are the groups, or "file".
        compare: The group to subtract from each of the others.
        best: Find the groups that may have the least or the greatest mean.
        joint: Make the confidence hold for all the intervals at once.
        replication: The column that says which run a row belongs to.
        time: The clock by which to weight each value.
        where: Conditions that a row must pass, such as "time>=100".
        derive: New columns, such as "wait=end-start".
        pool: Columns whose rows may be mixed with no warning.
        control: Control variates, each with its known mean.
        ratio: Ratios of two columns' means, such as "cost/served".
        distribution: Add a histogram and a density, with intervals.
        target, quantile, procedure, confidence, precision, absolute_precision, seed,
            max_observations: As for `estimate`.
        sheet, table, delimiter, decimal, encoding: How to read a file that is ambiguous.

    Raises:
        JobError: No result has an interval. If only some have none, they carry their `error`.
    """
    options = Options.of(locals())
    items = list(data) if isinstance(data, list | tuple) and data else [data]
    scenarios = {str(name): x for name, x in data.items()} if isinstance(data, Mapping) else None
    if scenarios and all(_is_path(x) or is_frame(x) for x in scenarios.values()):
        results = _from_tables(scenarios.items(), replace(options, by=(FILE, *options.by)))
        results._by = results._by and results._by.replace(FILE, "scenario", 1)
    elif _is_path(items[0]) or (is_frame(items[0]) and len(items) > 1):
        names = (fspath(x) if _is_path(x) else f"table {i}" for i, x in enumerate(items, 1))
        results = _from_tables(zip(names, items, strict=True), options)
    elif is_frame(items[0]) or options.names_columns:
        results = _from_tables([("the table", items[0] if is_frame(items[0]) else data)], options)
    else:
        results = _from_objects({None: data} if scenarios is None else scenarios, options, attempt)
    if len(results.errors) == len(results):
        raise JobError("\n".join(results.errors))
    return results


def _is_path(data: object) -> TypeGuard[str | PathLike[str]]:
    return isinstance(data, str | PathLike)


def _from_tables(inputs: Iterable[tuple[str, object]], options: Options) -> Analysis:
    from harness.analysis.sources import analyze_tables  # late, since it loads Arrow

    plain = [(name, fspath(x) if _is_path(x) else x) for name, x in inputs]
    return analyze_tables(plain, options)


def _from_objects(groups: Mapping[Any, object], options: Options, how: Measure) -> Analysis:
    seed, limit = options.seed, options.max_observations
    # Each scenario's model gets a seed of its own, so that the scenarios are independent.
    every = [series_from(x, seed + i, limit, name) for i, (name, x) in enumerate(groups.items())]
    if not every:
        raise UsageError("the dict of scenarios is empty")
    runs = [series.live for series in every if series.live]
    if 0 < len(runs) < len(every):
        raise UsageError("the scenarios must be all recorded, or all models and iterables")
    methods = choose_methods(options, all(series.replicated for series in every), live=bool(runs))
    dataset = Dataset({series.group: {"": series} for series in every})
    dataset.by = None if None in groups else "scenario"
    with ExitStack() as stack:
        for run in runs:
            stack.enter_context(run.replication)
        return Analysis(answer_question(dataset, options, methods, how), dataset.by)


def _measure_or_raise(method: Method, series: Series, request: Request) -> Answer:
    try:
        return measure(method, series, request)
    except ProcedureError as error:
        if (so_far := vars(error).pop("so_far", None)) is None:
            raise
        if isinstance(steady := method.procedure, Steady):
            low_cap = series.size < steady.shortest_run and so_far.precision_met is not False
            if low_cap or isinstance(error, InsufficientData):
                return so_far
        vars(error)["interval"] = interval = Analysis([so_far])[0]
        error.add_note(f"This error's `interval` is the one so far: {interval}")
        raise


def _limit_memory(series: Series) -> None:
    # Copy what was used, so that the model's far larger buffer can be freed.
    if series.live:
        series.runs, series.live = [run.copy() for run in series.runs], None
    if series.size > _MOST_KEPT // 1000:
        _kept[series] = series.size
    while sum(_kept.values()) > _MOST_KEPT and len(_kept) > 1:
        del _kept[oldest := next(iter(_kept))]
        oldest.release()
