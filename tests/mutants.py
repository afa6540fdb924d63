"""Five ways to break SQSTS, each made by editing its source."""

import inspect
from contextlib import contextmanager
from unittest import mock

from procedures.quantile import sqsts

_MEASURED = "            goal = request.half_length_goal(interval.estimate)\n"
_DELIVERED = "                return interval\n"


def _rebuilt(estimate, half_length):
    bounds = f"{estimate} - {half_length}, {estimate} + {half_length}"
    return f"Interval({estimate}, {bounds}, interval.batch_size, interval.batch_count)"


# Each has the line to find, what replaces it, and the measure that the gate should name.
MUTATIONS = {
    "half-length x 0.9": (
        _MEASURED,
        f"            interval = {_rebuilt('interval.estimate', '0.9 * interval.half_length')}\n"
        + _MEASURED,
        "|error| / half-length",
    ),
    "one-sided t quantile": (
        "        degrees_of_freedom,\n        confidence,\n",
        "        degrees_of_freedom,\n        2 * confidence - 1,\n",
        "|error| / half-length",
    ),
    "m grows after a passed test": (
        "                return m\n",
        "                return round(m * math.sqrt(2))\n",
        "sample size",
    ),
    "estimate moved by half a half-length": (
        _DELIVERED,
        "                moved = interval.estimate + interval.half_length / 2\n"
        f"                return {_rebuilt('moved', 'interval.half_length')}\n",
        "|error| / half-length",
    ),
    "exception in 5% of replications": (
        _DELIVERED,
        "                assert interval.estimate * 1e6 % 1 >= 0.05\n" + _DELIVERED,
        "failure rate",
    ),
}


@contextmanager
def mutated_sqsts(name):
    old, new, _ = MUTATIONS[name]
    source = inspect.getsource(sqsts)
    assert source.count(old) == 1, "SQSTS has changed; update this mutation"
    mutant = {"__name__": sqsts.__name__}
    exec(source.replace(old, new), mutant)
    with mock.patch("procedures.quantile.SQSTS", mutant["SQSTS"]):
        yield
