"""Judges results against the promises under the config key `require`.

A bound is broken when a test shows that the true value is worse, and kept when another shows that
it is not as bad as 2 points worse (10%, for a mean). Until then it is undecided.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import pandas as pd
from scipy.special import ndtri

from harness.errors import JobError, UsageError
from harness.loading.validation import check_known
from harness.results.manifest import Manifest
from harness.results.published.comparison import allowance, compare, leaves_out_failures
from harness.results.summary import StudyResults, records
from harness.studies import STUDIES
from harness.studies.families import as_family, families
from harness.studies.guards import SAMPLE_SIZE_GUARD, Guard, Sample, judged_as, p_beyond
from harness.studies.measures import heading_of, scale_of
from harness.studies.options import AGREEMENT, Requirements, parse_require
from harness.studies.outcomes import has_answer
from harness.text.formatting import cell_label, counted, is_set, number

FALSE_ALARM_RATE = 0.01
RATE_MARGIN, MEAN_MARGIN = 0.02, 0.1
# The level of one test. A run repeats it as it doubles its replications, and errs under 1% of the
# time in all. A mean's is stricter, since skew makes the t test optimistic.
_RATE_LEVEL, _MEAN_LEVEL = 1e-3, 1e-4
# A mean is not judged on fewer, which could miss the 2% of runs that fail or are far larger.
_FEWEST_FOR_A_MEAN = 230
# Below the first count nearly every published figure agrees. Below the second, skew can take a
# sound one outside its margin.
_FEWEST_TO_AGREE, _FEWEST_TO_DIFFER = 200, 1000
# Measures that only some requests or procedures have.
_OPTIONAL = ("precision_met", "pcs", "best_kept", "opportunity_cost", "subset_size")

Outcome = Literal["kept", "broken", "undecided"]


@dataclass(frozen=True)
class Shortfall:
    """A promise that is not kept, or a note on one that is."""

    measure: str
    text: str
    outcome: Outcome
    cell: str | None = None
    """The key of the cell whose replications decide it, if more of them can."""
    label: str = ""
    """The cell that it is about, if any, in words that are the same in every run."""

    @property
    def broken(self) -> bool:
        return self.outcome == "broken"

    @property
    def fails(self) -> bool:
        return self.outcome != "kept"


class RequirementBroken(JobError, AssertionError):
    """The results do not keep a promise under `require`. `results` holds them."""


def check_requirements(manifest: Manifest, config: Mapping[str, Any]) -> None:
    """Refuse, before any work, a requirement that this study could never break."""
    study, required = STUDIES[manifest.study], parse_require(config.get("require"))
    guards = {guard.measure: guard for guard in study.guards}
    known = [*guards, "published", "except", "max_replications"]
    check_known(required.bounds, known, f"require: a {study.name} study guards no")
    for name, bound in required.bounds.items():
        if guards[name].scale == "rate" and bound > 1:
            raise UsageError(f"require.{name} is a fraction, such as 0.93 for 93%, not {bound:g}")
    excepted = (name for entry in required.exceptions for name in entry)
    check_known(excepted, [*study.identity, "measure"], "require.except has no column")


def shortfalls(
    manifest: Manifest, summary: pd.DataFrame, config: Mapping[str, Any]
) -> list[Shortfall]:
    """Where `summary` does not show what `config` requires. A trial gets only notes."""
    required = parse_require(config.get("require"))
    found = list(_of_bounds(manifest, records(summary), required)) if required.bounds else []
    if required.published:
        found += _of_published(manifest, summary, required)
    trial = ". This is an altered trial of a shipped experiment, so that fails nothing"
    return [
        replace(each, text=each.text + trial, outcome="kept")
        if each.fails and each.measure in required.trial
        else each
        for each in found
    ]


def enforce(results: StudyResults, found: Sequence[Shortfall] | None = None) -> list[str]:
    """Raise RequirementBroken unless finished results keep their promises, and return the notes."""
    if found is None:
        found = shortfalls(results.manifest, results.summary, results.config)
    if failing := [each.text for each in found if each.fails]:
        heading = "break" if any(each.broken for each in found) else "cannot decide"
        message = "\n  ".join([f"the results {heading} `require`:", *failing])
        raise RequirementBroken(message, results)
    return [each.text for each in found]


def judge(guard: Guard, sample: Sample, bound: float, promises: int = 1) -> Outcome:
    """The rule for every bound. The run's `promises` share its false alarms."""
    if not math.isfinite(sample.mean) or (bound == 0 and _is_beyond(guard, sample, bound)):
        return "broken"
    if guard.scale == "rate":
        level, unacceptable = _RATE_LEVEL, bound + guard.harmful_sign(bound) * RATE_MARGIN
    elif sample.count < _FEWEST_FOR_A_MEAN:
        return "undecided"
    else:
        level, unacceptable = _MEAN_LEVEL, bound * (1 + MEAN_MARGIN)
    if _is_beyond(guard, sample, bound) and p_beyond(guard, sample, bound) <= level / promises:
        return "broken"
    # No value can be 2 points worse than a rate of 1%, say, or better than a mean of 0.
    is_moot = not 0 <= unacceptable <= 1 if guard.scale == "rate" else bound == 0
    is_shown = is_moot or p_beyond(guard, sample, unacceptable, worse=False) <= level
    return "kept" if is_shown else "undecided"


