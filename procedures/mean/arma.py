"""The autocorrelations of a small ARMA model fitted to batch means."""

import math

import numpy as np
import scipy

from procedures.interface import Array, trace
from procedures.numerics.moments import unit_deviations
from procedures.variance.autoregressive import yule_walker

_MOVING_AVERAGES = np.arange(-9, 10) / 10
_MOST_PARAMETERS = 2
# Transforms are this many times the data's length, so that wrapping round is negligible.
_PADDING = 8


def arma_correlations(values: Array) -> Array:
    """Lags 1 to k - 1 under AR(1), AR(2), MA(1) or ARMA(1, 1), whichever has the least BIC.

    Each moving-average coefficient on a grid is filtered out, and the Yule-Walker equations fit
    what is left. Every model is thus stationary and invertible, and no search can fail.
    """
    k = len(values)
    length = 2 * scipy.fft.next_fast_len(_PADDING * k // 2, real=True)

    def power(series: Array) -> Array:
        return np.abs(np.fft.rfft(series, length)) ** 2

    thetas = _MOVING_AVERAGES[:, None]
    gains = 1 + thetas**2 + 2 * thetas * np.cos(2 * math.pi * np.fft.rfftfreq(length))
    filtered = np.fft.irfft(power(unit_deviations(values)[0]) / gains)
    models = [
        (k * math.log(fit.noise_variance) + parameters * math.log(k), i, fit)
        for i, theta in enumerate(_MOVING_AVERAGES)
        for fit in yule_walker(filtered[i, : _MOST_PARAMETERS + 1])
        if 1 <= (parameters := fit.order + bool(theta)) <= _MOST_PARAMETERS
    ]
    _, i, fit = min(models, key=lambda model: model[0])
    trace("ARMA fit: phi %s, theta %.1f", -fit.coefficients[1:], _MOVING_AVERAGES[i])
    covariances = np.fft.irfft(gains[i] / power(fit.coefficients))
    return covariances[1:k] / covariances[0]
