"""True values that the user gives for a model."""

import math
from collections.abc import Mapping
from dataclasses import astuple

from harness.errors import UsageError
from harness.loading.building import unquoted
from harness.loading.targets import parse_target, target_setting
from harness.studies.options import Options
from harness.studies.study import VARIANCE_PARAMETER, Truth, variance_key
from procedures.interface import Quantile, Target
from procedures.settings import is_number

ESTIMATE = "estimate"
ESTIMATED = "estimated_truths"
"""The key of a stored config that holds what was estimated, by process and then by target."""
_ROUNDING = 1e-13


def parse_truths(
    where: str, truth: object, options: Options, errors: object = None
) -> dict[Target | str, Truth]:
    """`errors` is `truth_se`. Each is a value for the one target, or maps targets to values."""
    if isinstance(truth, str) and truth == ESTIMATE:
        truth = dict.fromkeys(options.all_targets, ESTIMATE)
    truths: dict[Target | str, Truth] = {}
    for target, value in _by_target(where, truth, options).items():
        if is_number(value):
            truths[target] = Truth(float(value))
        elif not (isinstance(value, str) and value == ESTIMATE):
            raise UsageError(f"{where} must be a number, not {value!r}; or let it be {ESTIMATE}")
        elif options.study == "variance":
            raise UsageError(f"{where}: a variance parameter is not estimated; give its value")
        else:
            truths[target] = Truth(math.nan)
    for target, error in _by_target(f"{where}_se", errors, options).items():
        if not (is_number(error) and error >= 0):
            raise UsageError(f"{where}_se must be a number, 0 or above, not {error!r}")
        if (given := truths.get(target, Truth(None))).is_estimated:
            raise UsageError(f"{where}={ESTIMATE} finds its own error; remove {where}_se")
        truths[target] = given._replace(error=float(error))
    return truths


def _by_target(where: str, given: object, options: Options) -> dict[Target | str, object]:
    given = unquoted(given)
    if given is None or isinstance(given, Mapping):
        return {_key(where, key, options): value for key, value in (given or {}).items()}
    variance, first = options.study == "variance", options.targets[0]
    if len(options.targets) > 1:
        example = f"{variance_key(first)}:1976,..." if variance else "mean:9,0.9:21.97"
        raise UsageError(
            f"{where} is one value but there are several targets. "
            f"Give one for each, as in {{{example}}}."
        )
    return {variance_key(first) if variance else first: given}


def _key(where: str, key: object, options: Options) -> Target | str:
    """A target, or the `variance_key` of one. Neither number may be taken for the other."""
    name, _, p = str(key).partition("@")
    if name == VARIANCE_PARAMETER:
        if options.study != "variance":
            return str(key)
        return variance_key(_matching_target(where, p or "mean", options))
    target = _matching_target(where, key, options)
    if options.study == "variance" and isinstance(target, Quantile):
        raise UsageError(
            f"{where} for {target.p} is the quantile itself, which a variance study does not use. "
            f"Give its variance parameter under the key {variance_key(target)}."
        )
    return target


def _matching_target(where: str, key: object, options: Options) -> Target:
    """The study's target that `key` names. Rounding aside, 0.3 names the quantile `0.1 * 3`."""
    named, asked = parse_target(key), options.all_targets
    for target in [named] if named in asked else asked:
        if type(target) is type(named) and all(
            math.isclose(*pair, rel_tol=_ROUNDING)
            for pair in zip(astuple(target), astuple(named), strict=True)
        ):
            return target
    listed = ", ".join(dict.fromkeys(str(target_setting(target)) for target in asked))
    raise UsageError(
        f"{where} is given for {target_setting(named)}, which is not among the targets ({listed}). "
        "Add it to targets, or remove that value."
    )
