"""Cycle times in the central-server model of a computer, a closed queueing network."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy

from procedures.settings import POSITIVE, ListOf, Whole, require, setting
from processes.interface import Array, CheckedProcess, block_sizes
from processes.laws import inverse, markov_reward_variance
from processes.queue_kernels import central_server_in_place

_MOST_JOBS = 100
_MOST_STATES = 6_000


@dataclass(frozen=True, kw_only=True)
class CentralServer(CheckedProcess):
    """The time between a job's successive arrivals at the CPU, in the order of those arrivals.

    After the CPU, a job visits one device, chosen by `device_probabilities`, and returns. Each
    station has one exponential server, first come first served. All jobs reach the CPU at time 0.
    """

    jobs: int = setting(8, Whole(1, _MOST_JOBS), "Jobs that circulate")
    cpu_rate: float = setting(1.0, POSITIVE, "The CPU's service rate")
    device_rates: tuple[float, ...] = setting((0.45, 0.05), ListOf(POSITIVE), "Service rates")
    device_probabilities: tuple[float, ...] = setting(
        (0.9, 0.1), ListOf(POSITIVE), "Chance of going to each device; they sum to 1"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        rates, chances = self.device_rates, self.device_probabilities
        require(
            len(rates) == len(chances),
            "device_rates and device_probabilities need one entry per device, "
            f"not {len(rates)} and {len(chances)}",
        )
        require(
            math.isclose(sum(chances), 1),
            f"device_probabilities must sum to 1, not {list(chances)}",
        )

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        edges = np.cumsum(self.device_probabilities)[:-1]
        arrivals, cycles = np.zeros((2, self.jobs))
        free = np.zeros(len(self._rates))
        # The arrivals at time 0 end no cycle.
        skip = self.jobs
        for size in block_sizes():
            block, services = rng.random(size), rng.standard_exponential((size, 2))
            central_server_in_place(block, services, edges, 1 / self._rates, arrivals, cycles, free)
            yield block[skip:]
            skip = 0

    @property
    def _rates(self) -> Array:
        return np.array([self.cpu_rate, *self.device_rates])

    @property
    def _demands(self) -> Array:
        """The mean service that one cycle asks of each station, the CPU first."""
        return np.array([1.0, *self.device_probabilities]) / self._rates

    @property
    def mean(self) -> float:
        """By mean-value analysis: an arrival sees the network's steady state without itself."""
        present = np.zeros(len(self._rates))
        for jobs in range(1, self.jobs + 1):
            times = self._demands * (1 + present)
            present = jobs * times / times.sum()
        return float(times.sum())

    def cdf(self, x: float) -> float:
        """No job can overtake another between the CPU and a device, nor affect one ahead of it.

        On such a path the two times are jointly those of serving a + 1 jobs at the CPU and,
        independently, b + 1 at the device, where (a, b) are the numbers at the two stations in
        the steady state of the network with one job fewer.
        """
        if not 0 < x < math.inf:
            return float(x > 0)
        return sum(
            chance * _erlang_sum_cdf(x, self._found(device), self.cpu_rate, self._rates[device])
            for device, chance in enumerate(self.device_probabilities, start=1)
        )

    def quantile(self, p: float) -> float:
        return inverse(self.cdf, p, 0.0, self.mean)

    def _found(self, device: int) -> Array:
        """The product-form chances of a jobs at the CPU and b at `device`, indexed [a, b]."""
        counts = np.arange(self.jobs)
        weights = (self._demands / self._demands.max())[:, None] ** counts
        elsewhere = (counts == 0).astype(np.float64)
        for station in np.delete(weights, [0, device], axis=0):
            elsewhere = np.convolve(elsewhere, station)[: self.jobs]
        rest = self.jobs - 1 - np.add.outer(counts, counts)
        chances = np.outer(weights[0], weights[device]) * np.where(rest >= 0, elsewhere[rest], 0)
        return np.asarray(chances / chances.sum())

    @property
    def variance_parameter(self) -> float:
        if math.comb(self.jobs + len(self.device_rates), self.jobs) > _MOST_STATES:
            raise AttributeError(
                f"the variance parameter is computed only for up to {_MOST_STATES:,} states"
            )
        return _variance_parameter(self)


def _erlang_sum_cdf(x: float, chances: Array, first_rate: float, second_rate: float) -> float:
    """The chance that a + 1 services at one rate and b + 1 at another take at most x.

    (a, b) is drawn from `chances`. The integral is over the faster station's time, in units of
    its mean service, so that the integrand is smooth however much the rates differ.
    """
    if first_rate < second_rate:
        return _erlang_sum_cdf(x, chances.T, second_rate, first_rate)
    counts = np.arange(len(chances))
    log_factorials = scipy.special.gammaln(counts + 1)

    def integrand(t: float) -> float:
        densities = np.exp(counts * math.log(t) - t - log_factorials)
        left = max(0.0, second_rate * (x - t / first_rate))
        return float(densities @ chances @ scipy.special.gammainc(counts + 1, left))

    end = min(first_rate * x, scipy.special.gammainccinv(len(chances), 1e-17))
    return float(scipy.integrate.quad(integrand, 0, end, epsabs=1e-14, epsrel=1e-12)[0])


@lru_cache
def _variance_parameter(model: CentralServer) -> float:
    """Every job is always in a cycle, so the cycle times add up to `jobs` times the time passed.

    Their deviations from the mean are thus a reward of the chain of the queue lengths: `jobs`
    per unit of time, less the mean at each arrival at the CPU.
    """
    stations = len(model._rates)
    placings = itertools.combinations_with_replacement(range(stations), model.jobs)
    states = np.array([np.bincount(placing, minlength=stations) for placing in placings])
    index = {tuple(state): i for i, state in enumerate(states)}
    unit = np.eye(stations, dtype=int)
    targets, rates, rewards = [], [], []
    for device, chance in enumerate(model.device_probabilities, start=1):
        for origin, to, rate, reward in (
            (0, device, model.cpu_rate * chance, 0.0),
            (device, 0, model._rates[device], -model.mean),
        ):
            moved = states - unit[origin] + unit[to]
            targets.append([index.get(tuple(state), i) for i, state in enumerate(moved)])
            rates.append(rate * (states[:, origin] > 0))
            rewards.append([reward])
    chances = scipy.special.softmax(states @ np.log(model._demands))
    per_time = markov_reward_variance(
        chances, np.array(targets), np.array(rates), np.array(rewards), float(model.jobs)
    )
    return per_time * model.mean / model.jobs
