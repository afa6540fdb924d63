"""Each conformance check catches a procedure or process that is broken in its way."""

import ctypes
import itertools
import math
from dataclasses import dataclass, replace

import numpy as np
import pytest

from harness import conformance
from harness.conformance import check_procedure, check_process
from procedures import (
    DegenerateData,
    InsufficientData,
    Interval,
    Mean,
    Quantile,
    SettingError,
)
from procedures.function import FromFunction
from procedures.numerics.intervals import t_interval
from procedures.numerics.moments import lag_one_correlation, standard_deviation
from procedures.numerics.order_statistics import sample_quantile
from procedures.selection import Rinott
from procedures.sources import run_length
from procedures.warmup.rule import Truncation

CALLS = itertools.count()


def student(x, confidence):
    if len(x) < 2:
        raise InsufficientData(2, len(x))
    error = standard_deviation(x) / math.sqrt(len(x))
    return t_interval(float(x.mean()), error, len(x) - 1, confidence)


def around(centre, half_length):
    return Interval(centre, centre - half_length, centre + half_length)


@dataclass(frozen=True)
class Fixed:
    """Applies `analyse(series, request)` to one run."""

    analyse: object
    n: int | None = None

    def __call__(self, source, request):
        return self.analyse(source.first(run_length(self.n, source)), request)


def fixed(analyse):
    return Fixed(analyse, n=200)


class Plain:
    """A correct sequential procedure that declares nothing. Subclasses break one step."""

    def __call__(self, source, request):
        n = 100
        while True:
            interval = student(self.read(source, n), request.confidence)
            if self.is_enough(interval, request, n):
                return interval
            n *= 2

    def read(self, source, n):
        return source.first(n)

    def is_enough(self, interval, request, n):
        return interval.half_length <= request.half_length_goal(interval.estimate)


class StopsEarly(Plain):
    def is_enough(self, interval, request, n):
        return n >= 200 or super().is_enough(interval, request, n)


class HidesErrors(Plain):
    def read(self, source, n):
        try:
            return source.first(n)
        except ValueError:
            return np.arange(n, dtype=float)


