"""The recursions of the queues. Each is the queue's exact dynamics, at O(1) per customer.

Times are measured from the current arrival or busy period, so long runs lose no precision.
"""

import numba
import numpy as np

from processes.interface import Array


@numba.njit(cache=True)
def lindley_in_place(steps: Array, delay: float) -> float:
    """Replace service-minus-interarrival times by delays from `delay` on; return the next one."""
    for i in range(len(steps)):
        step = steps[i]
        steps[i] = delay
        delay = max(delay + step, 0.0)
    return delay


@numba.njit(cache=True)
def tandem_in_place(
    gaps: Array, services: Array, first: float, total: float
) -> tuple[float, float]:
    """Replace interarrival times by times in system.

    `first` and `total` are the previous customer's times to leave station 1 and station 2.
    """
    for i in range(len(gaps)):
        first = max(first - gaps[i], 0.0) + services[0, i]
        total = max(total - gaps[i], first) + services[1, i]
        gaps[i] = total
    return first, total


@numba.njit(cache=True)
def lifo_in_place(
    gaps: Array, arrivals: np.ndarray, stack: Array, depth: int, beneath: int, clock: float
) -> tuple[int, int, int, float]:
    """Run a busy M/M/1 server through one event per gap, and put the delays at the front of `gaps`.

    `stack[:depth]` holds the arrival times of those waiting, above `beneath` initial customers.
    Idle time is skipped. Returns the number of delays and the new depth, beneath and clock.
    """
    count = 0
    for i in range(len(gaps)):
        clock += gaps[i]
        if arrivals[i]:
            stack[depth] = clock
            depth += 1
        elif depth > 0:
            depth -= 1
            gaps[count] = clock - stack[depth]
            count += 1
        elif beneath > 0:
            beneath -= 1
        else:
            clock = gaps[count] = 0.0
            count += 1
    return count, depth, beneath, clock


@numba.njit(cache=True)
def total_delays(steps: Array) -> Array:
    """The sum of the delays in each row's run, which starts empty."""
    totals = np.empty(len(steps))
    for run in range(len(steps)):
        delay = total = 0.0
        for i in range(steps.shape[1]):
            delay = max(delay + steps[run, i], 0.0)
            total += delay
        totals[run] = total
    return totals


@numba.njit(cache=True)
def central_server_in_place(
    uniforms: Array,
    services: Array,
    edges: Array,
    mean_services: Array,
    arrivals: Array,
    cycles: Array,
    free: Array,
) -> None:
    """Replace the uniforms that choose each job's device by cycle times, at O(jobs) for each.

    Jobs reach the devices in the order in which they reach the CPU, so a job's whole cycle is
    known on its arrival. Job j next arrives at `arrivals[j]`, ending a cycle of `cycles[j]`;
    station s has work until `free[s]`. The CPU is station 0.
    """
    for i in range(len(uniforms)):
        job, now = 0, arrivals[0]
        for other in range(1, len(arrivals)):
            if arrivals[other] < now:
                job, now = other, arrivals[other]
        device = 1
        for edge in edges:
            device += uniforms[i] >= edge
        free[0] = max(free[0], now) + services[i, 0] * mean_services[0]
        free[device] = max(free[device], free[0]) + services[i, 1] * mean_services[device]
        uniforms[i] = cycles[job]
        arrivals[job], cycles[job] = free[device], free[device] - now
    origin = arrivals.min()
    arrivals -= origin
    free -= origin
