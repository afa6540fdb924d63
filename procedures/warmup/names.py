"""The rules that a `warmup` setting can name. Fixed deletion is asked for by its count."""

from procedures.errors import SettingError
from procedures.settings import NULL, Choice, Instance, Whole, declare, is_number
from procedures.warmup.bias_tests import Schruben, SchrubenSinghTierney
from procedures.warmup.mser import MSER
from procedures.warmup.rule import FixedDeletion, WarmupRule
from procedures.warmup.welch import Welch

RULES: dict[str, WarmupRule] = {
    "mser": MSER(),
    "schruben": Schruben(),
    "schruben_singh_tierney": SchrubenSinghTierney(),
    "welch": Welch(),
}
WARMUP = declare(
    Whole(0) | Choice(RULES) | Instance(WarmupRule, "a rule") | NULL,
    "Observations to delete, or the rule that decides how many",
)


def warmup_rule(setting: WarmupRule | int | str | None) -> WarmupRule:
    """The rule that a `warmup` setting stands for."""
    if isinstance(setting, WarmupRule):
        return setting
    if isinstance(setting, str) and setting in RULES:
        return RULES[setting]
    if setting is None or (is_number(setting) and setting >= 0 and setting == int(setting)):
        return FixedDeletion(count=setting or 0)
    raise SettingError(f"warmup must be {WARMUP['setting'].allowed.words()}, not {setting!r}")
