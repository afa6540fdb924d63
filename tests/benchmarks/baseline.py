"""The stated baseline: SQSTS as a careful programmer would first write it.

A compiled two-heap running quantile, two NumPy exponential draws per customer, a compiled Lindley
recursion, a fresh path for each quantile, and every step of the paper with no shortcuts. It shares
no code with the product, so the ordinary tests also use it as an independent reference.
"""

import math

import numba
import numpy as np
from scipy import stats


@numba.njit(cache=True, inline="always")
def _push(heap, size, value):
    i = size
    while i > 0 and heap[(i - 1) >> 1] > value:
        heap[i] = heap[(i - 1) >> 1]
        i = (i - 1) >> 1
    heap[i] = value


@numba.njit(cache=True, inline="always")
def _replace_top(heap, size, value):
    top, i = heap[0], 0
    while 2 * i + 1 < size:
        child = 2 * i + 1
        if child + 1 < size and heap[child + 1] < heap[child]:
            child += 1
        if heap[child] >= value:
            break
        heap[i] = heap[child]
        i = child
    heap[i] = value
    return top


@numba.njit(cache=True)
def signed_areas(batches, p):
    """Constant-weight areas and batch quantiles. `lower` holds the smallest ceil(kp), negated."""
    b, m = batches.shape
    lower, upper, running = np.empty(m), np.empty(m), np.empty(m)
    areas, quantiles = np.empty(b), np.empty(b)
    for j in range(b):
        size = 0
        for k in range(m):
            value = batches[j, k]
            if size < math.ceil((k + 1) * p * (1 - 2.0**-50)):
                if k > size and value > upper[0]:
                    value = _replace_top(upper, k - size, value)
                _push(lower, size, -value)
                size += 1
            else:
                if value < -lower[0]:
                    value = -_replace_top(lower, size, -value)
                _push(upper, k - size, value)
            running[k] = -lower[0]
        total = 0.0
        for k in range(m):
            total += (k + 1) * (running[m - 1] - running[k])
        areas[j] = math.sqrt(12) * total / m**1.5
        quantiles[j] = running[m - 1]
    return areas, quantiles


@numba.njit(cache=True)
def _lindley(delays, services, gaps, delay):
    for i in range(len(delays)):
        delays[i] = delay
        delay = max(delay + (services[i] - gaps[i]), 0.0)
    return delay


class HeavyQueue:
    """The paper's M/M/1 delays, generated as they are asked for."""

    def __init__(self, seed):
        self.rng = np.random.default_rng(seed)
        self.delay = max(0.0, self.rng.gamma(113) - self.rng.exponential(1 / 0.9))
        self.values = np.empty(0)

    def first(self, n):
        known = len(self.values)
        if n > known:
            values = np.empty(n)
            values[:known] = self.values
            services = self.rng.exponential(1.0, n - known)
            gaps = self.rng.exponential(1 / 0.9, n - known)
            self.delay = _lindley(values[known:], services, gaps, self.delay)
            self.values = values
        view = self.values[:n]
        view.flags.writeable = False
        return view


def _von_neumann_p_value(y):
    b = len(y)
    c = 1 - np.sum(np.diff(y) ** 2) / (2 * np.sum((y - y.mean()) ** 2))
    return math.erfc(abs(c) * math.sqrt((b * b - 1) / (b - 2) / 2))


def sqsts(source, p, goal=lambda estimate: math.inf, alpha=0.05, areas_of=signed_areas):
    """The estimate, half-length, batch count, batch size and warm-up."""
    b, m = 64, 512 if 0.05 <= p <= 0.95 else 4096
    for p_value in (_von_neumann_p_value, lambda y: stats.shapiro(y).pvalue):
        for attempt in range(100):
            areas, _ = areas_of(source.first(b * m).reshape(b, m), p)
            if p_value(areas) >= 0.3 * math.exp(-0.2 * attempt**2.3):
                break
            m = round(m * math.sqrt(2))
    warmup, b, m = m, 16, 4 * m
    while True:
        n = b * m
        sample = source.first(warmup + n)[warmup:]
        areas, quantiles = areas_of(sample.reshape(b, m), p)
        index = math.ceil(round(n * p, 6)) - 1
        estimate = np.partition(sample, index)[index]
        variance = (np.sum(areas**2) + m * np.sum((quantiles - estimate) ** 2)) / (2 * b - 1)
        half_length = stats.t.ppf(1 - alpha / 2, 2 * b - 1) * math.sqrt(variance / n)
        if half_length <= goal(estimate):
            return estimate, half_length, b, m, warmup
        wanted = math.ceil(b * (half_length / goal(estimate)) ** 2)
        b = min(wanted, 64)
        if b < wanted:
            m = math.ceil(m * sorted([1.05, wanted / b, 1.3])[1])
