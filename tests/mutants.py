"""Five ways to break SQSTS, each a wrapper around one of its methods."""

import math
from dataclasses import replace
from functools import partialmethod
from unittest import mock

from procedures.quantile import SQSTS


def _rebuilt(interval, estimate, half_length):
    low, high = estimate - half_length, estimate + half_length
    return replace(interval, estimate=estimate, low=low, high=high)


def _shrunk(self, sound, source, request):
    # It also stops as soon as the shrunken interval meets the precision.
    laxer = replace(request, precision=request.precision and request.precision / 0.9)
    interval = sound(self, source, laxer)
    return _rebuilt(interval, interval.estimate, 0.9 * interval.half_length)


def _one_sided(self, sound, source, request):
    return sound(self, source, replace(request, confidence=2 * request.confidence - 1))


def _growing(self, sound, *arguments, **keywords):
    return round(sound(self, *arguments, **keywords) * math.sqrt(2))


def _moved(self, sound, source, request):
    interval = sound(self, source, request)
    return _rebuilt(interval, interval.estimate + interval.half_length / 2, interval.half_length)


def _raising(self, sound, source, request):
    interval = sound(self, source, request)
    assert interval.estimate * 1e6 % 1 >= 0.05
    return interval


# Each has the method to wrap, its wrapper, and the measure that the gate should name.
MUTATIONS = {
    "half-length x 0.9": ("interval", _shrunk, "|error| / half-length"),
    "one-sided t quantile": ("interval", _one_sided, "|error| / half-length"),
    "m grows after a passed test": ("_pass_test", _growing, "sample size"),
    "estimate moved by half a half-length": ("interval", _moved, "|error| / half-length"),
    "exception in 5% of replications": ("interval", _raising, "failure rate"),
}


def mutated_sqsts(name):
    method, wrapper, _ = MUTATIONS[name]
    return mock.patch.object(SQSTS, method, partialmethod(wrapper, getattr(SQSTS, method)))
