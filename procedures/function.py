"""Makes a procedure of a plain function from an array to an interval."""

import inspect
import math
import pkgutil
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any, cast

import numpy as np

from procedures.base import FixedSample, requested_p
from procedures.errors import InvalidResult, SettingError
from procedures.interface import Array, Interval, Mean, Quantile, Request, Source, Target
from procedures.python_warnings import collected_warnings
from procedures.settings import FRACTION, Choice, Instance, declare, is_number, require, setting
from procedures.sources import Recorded

_TARGETS = {"mean": Mean, "quantile": Quantile}
_FUNCTION = Instance((str, cast(type, Callable)), "a function or its dotted name")
_OPTIONS = Instance(Mapping, "a map from the function's parameters to values")
_USUAL_LEVEL = 0.95
# A parameter with such a name may set the level, and these values are spellings of the usual one.
_LEVEL_NAME = re.compile(r"alpha|level|conf|signif|coverage|^c[il]$|prob$", re.IGNORECASE)
_USUAL_SPELLINGS = (0.95, 0.05, 0.975, 0.025, 95, 5)


@dataclass(frozen=True, kw_only=True)
class FromFunction(FixedSample):
    """Calls `function(series, **options)` on a writable copy of what the warm-up rule leaves.

    `function` is a callable or its dotted name. It returns an Interval, (estimate, low, high), or
    (low, high), whose midpoint is then the estimate. A UserWarning that it gives is its warning.

    It is passed `confidence` (or SciPy's `confidence_level`) and, for a quantile, `p` if it has
    parameters of those names; `**kwargs` does not count, as it might swallow them. A function
    without them answers one question only, which `fixed_confidence` and `fixed_p` state. Any other
    request is refused, since its coverage would be judged against a level that it never saw.

    A parameter named `rng` is given `source.rng()`, unless `options` sets it.

    If the function has an attribute `precheck`, that is called when the procedure is built.
    """

    function: Callable[..., object] | str = field(metadata=declare(_FUNCTION, "Gives the interval"))
    target: str = setting("mean", Choice(_TARGETS), "What the function estimates")
    options: Mapping[str, Any] = field(
        default_factory=dict, hash=False, metadata=declare(_OPTIONS, "Passed to the function")
    )
    fixed_confidence: float | None = setting(None, FRACTION, "Its level, if it is passed none")
    fixed_p: float | None = setting(None, FRACTION, "Its quantile, if it takes no `p`")

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "options", dict(self.options))
        object.__setattr__(self, "function", resolve_function(self.function))
        self._check_signature()
        if precheck := getattr(self.function, "precheck", None):
            precheck()

    @property
    def targets(self) -> tuple[type, ...]:  # type: ignore[override]
        return (_TARGETS[self.target],)

    @property
    def assumed_level(self) -> str | None:
        """What to tell the user, if the function is not passed a level and none is stated."""
        if self._takes_level or self.fixed_confidence:
            return None
        return (
            f"{self._name} takes no `confidence`, so its intervals are taken to be at "
            f"{_USUAL_LEVEL:.0%}. Add that parameter, or set fixed_confidence to its level."
        )

    def check(self, request: Request) -> None:
        super().check(request)
        passed, level = self._passed(), self.fixed_confidence or _USUAL_LEVEL
        require(
            self._takes_level or math.isclose(request.confidence, level),
            f"{self._name} takes no `confidence`, so its interval is taken to be at "
            f"{level:g}, not {request.confidence:g}; add that parameter, or set "
            "fixed_confidence to the level that it uses",
        )
        if self.fixed_p is not None and self.target == "quantile" and "p" not in passed:
            require(
                math.isclose(requested_p(request), self.fixed_p),
                f"{self._name} takes no `p` and estimates only the {self.fixed_p:g}-quantile",
            )

    def interval(self, source: Source, request: Request) -> Interval:
        return self.after_warmup(source, lambda series: self._call(series, request, source))

    def from_series(self, series: Array, request: Request) -> Interval:
        return self._call(series, request, Recorded(series))

    def _call(self, series: Array, request: Request, source: Source) -> Interval:
        assert callable(self.function)
        offered: dict[str, Callable[[], object]] = {
            "confidence": lambda: request.confidence,
            "confidence_level": lambda: request.confidence,
            "p": lambda: requested_p(request),
            "rng": lambda: source.rng(),  # a source that is never asked need not have one
        }
        asked = {name: offered[name]() for name in self._passed()}
        with collected_warnings(UserWarning, _as_own_warning) as warned:
            result = self.function(series.copy(), **asked, **self.options)
        interval = _as_interval(result, self._name, series, request.target)
        return replace(interval, warnings=(*warned, *interval.warnings)) if warned else interval

    @property
    def _takes_level(self) -> bool:
        return bool({"confidence", "confidence_level"} & {*self._passed()})

    @property
    def _name(self) -> str:
        return getattr(self.function, "__name__", "the function")

    def _signature(self) -> inspect.Signature | None:
        assert callable(self.function)
        try:
            return inspect.signature(self.function)
        except ValueError:  # some compiled functions have none
            return None

    def _passed(self) -> list[str]:
        """What the function is given by name. Its first parameter is the series."""
        signature = self._signature()
        named = list(signature.parameters)[1:] if signature else []
        offered = ["confidence", "p"] if self.target == "quantile" else ["confidence"]
        offered += [name for name in ("confidence_level", "rng") if name not in self.options]
        return [name for name in offered if name in named]

    def _check_signature(self) -> None:
        passed = self._passed()
        for name in passed:
            require(name not in self.options, f"{name} comes from the request, not from options")
        require(
            self.target == "mean" or "p" in passed or self.fixed_p is not None,
            f"{self._name} takes no `p`; add that parameter, or set fixed_p to its quantile",
        )
        if signature := self._signature():
            try:
                signature.bind("series", **dict.fromkeys(passed), **self.options)
            except TypeError as error:
                needs_p = (
                    self.target == "mean" and "p" in signature.parameters.keys() - self.options
                )
                hint = "; for a quantile, set target: quantile" if needs_p else ""
                raise SettingError(
                    f"cannot call {self._name} with a series and these options: {error}{hint}"
                ) from None
        if self.assumed_level:
            self._refuse_other_level(signature.parameters if signature else {})

    def _refuse_other_level(self, parameters: Mapping[str, inspect.Parameter]) -> None:
        """We cannot tell what `alpha=0.2` means, but it is no ground for assuming 95%."""
        defaults = {name: parameter.default for name, parameter in parameters.items()}
        for name, value in (defaults | dict(self.options)).items():
            if _LEVEL_NAME.search(name) and is_number(value):
                require(
                    any(math.isclose(value, usual) for usual in _USUAL_SPELLINGS),
                    f"{self._name} has {name}={value:g} and takes no `confidence`, so its level is "
                    "unknown; set both fixed_confidence and confidence to the level that it gives",
                )


