import pickle
import statistics
import warnings

import numpy as np
import pytest

from procedures import (
    Exceedance,
    FromFunction,
    Interval,
    ProcedureError,
    Quantile,
    Recorded,
    Request,
    SettingError,
)

DATA = np.array([9.0, 3.0, 1.0, 2.0])


def run(function, request=None, **settings):
    return FromFunction(function=function, **settings)(Recorded(DATA), request or Request())


@pytest.mark.parametrize(
    ("result", "estimate"),
    [
        (Interval(estimate=2, low=1, high=5), 2),
        ((2, 1, 5), 2),
        (np.array([2, 1, 5]), 2),
        ([np.float32(1), np.array([5.0])], 3),
    ],
)
def test_forms_of_result(result, estimate):
    assert run(lambda x: result) == Interval(estimate=estimate, low=1, high=5, warmup=0)


@pytest.mark.parametrize("result", [None, 1.5, (1, 2, 3, 4), ("1", "2"), (1, (0, 2)), {1: 0, 2: 0}])
def test_other_results_are_named(result):
    with pytest.raises(ProcedureError, match="must return"):
        run(lambda x: result)


def test_the_wrong_order_is_noticed():
    assert "order" in run(lambda x: (1, 2, 3)).warnings[0]


def test_the_function_gets_its_own_copy_of_what_the_warmup_leaves():
    def extremes(x):
        x.sort()
        return x[0], x[-1]

    assert run(extremes, n=3, warmup=1) == Interval(estimate=2, low=1, high=3, warmup=1)
    assert DATA.tolist() == [9, 3, 1, 2]


def test_request_and_options_are_passed_by_name():
    def echo(x, *, top, confidence, p):
        return confidence, p, top

    interval = run(echo, Request(Quantile(0.25), 0.9), target="quantile", options={"top": 7})
    assert (interval.estimate, interval.low, interval.high) == (0.9, 0.25, 7)


def test_a_probability_is_the_mean_of_indicators():
    assert run(lambda x: (x.mean(), 0, 1), Request(Exceedance(2.5))).estimate == 0.5


def test_a_function_is_not_judged_at_a_level_it_never_saw():
    def fixed(x, **ignored):
        return 0, 1

    with pytest.raises(SettingError, match="fixed_confidence"):
        run(fixed, Request(confidence=0.9))
    assert run(fixed, Request(confidence=0.9), fixed_confidence=0.9).high == 1
    with pytest.raises(SettingError, match=r"0\.5-quantile"):
        run(fixed, Request(Quantile(0.9)), target="quantile", fixed_p=0.5)
    with pytest.raises(SettingError, match=r"mean.*quantile"):
        run(fixed, Request(Quantile(0.9)))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"function": "statistics.nothing"}, "load.*statistics.nothing"),
        ({"function": "math.pi"}, "function.*math.pi"),
        ({"function": lambda x: x, "options": {"batches": 3}}, "batches"),
        ({"function": lambda x, p: x}, "target: quantile"),
        ({"function": lambda x: x, "target": "quantile"}, "fixed_p"),
        ({"function": lambda x, confidence: x, "options": {"confidence": 0.9}}, "request"),
    ],
)
def test_mistakes_show_when_it_is_built(settings, message):
    with pytest.raises(SettingError, match=message):
        FromFunction(**settings)


def test_a_dotted_name_is_stored_as_the_function():
    procedure = FromFunction(function="statistics.quantiles")
    assert procedure.function is statistics.quantiles
    assert pickle.loads(pickle.dumps(procedure)) == procedure


class Renamed(UserWarning):
    pass


@pytest.mark.parametrize("category", [UserWarning, Renamed])
def test_a_user_warning_is_the_functions_own_every_time(category):
    def wary(x):
        warnings.warn("too short", category, stacklevel=1)
        return 1, 5

    with warnings.catch_warnings(action="ignore"):
        assert [run(wary).warnings for _ in range(2)] == [("too short",)] * 2


@pytest.mark.parametrize(
    "category",
    [DeprecationWarning, FutureWarning, RuntimeWarning, np.exceptions.VisibleDeprecationWarning],
)
def test_other_warnings_are_left_to_python(category):
    with pytest.warns(category):
        assert run(lambda x: warnings.warn("old", category, stacklevel=1) or (1, 5)).warnings == ()


def test_scipys_name_for_the_level_is_passed_too():
    assert (
        run(lambda x, confidence_level=0.5: (0, confidence_level), Request(confidence=0.8)).high
        == 0.8
    )


def test_an_assumed_level_is_said_and_a_doubtful_one_refused():
    def with_alpha(x, alpha=0.05):
        return 0, 1 - alpha

    assert "95%" in FromFunction(function=with_alpha).assumed_level
    for settings in ({"options": {"alpha": 0.2}}, {"function": lambda x, conf_level=90: (0, 1)}):
        with pytest.raises(SettingError, match=r"=.*fixed_confidence"):
            FromFunction(**{"function": with_alpha} | settings)
    stated = FromFunction(function=with_alpha, options={"alpha": 0.2}, fixed_confidence=0.8)
    assert stated.assumed_level is None
    assert stated(Recorded(DATA), Request(confidence=0.8)).high == 0.8


def test_an_estimate_with_its_error_is_not_taken_for_limits():
    with pytest.raises(ProcedureError, match=r"returned .*\(low, high\)"):
        run(lambda x: (x.mean(), 0.1))


def test_an_open_pair_of_limits_has_the_sample_mean_as_its_estimate():
    assert run(lambda x: (-np.inf, 7)).estimate == 3.75
