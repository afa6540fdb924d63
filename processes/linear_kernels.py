"""The recursions of the linear processes."""

import numba

from processes.interface import Array


@numba.njit(cache=True)
def ar1_in_place(noise: Array, phi: float, noise_sd: float, mean: float, last: float) -> float:
    """One multiply-add per value. `last` and the result are deviations from the mean."""
    for t in range(len(noise)):
        last = phi * last + noise_sd * noise[t]
        noise[t] = mean + last
    return last


@numba.njit(cache=True)
def arma_in_place(noise: Array, ar: Array, loading: Array, mean: float, state: Array) -> None:
    """The state-space recursion s <- T s + loading x noise, whose first entry is the output.

    T has `ar` as its first column and ones above the diagonal, so a step costs O(len(state)).
    """
    last = len(state) - 1
    for t in range(len(noise)):
        previous, shock = state[0], noise[t]
        for i in range(last):
            state[i] = ar[i] * previous + (state[i + 1] + loading[i] * shock)
        state[last] = ar[last] * previous + loading[last] * shock
        noise[t] = mean + state[0]


@numba.njit(cache=True)
def filter_bank_in_place(
    noise: Array, phis: Array, weights: Array, scale: float, level: float, state: Array
) -> None:
    """The noise plus the outputs of the filters y <- phi (y + weight x noise), which it drives."""
    for t in range(len(noise)):
        total = shock = noise[t]
        for i in range(len(state)):
            total += state[i]
            state[i] = phis[i] * (state[i] + weights[i] * shock)
        noise[t] = level + scale * total
