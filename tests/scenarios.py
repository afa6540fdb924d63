"""The situations in which every procedure is gated, as far as it can take them.

They are a covering set: each level of confidence, kind of precision, sign and scale of the answer
appears in some scenario, and no two differ in one respect only.
"""

from collections.abc import Sequence
from dataclasses import dataclass

# The lengths of fixed runs, and the most that a sequential procedure with a limit may take.
MEAN_RUN, QUANTILE_RUN, LONGEST_RUN = 4_000, 16_000, 50_000
# Less work than the default, for the procedures that have these settings.
EFFORTS = {"resamples": 199, "budget": 400, "refine": False, "first_look": 8_192}
DELTA = 0.2


@dataclass(frozen=True)
class Scenario:
    """Its lists hold alternatives, and a procedure gets the first that suits it."""

    name: str
    processes: Sequence[dict]
    targets: Sequence[str | float] = ("mean",)
    confidence: float = 0.95
    precisions: Sequence[dict] = ({},)
    """For a sequential procedure."""
    settings: Sequence[dict] = ({},)
    sequential_only: bool = False
    transient: bool = False
    """The start must be deleted, by the procedure itself or else through `settings`."""
    essential: bool = True
    """It is kept even if it is rather slow."""


def _node(kind: str, **settings: object) -> dict:
    return {"_target_": f"processes.{kind}", **settings}


def _precise(relative: float, absolute: float, *, first: str) -> list[dict]:
    both = {"precision": relative, "absolute_precision": absolute}
    return [{first: both.pop(first)}, both]


def _warning(name: str, process: dict, *targets: str | float, **more) -> Scenario:
    # A procedure that can be told when to give up would otherwise take millions of observations.
    settings = more.pop("settings", [{"patience": 12_000}, {"min_length": 2_000, "n": 8_000}, {}])
    return Scenario(name, [process], targets, settings=settings)


QUEUE = _node("MM1", arrival_rate=0.6, service_rate=1.0)
MILD = _node("AR1", phi=0.5, mean=2.0, start="stationary")
SKEWED = _node("IID", distribution="expon", scale=2.0)
# In hundredths of QUEUE's unit, so that a variance differs from a standard deviation.
BACKLOG = _node("MM1", arrival_rate=60.0, service_rate=100.0, initial_customers=60)
SMALL_START = _node("SlowStart", mean=0.02, noise_sd=0.01, deficit=0.04, time_constant=60.0)
SMALL = _node("IID", distribution="expon", scale=0.01)
NEGATIVE = _node("AR1", phi=0.8, mean=-1000.0, noise_sd=100.0, start="stationary")
NEGATIVE_IID = _node("IID", distribution="norm", loc=-1000.0, scale=50.0)
CORRELATED = _node("AR1", phi=0.98, mean=10.0, start=-100.0)
SLOW_START = _node("SlowStart", mean=10.0, deficit=4.0, time_constant=100.0)
TREND = _node("Trend", slope=0.002)
_UNASKED = [{}, {"precision": 0.1}, {"absolute_precision": 0.2}]
_DELETING = [{}, {"warmup": "mser"}]
_SEVERAL_RUNS = [{"runs": 4} | deleting for deleting in _DELETING]

_MEANS = [
    Scenario("queue", [QUEUE, SKEWED], precisions=_UNASKED),
    Scenario(
        "negative",
        [NEGATIVE, NEGATIVE_IID, QUEUE],
        confidence=0.99,
        precisions=_precise(0.007, 7.0, first="precision"),
    ),
    Scenario(
        "backlog",
        [BACKLOG, SMALL_START, SMALL],
        confidence=0.9,
        precisions=_precise(0.06, 0.0008, first="absolute_precision"),
        settings=_DELETING,
        transient=True,
    ),
    Scenario(
        "probability",
        [QUEUE, SKEWED],
        ["above:3"],
        precisions=_precise(0.15, 0.03, first="precision"),
    ),
    Scenario("correlated", [CORRELATED], sequential_only=True, essential=False),
    Scenario("slow_start", [SLOW_START], settings=_SEVERAL_RUNS, transient=True),
]
_QUANTILES = [
    Scenario("central", [QUEUE, MILD, SKEWED], [0.7], precisions=_UNASKED),
    Scenario(
        "low",
        [NEGATIVE, NEGATIVE_IID, QUEUE],
        [0.1, 0.95],
        confidence=0.99,
        precisions=_precise(0.007, 9.0, first="precision"),
    ),
    Scenario(
        "high",
        [BACKLOG, SMALL_START, SMALL],
        [0.9, 0.95],
        confidence=0.9,
        precisions=_precise(0.04, 0.0018, first="absolute_precision"),
        settings=_DELETING,
        transient=True,
    ),
    Scenario("extreme", [QUEUE, MILD, SKEWED], [0.99], precisions=_UNASKED),
    Scenario("correlated_median", [CORRELATED], [0.5], sequential_only=True, essential=False),
    Scenario("slow_start_low", [SLOW_START], [0.03], settings=_SEVERAL_RUNS, transient=True),
]
_WARNINGS = [
    _warning("trend", TREND, "mean", 0.5),
    _warning("creeping", _node("Trend", slope=0.000004), "mean", 0.5),
    _warning("sticky", _node("AR1", phi=0.998, start="stationary"), "mean", 0.5),
    _warning("congested", _node("MM1", arrival_rate=0.9), 0.9, "mean"),
    _warning("heavy_tail", _node("IID", distribution="pareto", shapes=[1.2]), "mean"),
    _warning("rare", QUEUE, "above:20", 0.9995),
    _warning("tied", _node("MM1", arrival_rate=0.3), 0.7),
    _warning(
        "modes", _node("Multimodal", switch_probability=0.0002), "mean", 0.5, settings=[{"runs": 4}]
    ),
]


def _systems(**settings: object) -> list[dict]:
    """Correlated output for a procedure that allows for it, and independent output otherwise."""
    steady = {key: value for key, value in settings.items() if key != "variances"}
    return [
        _node("selection.AR1Systems", phi=0.9, **{"gap": DELTA} | steady),
        _node("selection.Slippage", variance=10 * DELTA**2, **{"gap": DELTA} | settings),
    ]


SCENARIOS = {
    "interval": [*_MEANS, *_QUANTILES],
    "selection": [
        Scenario("five", _systems()),
        Scenario(
            "ten_smallest",
            _systems(systems=10, larger_is_better=False, variances="increasing"),
            confidence=0.9,
        ),
        Scenario("two", _systems(systems=2), confidence=0.99),
        Scenario("common", _systems(systems=3, common_random_numbers=True), essential=False),
    ],
    "warmup": [
        Scenario("backlog", [BACKLOG]),
        Scenario("from_below", [CORRELATED]),
        Scenario("slow_start", [SLOW_START]),
        Scenario("stationary", [NEGATIVE]),
    ],
}
# No interval can be trusted in these, so a procedure should warn or refuse.
WARNINGS = {"interval": _WARNINGS}
