"""From a dataset and a question to the table of results. The command and Python share it."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePath

from harness.analysis.estimate import combined
from harness.analysis.estimate.answer import TRANSFORMED, Answer
from harness.analysis.estimate.intervals import attempt, measure_jointly
from harness.analysis.estimate.method import Method
from harness.analysis.findings import Option
from harness.analysis.options import Options
from harness.analysis.select.series import Dataset, Series
from harness.errors import UsageError, suggestion
from procedures import Mean, ProcedureError, Quantile, Request
from procedures.interface import Target

# These findings show that a series is not one run, so advice to run longer would mislead.
_NOT_A_RUN = ("pooled", "restarts", "duplicated", "shuffled", *TRANSFORMED)
_ABOUT_A_RUN = ("check", "start_bias", "too_narrow")

Measure = Callable[[Method, Series, Request], Answer]


def answer_question(
    dataset: Dataset, options: Options, methods: dict[Target, Method], measure: Measure = attempt
) -> list[Answer]:
    base = _base_group(dataset, options)
    level, joint = _confidence(dataset, options), options.joint and not dataset.controls
    # One output's targets are taken together, with the sum of their risks.
    family = 1 - (1 - level) * len(options.targets)
    joint_requests = [options.request(target, family) for target in options.targets if joint]
    order_matters = any(method.units != "rows" for method in methods.values())
    answers: list[Answer] = []
    plain: dict[tuple[str, Target], dict[str | None, Answer]] = {}
    for group, series in dataset.groups.items():
        for each in series.values():
            each.recover(order_matters)
        inputs = {
            key: measure(methods[Mean()], series[key], Request(Mean(), level))
            for key in (*dataset.controls, *(key for pair in dataset.ratios for key in pair))
        }
        controls, means = [inputs[key] for key in dataset.controls], [*dataset.controls.values()]
        own = []
        for key in dataset.outputs:
            together = measure_jointly(methods[options.targets[0]], series[key], joint_requests)
            for i, target in enumerate(options.targets):
                request = options.request(target, level)
                answer = together[i] if together else measure(methods[target], series[key], request)
                if not isinstance(target, Quantile):
                    plain.setdefault((key, target), {})[group] = answer
                    if controls:
                        answer = combined.with_controls(answer, controls, means, request)
                first = options.distribution and i == 0
                own.append(_with_distribution(answer, options.confidence) if first else answer)
        answers += combined.with_region(own, options.confidence) if joint else own
        request = options.request(Mean(), level)
        answers += [combined.ratio(inputs[a], inputs[b], request) for a, b in dataset.ratios]
    for groups in plain.values():
        if base is not None:
            others = [answer for group, answer in groups.items() if group != base]
            answers += [combined.difference(other, groups[base], level) for other in others]
        if options.best:
            answers += combined.against_the_best([*groups.values()], options.best == "min", level)
    answers = [without_run_checks(answer) for answer in answers]
    if not order_matters:
        answers = [_without_sorted_warning(answer) for answer in answers]
    if options.joint:
        answers = [replace(answer, joint_confidence=options.confidence) for answer in answers]
    return answers


def without_run_checks(answer: Answer) -> Answer:
    owners = {
        (f.group or answer.series.group, f.output)
        for f in answer.all_findings
        if f.code in _NOT_A_RUN
    }
    if not owners:
        return answer
    findings = tuple(
        f
        for f in answer.findings
        if f.code not in _ABOUT_A_RUN or (f.group or answer.series.group, f.output) not in owners
    )
    return replace(answer, findings=findings, checks=(), time_scale=None)


def _without_sorted_warning(answer: Answer) -> Answer:
    answer.series.findings = [f for f in answer.series.findings if f.code != "sorted"]
    return replace(answer, findings=tuple(f for f in answer.findings if f.code != "sorted"))


def _base_group(dataset: Dataset, options: Options) -> str | None:
    """The group that `compare` names: as written, in any case, as a number, or as a file."""
    labels = [label for label in dataset.groups if label is not None]
    options.require_groups(len(labels) > 1)
    if (wanted := options.compare) is None:
        return None
    from harness.analysis.read.numbers import loose_number  # late, since it loads Arrow

    spellings = (str, lambda x: x.casefold().replace(" ", ""), loose_number)
    for key in (*spellings, lambda x: PurePath(x).name, lambda x: PurePath(x).stem):
        found = [label for label in labels if key(label) == key(wanted)]
        if len(found) == 1:
            return found[0]
    raise UsageError(
        f"{Option('compare')}: there is no group {wanted!r}. {suggestion(wanted, labels[:50])}"
    )


def _confidence(dataset: Dataset, options: Options) -> float:
    """Each interval's own. Under `joint`, Bonferroni's inequality shares the risk equally."""
    if not options.joint:
        return options.confidence
    groups, outputs = len(dataset.groups), len(dataset.outputs)
    comparisons = (0 if options.compare is None else groups - 1) + (1 if options.best else 0)
    count = groups * (outputs * len(options.targets) + len(dataset.ratios))
    count += outputs * len(options.mean_targets) * comparisons
    return 1 - (1 - options.confidence) / count


def _with_distribution(answer: Answer, confidence: float) -> Answer:
    try:
        found = combined.distribution(answer, confidence)
    except ProcedureError as error:
        return replace(answer, notes=(*answer.notes, f"There is no distribution: {error}."))
    return replace(answer, distribution=found if answer.interval else None)
