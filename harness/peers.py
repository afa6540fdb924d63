"""Other Python packages' intervals, as plain functions for `procedures.FromFunction`.

Each calls its package as that package's manual advises, and leaves the answer as it comes.
"""

import io
import math
import re
import sys
from collections.abc import Callable
from contextlib import redirect_stderr
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from typing import Any, SupportsFloat, TextIO, TypeVar, cast

import numpy as np

from procedures.errors import InsufficientData, SettingError
from procedures.interface import Array, Interval
from procedures.numerics.intervals import symmetric_interval, t_critical
from procedures.shared_change import SharedChange

_Function = TypeVar("_Function", bound=Callable[..., Interval])
# Gives whether the warm-up's end was found, and where.
_Search = Callable[[Array], tuple[bool, int]]

_KIM_N_SKART_MINIMUM = 1280
_KIM_WARNING = re.compile(r"WARNING\(@\w+\): (.+(?:\n.+)?)")
_NOT_EQUILIBRATED = "kim-convergence found no end to the warm-up, so nothing was deleted"
_NO_OPTIMAL_BLOCK = "pyblock found no optimal block size, and asks for more data"
_SHORT_CHAIN = "emcee finds the run shorter than 50 autocorrelation times, and asks for more data"


class MissingExtra(SettingError):
    """The package that a peer wraps is not installed."""


def _needs(module: str) -> Callable[[_Function], _Function]:
    """Have the adapter look for the package, without importing it, before any work starts."""

    def precheck() -> None:
        if find_spec(module) is None:
            raise MissingExtra(
                f"{module.replace('_', '-')} is not installed; it comes with the peers extra: "
                "run pip install '.[peers]' in the harness's folder"
            )

    def mark(function: _Function) -> _Function:
        function.precheck = precheck  # type: ignore[attr-defined]
        return function

    return mark


@_needs("kim_convergence")
def kim_n_skart(series: Array, confidence: float) -> Interval:
    """kim-convergence's N-Skart, after its own search for the warm-up and the batch size."""
    from kim_convergence import N_SKART

    if len(series) < _KIM_N_SKART_MINIMUM:
        raise InsufficientData(_KIM_N_SKART_MINIMUM, len(series))
    method = N_SKART()
    return _kim_interval(method, series, confidence, method.estimate_equilibration_length)


@_needs("kim_convergence")
def kim_default(
    series: Array, confidence: float, refine: bool = True, truncate: bool = True
) -> Interval:
    """What `run_length_control` does by default: its warm-up, then an uncorrelated subsample."""
    from kim_convergence import UncorrelatedSamples

    search = partial(_kim_mser_m, refine=refine) if truncate else None
    return _kim_interval(UncorrelatedSamples(), series, confidence, search)


@_needs("kim_convergence")
def kim_heidelberger_welch(
    series: Array, confidence: float, refine: bool = False, truncate: bool = True
) -> Interval:
    """kim-convergence's spectral interval, after its MSER-5 truncation."""
    from kim_convergence import HeidelbergerWelch

    search = partial(_kim_mser_m, refine=refine) if truncate else None
    return _kim_interval(HeidelbergerWelch(), series, confidence, search)


@_needs("kim_convergence")
def kim_mser(
    series: Array, confidence: float, refine: bool = False, truncate: bool = True
) -> Interval:
    """kim-convergence's MSER-5Y, the MSER interval that it advises for correlated output."""
    from kim_convergence import MSER_m_y

    search = partial(_kim_mser_m, refine=refine) if truncate else None
    return _kim_interval(MSER_m_y(), series, confidence, search)


@_needs("arviz_stats")
def arviz_mean(series: Array, confidence: float) -> Interval:
    """The sample mean, with ArviZ's Monte Carlo standard error for a single chain."""
    from arviz_stats.base import array_stats

    error = array_stats.mcse(series[np.newaxis], method="mean")
    return _normal_interval(series.mean(), error, confidence)


@_needs("arviz_stats")
def arviz_quantile(series: Array, confidence: float, p: float) -> Interval:
    """The sample quantile, with ArviZ's Monte Carlo standard error for a single chain."""
    from arviz_stats.base import array_stats

    error = array_stats.mcse(series[np.newaxis], method="quantile", prob=p)
    return _normal_interval(np.quantile(series, p), error, confidence)


