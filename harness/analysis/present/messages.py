"""Puts findings into words, and options into the command's flags."""

from collections.abc import Sequence

from harness.analysis.findings import SPELLING, Code, Finding, Option
from harness.text.formatting import printable, quoted

_STATEMENTS: dict[Code, str] = {
    "blank_above": "skipped a blank above {place}, where a value may be missing",
    "default_header": "the 0, 1, 2 above {place} was read as the header that pandas writes, not "
    "as data",
    "numeric_header": "{name!r} above {place} was read as a column's name, not as data",
    "header_as_data": "{place} was read as data; if it is the header that pandas writes, delete it",
    "name_from_data": "{name!r} was read as part of the header, not as data",
    "further_lines": "read {lines} as part of a quoted cell above",
    "text_lines": "skipped {lines} among the table's rows",
    "blank_lines": "skipped {lines}, where a value may be missing",
    "comment_lines": "skipped {lines}, where another run may start",
    "header_lines": "took {lines} to start another run; delete any that stands for a missing value",
    "no_line_end": "line {line} has no line end, so its {cell!r} may be cut off; it was kept",
    "midnight": "{name!r} is negative at {place}; if the times pass midnight, end the formula "
    "with % 86400",
    "none_left_out": "no row has {value!r} in {column}, so none was left out",
    "states_left_out": "{where} left out some states of {column}, and their time went to the "
    "states before them, which distorts the time average",
    "summary_kept": "{place} holds the {statistic} of the values above it, and was read as data; "
    "if it is a summary, delete it",
    "summary_dropped": "left out {rows} that the file labels as a summary, from {place}",
    "other_column": "{column} was pooled with the first file's {first}",
    "pooled": "rows of several runs or settings were analysed as one run: {labels}",
    "kinds": "unlike rows were pooled: the output differs with {column}, averaging {low} and "
    "{high}",
    "settings": "the runs have {count} different values of {name}, and their means differ with "
    "it, but they were pooled as replications",
    "restarts": "{clock} starts again {place}, so {count} stacked runs were analysed as one; give "
    "each a file of its own, or a column for {replication}",
    "retraced": "{clock} goes back {place}, as after a restart, so {count} rows repeat and were "
    "counted twice; delete one copy",
    "repeats": "the values from {again} repeat those from {first}, as after a restart or with a "
    "reused seed, and were counted twice; delete one copy",
    "periodic": "the values from {again} repeat those from {first} while {clock} goes on, so the "
    "output is periodic, or a seed was reused; the repeats add no information",
    "written_twice": "{clock} has {steps} written twice in a row, first at {place}, and "
    "counted twice; delete the copies, without which these rows average {mean:.5g}",
    "unweighted": "every row counted equally, but a state logged at event times, such as a queue "
    "length, must be weighted by time",
    "rising": "{column} keeps rising, like a clock or a counter, so it may not be the output",
    "message_rows": "left out {lines} of numbers (the first is {place}) as part of a message among "
    "the table's rows",
    "warmup_lines": "{lines} marks the end of a warm-up, but the rows above it had been used "
    "already; analyse the output from a file",
    "duplicated": "each value is repeated on the rows of every {column}, and was counted as many "
    "times",
    "sorted": "the values are sorted, so their order in time is lost and this result means "
    "nothing; their plain mean is {mean:.4g}. Analyse them in the order in which they were made",
    "shuffled": "the values are sorted, so their order in time is lost; their plain mean is "
    "{mean:.4g}. They were shuffled, so this interval holds only if they are independent. Analyse "
    "them in the order in which they were made",
    "unaveraged": "the values are a running average, which ends at {last:.4g}. This result is for "
    "the values behind it, recovered as if each row added one; it is safer to log those",
    "running_total": "the series keeps {way}, like a running total, a clock or a sorted list, so "
    "this result means nothing. For a total, analyse the amounts added, which average {step:.4g}; "
    "a sorted list's plain mean is {mean:.4g}; otherwise it may not be the output",
    "running_mean": "the values are a running average, so this interval is far too narrow; "
    "analyse the values behind it, whose mean is its last value, {last:.4g}",
    "no_value": "{codes}, apart from the rest, which lie between {low:.4g} and {high:.4g} and "
    "average {mean:.4g}; such a code often stands for no value",
    "procedure": "{text}",
    "check": "{text}",
    "cut_runs": "this procedure cuts the runs to one length; the default procedure does not",
    "uneven_runs": "the runs have from {least:,} to {most:,} observations, yet count equally; "
    "leave out any that was cut short with {where}",
    "thin_tail": "a run has under {count} observations beyond the quantile, so its estimate is "
    "biased; longer runs would help, more runs would not",
    "no_width": "the interval has no width, because the values are constant or tied",
    "start_bias": "the start may bias this estimate: n_steady gives {low} to {high} on the same "
    "data, after deleting {warmup:,} more",
    "too_narrow": "this interval may be too narrow for the correlation in the data: n_steady "
    "gives {low} to {high} on the same data",
    "control_mean": "the control {name} averages {seen:.4g}, too far from its stated mean of "
    "{mean:g} for chance; a wrong mean biases the estimate",
    "precision_missed": "the fixed sample is too small for the requested precision",
    "near_zero": "the interval includes 0, so a relative precision may never be met; consider "
    "{absolute_precision}",
    "one_sided": "a one-sided interval has no half-length, so it cannot meet a precision",
    "cut_short": "{stopped}; this is the interval so far, short of its precision",
}
# What stands before a remedy, where "give" would not do.
_ADVICE: dict[Code, str] = {
    "unweighted": "if this is one, give",
    "no_value": "if it does, give",
    "sorted": "if they are independent, give",
    "shuffled": "if they have none, give",
}
_OPTIONS = {name: Option(name) for name in ("where", "replication", "absolute_precision")}


def worded(finding: Finding) -> str:
    text = _STATEMENTS[finding.code].format(**_OPTIONS, **finding.values)
    if finding.remedy:
        text += f"; {_ADVICE.get(finding.code, 'give')} {SPELLING.get()(finding.remedy)}"
    if finding.code == "kinds":
        pool = Option("pool", str(finding.values["key"]))
        text += f"{', or' if finding.remedy else '; give'} {pool} if you mean to mix them"
    group = finding.group and f"group {finding.group}"
    within = f"in {group or finding.output}: " if group or finding.output else ""
    return printable(within + (f"{finding.file}: {text}" if finding.file else text))


def as_flags(options: Sequence[Option]) -> str:
    """As they are typed in a shell."""

    def flag(name: str, value: str | None) -> str:
        joint = "=" if value and value.startswith("-") else " "
        return f"--{name}" if value is None else f"--{name}{joint}{quoted(value)}"

    return " ".join(flag(option.name.replace("_", "-"), option.value) for option in options)
