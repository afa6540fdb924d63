"""The very numbers of `rng.random(size)`, computed many at a time.

NumPy's default generator, PCG64, takes one step of a 128-bit linear congruence for each number, and
scrambles the state. Any count of steps is again one such step, so lanes that start one step apart
can each leap over all the others. The processor then works on several lanes at once.
"""

from typing import Any, TypeAlias

import numba
import numpy as np
from numba.extending import register_jitable

from processes.interface import Array

_MULTIPLIER = 0x2360ED051FC65DA44385DF649FCCF645
_LANES = 128
# Below this, reading and setting the generator's state costs more than the lanes save.
_FEWEST = 4096

_u: Any = np.uint64
# A number modulo 2^128, as its high and its low 64 bits.
Halves: TypeAlias = tuple[Any, Any]


def _halves(number: int) -> Halves:
    return _u(number % 2**128 >> 64), _u(number % 2**64)


# A leap multiplies the state by `_LEAP`, and adds the increment `_LEAP_INCREMENTS` times.
_STEP, _LEAP = _halves(_MULTIPLIER), _halves(_MULTIPLIER**_LANES)
_LEAP_INCREMENTS = _halves((_MULTIPLIER**_LANES - 1) // (_MULTIPLIER - 1))


def uniforms(rng: np.random.Generator, size: int) -> Array:
    """Also leaves `rng` as `rng.random(size)` would."""
    usual = type(rng) is np.random.Generator and type(rng.bit_generator) is np.random.PCG64
    if size < _FEWEST or size % _LANES or not usual:
        return rng.random(size)
    whole: Any = rng.bit_generator.state
    halves = divmod(whole["state"]["state"], 2**64) + divmod(whole["state"]["inc"], 2**64)
    values = np.empty(size)
    high, low = _fill(values, np.array(halves, np.uint64))
    whole["state"]["state"] = high << 64 | low
    rng.bit_generator.state = whole
    return values


@numba.njit(cache=True)
def _fill(values: Array, halves: Any) -> tuple[int, int]:
    """`halves` are those of the state and of the increment. Returns the last state."""
    high, low, increment = halves[0], halves[1], (halves[2], halves[3])
    leap_increment = _advance(*increment, _LEAP_INCREMENTS, (_u(0), _u(0)))
    highs, lows = np.empty(_LANES, np.uint64), np.empty(_LANES, np.uint64)
    for lane in range(_LANES):
        high, low = _advance(high, low, _STEP, increment)
        highs[lane], lows[lane] = high, low
    for start in range(0, len(values), _LANES):
        high, low = highs[-1], lows[-1]
        for lane in range(_LANES):
            values[_u(start) + _u(lane)] = _scramble(highs[lane], lows[lane])
            highs[lane], lows[lane] = _advance(highs[lane], lows[lane], _LEAP, leap_increment)
    return high, low


@register_jitable
def _advance(high: Any, low: Any, times: Halves, plus: Halves) -> Halves:
    """Multiply and add, modulo 2^128. Vector instructions give whole products only of 32 bits."""
    (times_high, times_low), (plus_high, plus_low) = times, plus
    half, mask = _u(32), _u(2**32 - 1)
    a, b, c, d = low >> half, low & mask, times_low >> half, times_low & mask
    lowest = b * d + (plus_low & mask)
    middle = a * d + (lowest >> half) + (plus_low >> half)
    other = b * c + (middle & mask)
    carry = a * c + (middle >> half) + (other >> half)
    return high * times_low + low * times_high + plus_high + carry, other << half | lowest & mask


@register_jitable
def _scramble(high: Any, low: Any) -> Any:
    """PCG's output function XSL RR, and then its top 53 bits as a fraction."""
    bits, turn = high ^ low, high >> _u(58)
    bits = bits >> turn | bits << (_u(64) - turn & _u(63))
    # Few processors convert several integers at once, so 52 bits are set behind the point of a 1.
    one_and_fraction = _u(bits >> _u(12) | _u(0x3FF << 52)).view(np.float64)
    return one_and_fraction - 1 + (2.0**-53 if bits & _u(1 << 11) else 0.0)