@_needs("arch")
def arch_bartlett(series: Array, confidence: float, **kernel_options: object) -> Interval:
    """The sample mean, with arch's Bartlett long-run variance at its automatic bandwidth."""
    from arch.covariance.kernel import Bartlett

    long_run_variance = np.asarray(Bartlett(series, **kernel_options).cov.long_run).item()
    return _normal_interval(series.mean(), np.sqrt(long_run_variance / len(series)), confidence)


@_needs("pyblock")
def pyblock_mean(series: Array, confidence: float) -> Interval:
    """The mean and standard error of pyblock's optimal blocking.

    Where it finds none and asks for more data, its largest standard error comes with a warning.
    """
    from pyblock.blocking import find_optimal_block, reblock

    levels = reblock(series)
    (optimal,) = find_optimal_block(len(series), levels)
    if math.isnan(optimal):
        widest = max(levels, key=lambda level: level.std_err)
        interval = _normal_interval(levels[0].mean, widest.std_err, confidence)
        return replace(interval, warnings=(_NO_OPTIMAL_BLOCK,))
    level = levels[optimal]
    interval = _normal_interval(level.mean, level.std_err, confidence)
    return replace(interval, batch_size=2**optimal, batch_count=level.ndata)


@_needs("emcee")
def emcee_mean(series: Array, confidence: float, burn_in: float = 2) -> Interval:
    """The mean, with variance tau s^2 / n, after `burn_in` autocorrelation times tau are dropped.

    emcee refuses a run of under 50 tau. Its estimate is then used with a warning, as `quiet` does.
    """
    from emcee.autocorr import AutocorrError, integrated_time

    def time_of(chain: Array) -> tuple[float, tuple[str, ...]]:
        try:
            return float(integrated_time(chain)[0]), ()
        except AutocorrError as error:
            return float(error.tau[0]), (_SHORT_CHAIN,)

    warmup = int(max(0, burn_in * time_of(series)[0])) if burn_in else 0
    kept = series[warmup:]
    tau, warnings = time_of(kept)
    interval = _normal_interval(kept.mean(), np.sqrt(tau * kept.var() / len(kept)), confidence)
    return replace(interval, warmup=warmup, warnings=warnings)


class _StandardError:
    """Stands in for `sys.stderr`. A thread writes to its own buffer, if it has one."""

    def __init__(self) -> None:
        self._stream = sys.stderr

    def __getattr__(self, name: str) -> object:
        return getattr(next(iter(_buffers.of_this_thread()), self._stream), name)


_buffers = SharedChange[io.StringIO](lambda: redirect_stderr(cast(TextIO, _StandardError())))


def _kim_mser_m(series: Array, refine: bool) -> tuple[bool, int]:
    """MSER-5; `refine` adds the costly second search that `run_length_control` makes."""
    from kim_convergence import estimate_equilibration_length, mser_m

    found, point = mser_m(series)
    if found and refine:
        point += estimate_equilibration_length(series[point:])[0]
    return found, point


def _kim_interval(method: Any, series: Array, level: float, search: _Search | None) -> Interval:
    # kim-convergence prints its warnings. Dropping them would make a flagged miss a silent one.
    with _buffers.block(io.StringIO()) as printed:
        found, point = search(series) if search else (True, 0)
        # Where the package would ask for a longer run, an interval with a warning serves it better
        # than a failure, which would count as a miss.
        warmup = int(point) if found else 0
        low, high = method.ci(
            series[warmup:], confidence_coefficient=level, equilibration_length_estimate=warmup
        )
    texts = [" ".join(text.split()) for text in _KIM_WARNING.findall(printed.getvalue())]
    warnings = tuple(dict.fromkeys(texts if found else [*texts, _NOT_EQUILIBRATED]))
    return Interval(float(method.mean), float(low), float(high), warmup=warmup, warnings=warnings)


def _normal_interval(
    estimate: SupportsFloat, standard_error: SupportsFloat, confidence: float
) -> Interval:
    half_length = t_critical(confidence, np.inf) * float(standard_error)
    return symmetric_interval(float(estimate), half_length, degrees_of_freedom=np.inf)
