"""Results that combine answers: controls, ratios, differences, the best group and regions.

Each works on the means of runs or batches, after the warm-ups that the answers found, and inherits
their findings.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from harness.analysis.estimate.answer import BEST_OTHER, Answer
from harness.analysis.estimate.runs import check_lengths
from harness.analysis.findings import Finding, Option, figures, percent
from harness.text.formatting import counted
from procedures import Interval, Mean, ProcedureError, Quantile, Request
from procedures import multivariate as several
from procedures.interface import Array
from procedures.multivariate.batches import standard_error
from procedures.numerics.intervals import t_critical

_CONTROL_LEVEL = 0.999
# Findings about precision are not inherited, since a combined result has its own.
_NOT_INHERITED = ("precision_missed", "near_zero", "cut_short", "one_sided")

# A combined interval, a note on how it was made, and any findings of its own.
_Combined = tuple[Interval, str, Sequence[Finding]]


def with_controls(
    output: Answer, controls: Sequence[Answer], means: Sequence[float], request: Request
) -> Answer:
    def compute() -> _Combined:
        (values, *observed), warmup, units, findings = _matching_means(
            [output, *controls], spare=len(controls)
        )
        interval = several.controlled_mean(values, observed, means, request.confidence)
        t = t_critical(_CONTROL_LEVEL, len(values) - 1)
        findings += [
            Finding("control_mean", {"name": control.series.name, "seen": x.mean(), "mean": mean})
            for control, x, mean in zip(controls, observed, means, strict=True)
            if abs(x.mean() - mean) > t * standard_error(x)
        ]
        saved = interval.extras["variance_saved"]
        names = " and ".join(control.series.name for control in controls)
        note = (
            f"Controlling for {names}, on {units}, {'saved' if saved > 0 else 'added'} "
            f"{abs(saved):.0%} of the variance."
        )
        if output.interval:
            note += " The plain estimate is {} ({} to {}).".format(*figures(output.interval))
        return replace(interval, warmup=warmup), note, findings

    return _combine([output, *controls], request, "control_variates", compute)


def ratio(numerator: Answer, denominator: Answer, request: Request) -> Answer:
    def compute() -> _Combined:
        (top, bottom), warmup, units, findings = _matching_means([numerator, denominator])
        interval = several.ratio_of_means(top, bottom, request.confidence)
        note = f"The ratio of the means, jackknifed over {units}."
        return replace(interval, warmup=warmup), note, findings

    answer = _combine([numerator, denominator], request, "jackknife", compute)
    return replace(answer, over=denominator.series.name)


def difference(answer: Answer, base: Answer, confidence: float) -> Answer:
    paired = _runs_match([answer, base])

    def compute() -> _Combined:
        (first, second), warmup, note = _group_means([answer, base], paired)
        method = several.paired_difference if paired else several.welch_difference
        kind = "The difference has " + ("a paired t interval" if paired else "Welch's interval")
        interval = replace(method(first, second, confidence), warmup=warmup)
        return interval, f"{kind}, {note}.", ()

    request, name = Request(answer.request.target, confidence), "paired_t" if paired else "welch"
    return replace(_combine([answer, base], request, name, compute), minus=base.series.group)


def against_the_best(groups: Sequence[Answer], minimize: bool, confidence: float) -> list[Answer]:
    paired = _runs_match(groups)
    kept: list[int] = []
    intervals: list[Interval] = []

    def compute() -> _Combined:
        systems, warmup, note = _group_means(groups, paired)
        kept[:], found = several.compare_with_best(
            systems, confidence, minimize=minimize, paired=paired
        )
        intervals.extend(replace(interval, warmup=warmup) for interval in found)
        note = (
            f"The comparisons with the best ({'least' if minimize else 'greatest'}) hold together "
            f"with {percent(confidence)} confidence. They are {'paired' if paired else 'unpaired'}"
            f", {note}."
        )
        return intervals[0], note, ()

    request = Request(groups[0].request.target, confidence)
    shared = _combine(groups, request, "mcb", compute)
    return [
        replace(
            shared,
            series=group.series,
            interval=intervals[i] if intervals else None,
            minus=BEST_OTHER,
            could_be_best=i in kept if intervals else None,
        )
        for i, group in enumerate(groups)
    ]


def with_region(answers: list[Answer], confidence: float) -> list[Answer]:
    """Gives the means among one group's answers their joint region."""
    means = [o for o in answers if o.request.target == Mean() and o.interval]
    if len(means) < 2:
        return answers
    region, notes = None, []
    try:
        if len({tuple(o.series.lengths) for o in means if not o.series.live}) > 1:
            raise ProcedureError("the outputs are not columns of the same rows")
        region = several.joint_region(_matching_means(means, spare=len(means))[0], confidence)
    except ProcedureError as error:
        notes.append(f"There is no joint region: {error}.")
    return [
        replace(o, region=region, notes=(*o.notes, *notes)) if any(o is m for m in means) else o
        for o in answers
    ]


def distribution(answer: Answer, confidence: float) -> several.Distribution:
    return several.estimate_distribution(_batches(answer.kept(Quantile(0.5)), [answer]), confidence)


