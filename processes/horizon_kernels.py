"""The exact law of the total delay of the first k customers of an empty M/M/1 queue.

Later arrivals delay none of them, so stop arrivals at k. The total is then the area under the
queue length of a Markov chain on (arrived, present) that never revisits a state, and first-step
analysis runs backwards through its k^2 / 2 states. Time is in units of 1 / (lambda + mu), and
`up` is lambda / (lambda + mu).
"""

import numba
import numpy as np

from processes.interface import Array


@numba.njit(cache=True)
def total_delay_moments(k: int, up: float) -> tuple[float, float]:
    """The mean and the second moment, in O(k^2)."""
    first, second = np.zeros(k + 2), np.zeros(k + 2)
    for arrived in range(k, 0, -1):
        arrive = up if arrived < k else 0.0
        rate = arrive + 1 - up
        # Entries above `present` still belong to arrived + 1; those below are already updated.
        first[0], second[0] = first[1], second[1]
        for present in range(1, arrived + 1):
            waiting = present - 1
            ahead = arrive * first[present + 1] + (1 - up) * first[present - 1]
            first[present] = (waiting + ahead) / rate
            ahead = arrive * second[present + 1] + (1 - up) * second[present - 1]
            second[present] = (2 * waiting * first[present] + ahead) / rate
    return first[1], second[1]


@numba.njit(cache=True)
def total_delay_survival(k: int, up: float, ticks: int) -> Array:
    """P(the total outlasts m ticks of a unit Poisson clock) for m < ticks, in O(k^2 ticks).

    With area as the clock, a state with w waiting is left at 1 / w of its usual rate, and one with
    none waiting is left at once. So the total is phase-type, and this is its uniformization.
    """
    survival = np.empty(ticks)
    now, before = np.zeros((k + 2, k + 2)), np.zeros((k + 2, k + 2))
    for tick in range(ticks):
        for arrived in range(k, 0, -1):
            arrive = up if arrived < k else 0.0
            now[arrived, 0] = now[arrived + 1, 1]
            now[arrived, 1] = arrive * now[arrived + 1, 2] + (1 - up) * now[arrived, 0]
            for present in range(2, arrived + 1):
                here = before[arrived, present]
                change = arrive * (before[arrived + 1, present + 1] - here)
                change += (1 - up) * (before[arrived, present - 1] - here)
                now[arrived, present] = here + change / (present - 1) if tick else 1.0
        survival[tick] = now[1, 1]
        now, before = before, now
    return survival