class WaitsForSpread(Plain):
    def read(self, source, n):
        while np.ptp(source.first(n)[n // 2 :]) == 0:
            n *= 16
        return source.first(n)


class Remembers(Plain):
    def read(self, source, n):
        return source.first(n + next(CALLS) % 50)


class ReadsPastARecording(Plain):
    def read(self, source, n):
        return source.first(max(n, getattr(source, "length", 0) + 1))


def sorts_in_place(x, request):
    """As compiled code can, although the array is read-only."""
    np.ctypeslib.as_array(x.ctypes.data_as(ctypes.POINTER(ctypes.c_double)), x.shape).sort()
    return student(x, request.confidence)


def trusts_the_float(x, request):
    return around(x.mean(), 2 * x.std() / math.sqrt(len(x)))


def loses_digits(x, request):
    return around(x.mean(), 2 * math.sqrt(abs((x * x).mean() - x.mean() ** 2) / len(x)))


def adds_lag_one(x, request):
    usual = student(x, request.confidence)
    factor = max(0, 1 + 2 * lag_one_correlation(x))
    return around(usual.estimate, usual.half_length * math.sqrt(factor))


def fails_vaguely(x, request):
    if len(np.unique(x)) < 10:
        raise DegenerateData("cannot go on")
    return student(x, request.confidence)


def compares_all_pairs(x, request):
    np.subtract.outer(x, x)
    return student(x, request.confidence)


def too_narrow(x, request):
    usual = student(x, request.confidence)
    return around(usual.estimate, usual.half_length / 2)


def lopsided(x, request):
    usual = student(x, request.confidence)
    return Interval(usual.estimate, usual.estimate - 5, usual.estimate + usual.half_length / 2)


def rounds_rank_up(x, request):
    estimate = np.sort(x)[math.ceil(len(x) * request.target.p) - 1]
    return around(estimate, 3 * student(x, request.confidence).half_length)


def extrapolates(x, request):
    return around(sample_quantile(x, request.target.p), student(x, request.confidence).half_length)


def failed(checks):
    return {check.name for check in checks if not check.passed}


@pytest.fixture
def only_that_check(check, monkeypatch):
    """Leaves out the cases whose verdicts the test would not read."""
    run_cases = conformance.run_cases

    def run_one(subject, first, rest):
        return run_cases(subject, first, [c for c in rest if c.__name__ == check.replace(" ", "_")])

    monkeypatch.setattr(conformance, "run_cases", run_one)


def test_a_plain_class_passes_and_is_found_to_be_sequential():
    checks = check_procedure(Plain())
    assert not failed(checks)
    assert {"relative precision", "answer near zero", "coverage"} <= {c.name for c in checks}


def test_a_fixed_sample_is_not_held_to_a_precision():
    checks = check_procedure(fixed(lambda x, request: student(x, request.confidence)))
    assert not failed(checks)
    assert "relative precision" not in {check.name for check in checks}


@pytest.mark.parametrize(
    ("check", "procedure"),
    [
        ("easy data", fixed(lambda x, request: (0.0, 1.0))),
        ("easy data", fixed(lambda x, request: around(math.nan, 1))),
        ("easy data", fixed(lambda x, request: student(x + 1, 0.95))),
        ("determinism", Remembers()),
        ("data unchanged", fixed(sorts_in_place)),
        ("recorded data", ReadsPastARecording()),
        ("non finite values", HidesErrors()),
        ("constant series", fixed(trusts_the_float)),
        ("constant series", WaitsForSpread()),
        ("constant tail", WaitsForSpread()),
        ("constant tail", fixed(lambda x, request: trusts_the_float(x[len(x) // 2 :], request))),
        ("tied values", fixed(fails_vaguely)),
        ("scale", fixed(trusts_the_float)),
        ("shift", fixed(loses_digits)),
        ("negative correlation", fixed(adds_lag_one)),
        ("short series", fixed(trusts_the_float)),
        ("long series", fixed(compares_all_pairs)),
        ("confidence", fixed(lambda x, request: student(x, 0.95))),
        ("confidence", fixed(lambda x, request: student(x, 2 * request.confidence - 1))),
        ("absolute precision", StopsEarly()),
        ("relative precision", StopsEarly()),
        ("answer near zero", StopsEarly()),
        ("coverage", fixed(too_narrow)),
        ("coverage", fixed(lopsided)),
    ],
)
def test_a_broken_mean_procedure_is_caught(check, procedure, only_that_check):
    assert check in failed(check_procedure(procedure, replications=200))


@pytest.mark.parametrize(
    ("check", "analyse"), [("whole rank", rounds_rank_up), ("extreme quantile", extrapolates)]
)
def test_a_broken_quantile_procedure_is_caught(check, analyse, only_that_check):
    assert check in failed(check_procedure(fixed(analyse), Quantile(0.5), replications=10))


def test_a_function_with_one_confidence_is_checked_at_that_confidence():
    procedure = FromFunction(function=lambda x: student(x, 0.8), n=200, fixed_confidence=0.8)
    checks = check_procedure(procedure, replications=100)
    assert not failed(checks)
    assert "80%" in checks[-1].detail


def test_a_target_that_the_procedure_refuses_is_reported():
    procedure = Plain()
    procedure.targets = (Mean,)
    (check,) = check_procedure(procedure, Quantile(0.5))
    assert not check.passed
    assert "mean" in check.detail


def test_a_class_in_place_of_an_object_is_refused():
    with pytest.raises(SettingError, match="object"):
        check_procedure(Plain)


@dataclass(frozen=True)
class Rule:
    study = "warmup"

    point: object
    n: int | None = None

    def __call__(self, source):
        return Truncation(int(self.point(source.first(run_length(self.n, source)))))


def unguarded_mser(x):
    return np.argmin([x[d:].var() / (len(x) - d) for d in range(len(x) - 1)] or [0])


@pytest.mark.parametrize(
    ("check", "point"),
    [
        ("easy data", len),
        ("constant series", lambda x: 1 + np.argmax(x <= x.mean())),
        ("constant tail", unguarded_mser),
        ("wild first values", lambda x: np.argmax(x <= np.median(x)) // 10),
        ("scale", lambda x: np.argmax(abs(x - x.mean()) < 1)),
        ("shift", lambda x: np.argmax(x < 1.1 * x.mean())),
        ("short series", lambda x: 10),
        ("long series", lambda x: np.subtract.outer(x, x)[0].argmax()),
    ],
)
def test_a_broken_warmup_rule_is_caught(check, point, only_that_check):
    assert check in failed(check_procedure(Rule(point, n=200)))


@dataclass(frozen=True)
class Altered:
    """Rinott's procedure, with its request or its result altered."""

    study = "selection"

    request: object = lambda request: request
    result: object = lambda result, systems: result

    def __call__(self, systems, request):
        return self.result(Rinott()(systems, self.request(request)), systems)


def samples_until_untied(result, systems):
    n = 10
    while len({system.first(n).sum() for system in systems}) == 1:
        n *= 10_000
    return result


def prefers_variance(result, systems):
    return replace(result, best=0) if np.ptp(systems[0].first(10)) == 0 else result


@pytest.mark.parametrize(
    ("check", "procedure"),
    [
        ("easy data", Altered(result=lambda result, systems: result.best)),
        (
            "determinism",
            Altered(result=lambda r, s: replace(r, means=(next(CALLS),))),
        ),
        ("scale", Altered(request=lambda request: replace(request, delta=max(request.delta, 0.1)))),
        ("shift", Altered(result=lambda r, s: replace(r, best=int(np.float32(r.means).argmax())))),
        ("smaller is better", Altered(request=lambda r: replace(r, larger_is_better=True))),
        ("zero variance", Altered(result=prefers_variance)),
        ("exact ties", Altered(result=samples_until_untied)),
        ("correct selection", Altered(result=lambda result, systems: replace(result, best=0))),
    ],
)
def test_a_broken_selection_procedure_is_caught(check, procedure, only_that_check):
    assert check in failed(check_procedure(procedure, replications=20))


class Model:
    def __init__(self, draw=lambda rng: rng.random(1000), **truths):
        self.draw = draw
        vars(self).update(truths)

    def blocks(self, rng):
        while True:
            yield self.draw(rng)


class KeepsItsGenerator:
    def blocks(self, rng):
        self.rng = rng
        while True:
            yield self.rng.random(1000)


class Ends:
    def blocks(self, rng):
        yield rng.random(10)


def pareto(mean):
    return Model(
        lambda rng: 1 + rng.pareto(1.05, 1000), mean=mean, cdf=lambda x: 1 - max(x, 1) ** -1.05
    )


def coin(median):
    return Model(
        lambda rng: rng.integers(2, size=1000),
        mean=0.5,
        quantile=lambda p: median if p == 0.5 else float(p > 0.5),
        cdf=lambda x: ((x >= 0) + (x >= 1.0) * 1) / 2,
    )


@pytest.mark.parametrize(
    "process",
    [
        Model(mean=0.5, quantile=lambda p: p, cdf=lambda x: x),
        Model(steady_state=False),
        pareto(mean=21),
        coin(median=0),
    ],
)
def test_a_sound_model_passes(process):
    assert not failed(check_process(process))


def test_a_procedure_may_draw_from_its_source():
    def jittered(source, request):
        x = source.first(100)[source.rng().permutation(100)[:50]]
        return t_interval(x.mean(), standard_deviation(x) / math.sqrt(50), 49, request.confidence)

    assert not {"easy data", "determinism", "recorded data"} & {
        *failed(check_procedure(jittered, replications=10))
    }


@pytest.mark.parametrize(
    ("check", "process"),
    [
        ("finite output", Model(lambda rng: np.full(100, np.nan))),
        ("finite output", Model(lambda rng: np.empty(0))),
        ("finite output", Ends()),
        ("determinism", Model(lambda rng: np.random.default_rng().random(1000))),
        ("determinism", Model(lambda rng: np.random.default_rng(1).random(1000))),
        ("separate runs", KeepsItsGenerator()),
        ("quantiles invert cdf", Model(quantile=lambda p: p, cdf=lambda x: x * x)),
        ("truths match output", Model(mean=0.51)),
        ("truths match output", Model(quantile=lambda p: p + 0.01)),
        ("truths match output", pareto(mean=20)),
        ("quantiles invert cdf", coin(median=1)),
        ("no steady state", Model(steady_state=False, mean=0.5)),
        ("no steady state", Model(steady_state="no")),
        ("regeneration", Model(regeneration_state=0.0)),
    ],
)
def test_a_broken_process_is_caught(check, process, only_that_check, monkeypatch):
    monkeypatch.setattr("harness.sampling.sample_paths._MOST_EMPTY_BLOCKS", 100)
    assert check in failed(check_process(process))
