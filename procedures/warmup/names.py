"""The rules that a `warmup` setting can name. Fixed deletion is asked for by its count."""

from procedures.warmup.bias_tests import Schruben, SchrubenSinghTierney
from procedures.warmup.mser import MSER
from procedures.warmup.rule import WarmupRule
from procedures.warmup.welch import Welch

RULES: dict[str, type[WarmupRule]] = {
    "mser": MSER,
    "schruben": Schruben,
    "schruben_singh_tierney": SchrubenSinghTierney,
    "welch": Welch,
}
