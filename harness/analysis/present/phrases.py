"""The names, numbers and phrases that the text, the page and the plots have in common."""

from harness.analysis.estimate.answer import Answer
from harness.analysis.findings import percent
from harness.text.formatting import counted
from procedures import Exceedance, Quantile


def target_name(answer: Answer) -> str:
    target, name = answer.request.target, "ratio of means" if answer.over else "mean"
    if isinstance(target, Quantile):
        name = f"{target.p}-quantile"
    elif isinstance(target, Exceedance):
        name = f"probability above {target.threshold:.10g}"
    return f"time-weighted {name}" if answer.series.slice_width else name


def output_name(answer: Answer) -> str:
    return answer.series.name + (f" / {answer.over}" if answer.over else "")


def group_name(answer: Answer) -> str:
    return (answer.series.group or "") + (f" minus {answer.minus}" if answer.minus else "")


def for_group(answer: Answer) -> str:
    return f" for {group_name(answer)}" if answer.series.group else ""


def full_name(answer: Answer) -> str:
    return f"{target_name(answer)} of {output_name(answer)}{for_group(answer)}"


def level(answer: Answer) -> str:
    joint = answer.joint_confidence
    return f"{percent(joint)} joint" if joint else percent(answer.request.confidence)


def verdict(answer: Answer) -> str:
    if answer.error:
        return "no interval"
    if count := len(answer.all_findings):
        return counted(count, "warning")
    return "ok" if answer.checks else "not checked"


def warmup_phrase(answer: Answer) -> str:
    count, series = answer.warmup, answer.series
    if not count:
        return "nothing dropped"
    span = f" ({count * series.slice_width:.4g} time units)" if series.slice_width else ""
    scope = " per run" if series.replicated else ""
    return f"dropped the first {counted(count, 'observation')}{span}{scope}"


def precision_phrase(answer: Answer) -> str:
    request, series = answer.request, answer.series
    goal = percent(request.precision) if request.precision else f"{request.absolute_precision:g}"
    if answer.precision_met:
        return f"{goal} is met"
    if answer.needed is None:
        return f"{goal} is out of reach of any run length"
    if answer.runs_needed:
        more = answer.runs_needed - len(series.lengths)
        return f"{goal} needs about {answer.runs_needed:,} such runs, {more:,} more"
    width = series.slice_width
    span = f" ({answer.needed * width:.3g} time units)" if width else ""
    return f"{goal} needs about {answer.needed:,} observations{span}; there are {series.size:,}"