def resolve_function(function: object) -> Callable[..., Any]:
    found = function
    if isinstance(function, str):
        try:
            found = pkgutil.resolve_name(function)
        except (ImportError, AttributeError, ValueError) as error:
            raise SettingError(
                f"cannot load the function {function!r}: {error}; name it as module.function, "
                "with the module in the working directory or installed"
            ) from None
    if not callable(found):
        raise SettingError(f"function must be a function or its dotted name, not {function!r}")
    return found


def _as_own_warning(warning: Warning) -> str | None:
    """NumPy, among others, derives its deprecations from UserWarning."""
    is_deprecation = any("Deprecat" in kind.__name__ for kind in type(warning).__mro__)
    if isinstance(warning, UserWarning) and not is_deprecation:
        return str(warning) or type(warning).__name__
    return None


def _as_interval(result: object, name: str, series: Array, target: Target) -> Interval:
    if isinstance(result, Interval):
        return result
    parts = result.tolist() if isinstance(result, np.ndarray) else result
    if isinstance(parts, tuple | list):
        parts = [x.item() if isinstance(x, np.ndarray) and x.size == 1 else x for x in parts]
    if not (
        isinstance(parts, list) and len(parts) in (2, 3) and all(isinstance(x, Real) for x in parts)
    ):
        raise InvalidResult(
            f"{name} must return an Interval, (estimate, low, high) or (low, high), "
            f"not {result!r:.80}"
        )
    low, high = float(parts[-2]), float(parts[-1])
    if len(parts) == 3:
        estimate = float(parts[0])
    elif low > high:
        raise InvalidResult(
            f"{name} returned ({low:.4g}, {high:.4g}), but two numbers are read as (low, high); "
            "return those limits, or (estimate, low, high), and not an estimate with its error"
        )
    elif not math.isinf(high - low):
        estimate = low / 2 + high / 2
    elif isinstance(target, Quantile):  # an open interval has no midpoint
        estimate = float(np.quantile(series, target.p))
    else:
        estimate = float(series.mean())
    warnings: tuple[str, ...] = ()
    if len(parts) == 3 and (estimate < low or estimate > high):
        warnings = (
            f"the estimate is outside the interval; is {name}'s order estimate, low, high?",
        )
    return Interval(estimate=estimate, low=low, high=high, warnings=warnings)
