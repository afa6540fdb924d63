"""Tries each remedy that a finding proposes, so that only one that works is offered."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

from harness.analysis.estimate.answer import Answer
from harness.analysis.findings import Finding, Remedy
from harness.analysis.options import Options
from harness.analysis.select.series import Series
from harness.errors import UsageError
from procedures import SettingError

# Each trial costs as much as the analysis itself.
_MOST_TRIALS = 8


def keep_working_remedies(
    answers: list[Answer], options: Options, analyse: Callable[[Options], list[Answer]]
) -> None:
    """A remedy works if the output then has its intervals, and the finding is gone."""

    @cache
    def trial(remedy: Remedy) -> list[Answer]:
        if trial.cache_info().currsize >= _MOST_TRIALS:
            return []
        try:
            return analyse(_with_remedy(remedy, options))
        except (UsageError, SettingError):
            return []

    def works(remedy: Remedy, finding: Finding, series: Series) -> bool:
        # Replacing the user's own --replication could draw a warning that suggests it again.
        if any(option.name == "replication" and options.replication for option in remedy):
            return False
        own = [answer for answer in trial(remedy) if answer.series.column == series.column]
        left = (f.code for answer in own for f in answer.all_findings)
        return bool(own) and not any(a.error for a in own) and finding.code not in left

    for series in dict.fromkeys(answer.series for answer in answers):
        for i, finding in enumerate(series.findings):
            found = next((r for r in finding.remedies if works(r, finding, series)), None)
            series.findings[i] = replace(finding, remedy=found)


def _with_remedy(remedy: Remedy, options: Options) -> Options:
    for option in remedy:
        given = getattr(options, option.name)
        value: Any = (*given, option.value) if option.name in ("by", "where") else option.value
        options = replace(options, **{option.name: value})
    return options