def count_to_decide(guard: Guard, sample: Sample, bound: float, promises: int = 1) -> int:
    """The replications at which one of the two tests must succeed, whatever they find."""
    if guard.scale == "rate":
        rate = min(bound, 1 - bound) + RATE_MARGIN
        level, spread = _RATE_LEVEL, math.sqrt(rate * (1 - rate)) / RATE_MARGIN
    else:
        deviation = sample.error * math.sqrt(sample.count) if sample.error > 0 and bound else 0
        level, spread = _MEAN_LEVEL, deviation and deviation / (MEAN_MARGIN * bound)
    count = 1.05 * (spread * (ndtri(level) + ndtri(level / promises))) ** 2
    return 100 * math.ceil(max(count, _FEWEST_FOR_A_MEAN) / 100)


def promised(guard: Guard, cell: Mapping[str, Any]) -> Sample:
    """A figure of a summary's row, with each failed or capped run counted at its worst."""
    sample, runs, lost = Sample.in_summary(guard, cell), cell["replications"], _lost(guard, cell)
    if not lost or guard.worse == "down" or (not sample.count and cell["failed"] < runs):
        return sample  # a rate that should be high already has a 0 for such a run
    if guard.scale != "rate":
        return Sample(runs, math.inf, math.nan)
    # Warnings are a share of the results, and the rates of endings are among the lost runs.
    judged = {"warned": runs - lost, "failure": 0, "never_stopped": 0}.get(guard.measure, runs)
    rate = min(1, ((sample.mean * judged if sample.count else 0) + lost) / runs)
    count = sample.count if cell.get("truth_se", 0) > 0 and judged == runs else runs
    return Sample(count, rate, math.sqrt(rate * (1 - rate) / max(1, count - 1)))


def _lost(guard: Guard, cell: Mapping[str, Any]) -> int:
    """The number of runs that failed or were capped, or were cheap by missing the precision."""
    runs = cell["replications"]
    if guard == SAMPLE_SIZE_GUARD and cell.get("precision_met", 1) < 1:
        return round((1 - cell["precision_met"]) * runs)
    if judged_as(guard.measure, cell) != guard.measure and "joint_failure" in cell:
        return round(cell["joint_failure"] * runs)
    if has_answer(cell):
        return int(cell["failed"])
    return int(cell["failed"] - round(cell.get("declined", 0) * runs))


def _is_beyond(guard: Guard, sample: Sample, bound: float) -> bool:
    value = abs(sample.mean) if guard.worse == "away" else sample.mean
    is_worse = value < bound if guard.worse == "down" else value > bound
    return is_worse and not math.isclose(value, bound)


def _of_bounds(
    manifest: Manifest, cells: list[dict[str, Any]], required: Requirements
) -> Iterator[Shortfall]:
    study, tested = STUDIES[manifest.study], []
    for guard in (g.for_cell(cells[0]) for g in study.guards if g.measure in required.bounds):
        own = cells
        if judged_as(guard.measure, cells[0]) != guard.measure:  # a family's cells count as one
            members = ([cells[place] for place in family] for family in families(cells))
            own = [
                as_family(min(each, key=lambda c: c.get("precision_met", 1))) for each in members
            ]
        own = [cell for cell in own if guard in study.guards_of(cell) and _applies(guard, cell)]
        if not own:
            text = f"{guard.words} is required, but no cell has a value for it"
            yield Shortfall(guard.measure, text, "broken")
        tested += [(guard, cell) for cell in own]
    for guard, cell in tested:
        yield from _of_bound(guard, cell, required.bounds[guard.measure], len(tested))


