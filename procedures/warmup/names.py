"""The rules that a `warmup` setting can name."""

from procedures.warmup.rule import WarmupRule

RULES: dict[str, type[WarmupRule]] = {}