def _combine(
    parts: Sequence[Answer], request: Request, name: str, compute: Callable[[], _Combined]
) -> Answer:
    first = parts[0]
    answer = Answer(first.series, request, name, checks=first.checks)
    # A constant output has no interval of its own, but can still be compared or divided by.
    if failed := next((part for part in parts if part.error and not part.degenerate), None):
        return replace(answer, error=failed.error)
    try:
        interval, note, findings = compute()
    except ProcedureError as error:
        return replace(answer, error=f"{name}: {error}")
    across = any(part.series.group != first.series.group for part in parts)
    own = [Finding("procedure", {"text": text}) for text in interval.warnings]
    lengths = [part.lengths for part in parts]
    return replace(
        answer,
        interval=interval,
        used=sum(lengths, ()) if across else max(lengths),
        findings=(*_inherited(parts, across), *findings, *own),
        notes=(note,),
        checks=tuple(dict.fromkeys(check for part in parts for check in part.checks)),
        time_scale=min((part.time_scale for part in parts if part.time_scale), default=None),
    ).with_projection()


def _inherited(parts: Sequence[Answer], across: bool) -> Iterator[Finding]:
    for part in parts:
        # A comparison always takes whole runs' means.
        for finding in (*part.all_findings, *(check_lengths(part.lengths) if across else ())):
            if finding.code in _NOT_INHERITED or finding in parts[0].series.findings:
                continue
            if across:
                yield replace(finding, group=part.series.group)
            else:
                yield finding if part is parts[0] else replace(finding, output=part.series.name)


def _kept(runs: Sequence[Array], used: Sequence[int], warmup: int) -> list[Array]:
    kept = [run[warmup:end] for run, end in zip(runs, used, strict=False)]
    if not all(map(len, kept)):
        raise ProcedureError(
            f"a run is no longer than the warm-up of {warmup:,}; leave it out with "
            f"{Option('where')}"
        )
    return kept


def _batches(runs: list[Array], parts: Sequence[Answer], spare: int = 0) -> list[Array]:
    """Several runs are split into batches only if the procedure assumes a steady state."""
    if len(runs) > 1 and any(part.units != "batches" for part in parts):
        return runs
    size = min((part.effective_size for part in parts if part.effective_size), default=None)
    return several.split_batches(runs, several.batch_count(size) + spare)


def _means(batches: Sequence[Array]) -> Array:
    return np.array([batch.mean() for batch in batches])


def _units(runs: list[Array], parts: Sequence[Answer], spare: int = 0) -> tuple[Array, str]:
    if len(runs) == 1 and parts[0].units == "rows":
        return runs[0], "run"
    batches = _batches(runs, parts, spare)
    means = _means(batches)
    if len(batches) == len(runs):
        return means, "run"
    # The batches differ a little in size, so their means are centred on the observations' own.
    return means + (np.average(means, weights=[*map(len, batches)]) - means.mean()), "batch"


def _matching_means(
    parts: Sequence[Answer], spare: int = 0
) -> tuple[list[Array], int, str, list[Finding]]:
    """Each output's means over the same batches, the warm-up, a phrase for them, and findings."""
    warmup = max(part.warmup for part in parts)
    used = np.minimum(
        max(part.lengths for part in parts), min(part.series.lengths for part in parts)
    )
    outputs = []
    for part in parts:
        runs = _kept(part.series.averaged(part.request.target), used.tolist(), warmup)
        means, unit = _units(runs, parts, spare)
        outputs.append(means)
    findings = check_lengths(parts[0].lengths) if unit == "run" else []
    return outputs, warmup, counted(len(outputs[0]), f"{unit} mean"), findings


def _runs_match(groups: Sequence[Answer]) -> bool:
    first, *others = (sorted(group.series.labels[: len(group.lengths)]) for group in groups)
    return len(set(first)) == len(first) > 1 and all(labels == first for labels in others)


def _group_means(groups: Sequence[Answer], paired: bool) -> tuple[list[Array], int, str]:
    """Each group's independent means, the longest warm-up, and a phrase that describes them."""
    longest, systems, units = max(group.warmup for group in groups), [], []
    for group in groups:
        series = group.series
        # Pairs must cover the same stretch, or common random numbers would no longer cancel.
        warmup = longest if paired else group.warmup
        runs = _kept(series.averaged(group.request.target), group.lengths, warmup)
        means, unit = (_means(runs), "run") if len(runs) > 1 else _units(runs, [group])
        systems.append(means[np.argsort(series.labels[: len(means)])] if paired else means)
        units.append(unit)
    if paired:
        less = f", each less its first {counted(longest, 'observation')}" if longest else ""
        return systems, longest, f"on {len(systems[0]):,} runs whose numbers match{less}"
    kinds = " and ".join(f"{unit} means" for unit in dict.fromkeys(units))
    why = "the run numbers do not all match" if groups[0].series.labels else "no runs are numbered"
    why = "a group has only one run" if "batch" in units else why
    return systems, longest, f"on {kinds}, since {why}"