def _applies(guard: Guard, cell: Mapping[str, Any]) -> bool:
    lacks_truth = guard.nominal and math.isnan(cell["truth"])
    return bool(guard.measure not in _OPTIONAL or lacks_truth or promised(guard, cell).count)


def _of_bound(
    guard: Guard, cell: Mapping[str, Any], bound: float, promises: int
) -> Iterator[Shortfall]:
    sample, runs, key = promised(guard, cell), cell["replications"], cell["cell"]
    outcome, lost = judge(guard, sample, bound, promises), _lost(guard, cell)
    limit = f"the required {100 * bound:g}%" if guard.scale == "rate" else f"the required {bound:g}"
    side = {"up": "above", "down": "below", "away": "further from 0 than"}[guard.worse]
    text = f"is {sample.text(guard)} in {counted(runs, 'replication')}"
    if not sample.count:
        text = "is required, but it has no value. Does the process state its true values?"
    elif lost and guard.scale != "rate":
        text = f"may be {side} {limit}, since {lost:,} of {runs:,} runs failed or stopped short"
    elif outcome == "undecided" and sample.count < runs / 10 and cell["truth_se"] > 0:
        text, key = f"{text}. Comparing it with {limit} takes a more precise truth", None
    elif outcome == "undecided":
        needed = count_to_decide(guard, sample, bound, promises) * runs // sample.count
        text += f", too few to compare it with {limit}. {needed:,} would do"
    elif outcome == "broken":
        text += f", {side} {limit}"
    elif _is_beyond(guard, sample, bound):
        text += f", {side} {limit} but too close to it to fail"
    else:
        return
    if lost and guard.scale == "rate":
        text += f". That counts {counted(lost, 'failed or capped run')} against it"
    label = cell_label(cell)
    yield Shortfall(guard.measure, f"{label}: {guard.words} {text}", outcome, key, label)


def _of_published(
    manifest: Manifest, summary: pd.DataFrame, required: Requirements
) -> Iterator[Shortfall]:
    figures = [
        figure
        for figure in records(compare(manifest, summary, FALSE_ALARM_RATE))
        if not any(
            all((figure[name] if is_set(figure[name]) else None) in entry[name] for name in entry)
            for entry in required.exceptions
        )
    ]
    cannot = "require.published cannot be tested"
    if not figures:
        text = f"{cannot}, since no cell has the settings of a published row that is claimed"
        yield Shortfall("published", text, "broken")
    elif manifest.replications < _FEWEST_TO_AGREE and "published" in required.trial:
        yield Shortfall("published", f"{cannot} in so few replications", "undecided")
        return
    cells = {cell["cell"]: cell for cell in records(summary)}
    passing = AGREEMENT[: AGREEMENT.index(str(required.published)) + 1]
    for figure in figures:
        yield from _of_figure(figure, cells[figure["cell"]], figure["verdict"] in passing)


def _of_figure(
    figure: Mapping[str, Any], cell: Mapping[str, Any], passes: bool
) -> Iterator[Shortfall]:
    measure, ours, theirs = figure["measure"], figure["ours"], figure["published"]
    unit, runs, failed = scale_of(measure), cell["replications"], cell["failed"]
    text = (
        f"{cell_label(cell)}: {heading_of(measure)} is "
        f"{'not measured' if math.isnan(ours) else number(unit * ours)} in "
        f"{counted(runs, 'replication')}, and {figure['citation']} has {number(unit * theirs)}"
    )
    is_near = abs(ours - theirs) <= figure["margin"] + allowance(measure, theirs)
    outcome: Outcome = "broken"
    if runs < _FEWEST_TO_AGREE or (not passes and is_near and runs < _FEWEST_TO_DIFFER):
        text += f". That is too few to tell, and {_FEWEST_TO_DIFFER:,} would do"
        outcome = "undecided"
    elif leaves_out_failures(measure) and failed > RATE_MARGIN * runs:
        text += f", but ours leaves out {counted(failed, 'run')} with no result"
    elif passes:
        return
    label = f"{cell_label(cell)}, {measure} in {figure['citation']}"
    yield Shortfall("published", text, outcome, cell["cell"], label)
