"""An order statistic of every window of a series, in O(n log n)."""

import numba
import numpy as np
from numpy.typing import NDArray

from procedures.interface import Array

_BUCKET_BITS = 6


def window_order_statistics(series: Array, m: int, rank: int) -> Array:
    """The rank-th smallest of series[i : i + m], for each i.

    The windows that start in one block of m lie within two, so only those are ranked together,
    which keeps the work in cache.
    """
    results = np.empty(len(series) - m + 1)
    for start in range(0, len(results), m):
        stretch = series[start : start + 2 * m - 1]
        order = np.argsort(stretch)
        results[start : start + m] = stretch[order[_slide(order, m, rank)]]
    return results


@numba.njit(cache=True)
def _slide(order: NDArray[np.intp], m: int, rank: int) -> NDArray[np.int64]:
    """For each window, where its rank-th smallest stands in the sorted order.

    One step moves the answer to a neighbour among the values present. That is looked for in the
    same bucket of 64 places; failing that, a Fenwick tree of bucket counts finds it in O(log n).
    """
    n = len(order)
    place = np.empty(n, np.int64)
    for i in range(n):
        place[order[i]] = i
    size = 1
    while size << _BUCKET_BITS < n:
        size *= 2
    tree = np.zeros(size + 1, np.int64)
    present = np.zeros(size << _BUCKET_BITS, np.int8)
    answers = np.empty(n - m + 1, np.int64)
    answer = below = 0  # `below` counts the values present at places under `answer`
    for i in range(n):
        for j, change in ((i, 1), (i - m, -1)):
            if j >= 0:
                present[place[j]] = change > 0
                below += change * (place[j] < answer)
                node = (place[j] >> _BUCKET_BITS) + 1
                while node <= size:
                    tree[node] += change
                    node += node & -node
        if i < m - 1:
            continue
        bucket = answer >> _BUCKET_BITS
        while below >= rank and answer > bucket << _BUCKET_BITS:
            answer -= 1
            below -= present[answer]
        while below + present[answer] < rank and (answer + 1) >> _BUCKET_BITS == bucket:
            below += present[answer]
            answer += 1
        if below != rank - 1 or not present[answer]:
            bucket = below = 0
            step = size // 2
            while step:
                if below + tree[bucket + step] < rank:
                    bucket += step
                    below += tree[bucket]
                step //= 2
            answer = bucket << _BUCKET_BITS
            while below + present[answer] < rank:
                below += present[answer]
                answer += 1
        answers[i - m + 1] = answer
    return answers
