"""How each measure of a summary is headed, and which are shown in percent."""

from collections.abc import Mapping

from harness.studies.extras import PREFIX

RATES = (
    *("coverage", "miss_below", "miss_above", "silent_miss", "warned", "precision_met", "held"),
    *("failure", "never_stopped", "pcs", "good_selection", "best_kept", "rejected"),
    *("joint_coverage", "joint_silent_miss", "joint_warned", "joint_failure"),
)
"""The measures that are 0 or 1 in each replication."""
COUNTS = ("replications", "failed")
TABLE_1 = ("abs_bias", "half_length", "rel_precision", "coverage", "batch_size", "sample_size")
"""The columns of Table 1 in Lolos et al. (2022)."""

# Any other measure is headed by its name.
_WORDS = {
    "abs_bias": "abs. error",
    "estimate_sd": "s.d.",
    "good_selection": "within delta",
    "half_length": "half-length",
    "joint_coverage": "joint cov.",
    "joint_sample_size": "longest run",
    "joint_warned": "any warned",
    "mse": "MSE",
    "opportunity_cost": "opport. cost",
    "pcs": "correct",
    "predicted_bias": "bias in theory",
    "rel_precision": "rel. prec.",
    "rmse": "RMSE",
    "seconds": "CPU seconds",
}


def is_percent(measure: str) -> bool:
    """A summary holds such a measure as a fraction."""
    return measure in (*RATES, "rel_bias", "rel_precision")


def scale_of(measure: str) -> int:
    return 100 if is_percent(measure) else 1


def words_for(measure: str, names: Mapping[str, str] = {}) -> str:
    """`names` are the user's own, from `tables.names`."""
    usual = _WORDS.get(measure, measure.removeprefix(PREFIX).replace("_", " "))
    return names.get(measure, usual)


def heading_of(measure: str, names: Mapping[str, str] = {}) -> str:
    return names.get(measure, words_for(measure) + (" %" if is_percent(measure) else ""))
