"""The results laid out for people, as text or HTML: the answer first, then whether to trust it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from html import escape
from itertools import pairwise
from typing import TYPE_CHECKING

from harness.analysis.estimate.answer import BEST_OTHER, Answer
from harness.analysis.findings import figures, percent
from harness.analysis.present import phrases
from harness.analysis.present.messages import worded
from harness.analysis.present.phrases import for_group, group_name, output_name, target_name
from harness.tables import Entry, Row, Table
from harness.tables.html import STYLE, html
from harness.tables.terminal import terminal
from harness.text.formatting import counted, for_stdout, one_line, printable

if TYPE_CHECKING:
    from procedures.multivariate.distribution import Band

_CAUTION_STYLE = ";border-left:3px solid #E69F00;padding-left:.5em"
_NAMED_IN_SCOPE = 3


class _Caution(str):
    """A warning or an error, which the HTML page highlights."""


# A paragraph is a list of lines.
Section = list[str] | Table


def blocks(
    answers: Sequence[Answer], by: str | None, notes: Sequence[str] = (), table: bool = False
) -> list[Section]:
    """A single result is written out in lines, unless a `table` is asked for.

    If there is no interval at all, the errors are left to the caller, who raises them.
    """
    found: list[Section]
    if not any(answer.interval for answer in answers) and not table:
        found = [_remarks([replace(answer, error=None) for answer in answers])]
    elif len(answers) == 1 and not (by or table):
        found = [_one_result(answers[0])]
    else:
        found = [_table(answers, by), _conclusions(answers, by), _remarks(answers)]
    found += [*_regions(answers), *_distributions(answers), list(notes)]
    return [block for block in found if block]


def brief(answer: Answer) -> list[str]:
    """One line for the result, and one for each warning."""
    if answer.interval is None:
        return [f"no interval for the {phrases.full_name(answer)}: {answer.error}"]
    named = answer.series.column is not None or answer.series.group
    name = phrases.full_name(answer) if named else target_name(answer)
    estimate, low, high = figures(answer.interval)
    result = f"{name}: {estimate}, {percent(answer.request.confidence)} interval {low} to {high}"
    made = f"{answer.procedure}, {answer.sample_size:,} observations"
    return [f"{result} ({made})", *_cautions(answer)]


def _cautions(answer: Answer) -> list[str]:
    return [f"  Warning: {worded(finding)}." for finding in answer.all_findings]


def as_text(content: Sequence[Section]) -> str:
    parts = ("\n".join(x) if isinstance(x, list) else terminal(x, width=None) for x in content)
    return for_stdout(printable("\n\n".join(parts)))


def as_html(content: Sequence[Section]) -> str:
    def paragraph(line: str) -> str:
        border = _CAUTION_STYLE if isinstance(line, _Caution) else ""
        return f'<p style="margin:.2em 0{border}">{escape(one_line(line))}</p>'

    parts = ("".join(map(paragraph, x)) if isinstance(x, list) else html(x) for x in content)
    body = "\n".join(f'<div style="margin:1em 0;overflow-x:auto">{part}</div>' for part in parts)
    # The classes keep a notebook from reading a name such as "$ per $" as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore"><style>{STYLE}</style>{body}</div>'


def _grid(
    header: Sequence[str], rows: Iterable[Sequence[str]], labels: int = 0, words: Sequence[int] = ()
) -> Table:
    body = [Row(row[:labels], [*map(Entry, row[labels:])]) for row in rows]
    return Table(header[:labels], header[labels:], {"": body}, words=words)


def _one_result(answer: Answer) -> list[str]:
    interval, series = answer.interval, answer.series
    assert interval is not None
    estimate, low, high = figures(interval)
    one_sided = math.isinf(interval.half_length)
    spread = "one-sided" if one_sided else f"half-length {interval.half_length:.3g}"
    if 0 < interval.half_length < abs(interval.estimate):  # near 0, a percentage means nothing
        spread += f", {100 * interval.half_length / abs(interval.estimate):.3g}% of the estimate"
    used = f"{answer.sample_size:,}"
    if not series.live:
        whole = answer.sample_size == series.size
        used = f"all {used}" if whole else f"{used} of the {series.size:,}"
    size = answer.effective_size
    worth = f", worth about {float(f'{size:.2g}'):,.0f} independent ones" if size else ""
    name, precise = target_name(answer).capitalize(), answer.request.has_precision
    if answer.meaningless:
        return [f"{name}: none, since the series is not a run", *_cautions(answer)]
    return [
        f"{name}: {estimate}",
        f"  {percent(answer.request.confidence)} confidence interval: {low} to {high} ({spread})",
        f"  Verdict: {_overall([answer])}",
        *_cautions(answer),
        *([f"  Precision: {phrases.precision_phrase(answer)}"] if precise else []),
        f"  Procedure: {answer.procedure}, on {used} observations{worth}",
        f"  Warm-up: {phrases.warmup_phrase(answer)}",
        *(f"  {note}" for note in answer.notes),
    ]


def _overall(answers: Sequence[Answer]) -> str:
    if doubtful := sum(bool(answer.all_findings or answer.error) for answer in answers):
        which = "this" if len(answers) == 1 else f"{doubtful} of these {len(answers)} results"
        return f"read what follows before you use {which}"
    if not all(answer.checks for answer in answers):
        return "no warnings, but there are too few observations to check the assumptions"
    scales = [answer.time_scale for answer in answers if answer.time_scale]
    if not scales:  # whole runs of a terminating model have no steady state to check
        return "no warnings"
    slowest = counted(max(1, round(float(f"{min(scales):.2g}"))), "observation")
    return f"no warnings, but the checks may miss a change slower than about {slowest}"


def _table(answers: Sequence[Answer], by: str | None) -> Table:
    header = [by or "", "output", "target", "estimate", f"{phrases.level(answers[0])} interval"]
    header += ["verdict", "observations", "warm-up", "procedure"]
    rows = []
    for answer in answers:
        numbers = ["-"] * 4
        if answer.interval and not answer.meaningless:
            estimate, low, high = figures(answer.interval)
            numbers = [estimate, f"{low} to {high}", f"{answer.sample_size:,}"]
            numbers.append(f"{answer.warmup:,}")
        names = [group_name(answer), output_name(answer), target_name(answer)]
        verdict = phrases.verdict(answer)
        rows.append([*names, *numbers[:2], verdict, *numbers[2:], answer.procedure])
    start = 0 if by else 2 if answers[0].series.column is None else 1  # leave out empty columns
    return _grid(header[start:], (row[start:] for row in rows), 3 - start, words=(2, 5))


def _conclusions(answers: Sequence[Answer], by: str | None) -> list[str]:
    lines = []
    contenders: dict[str, list[str]] = {}
    for answer in answers:
        what = f"{target_name(answer)} of {output_name(answer)}"
        if answer.could_be_best:
            contenders.setdefault(what, []).append(answer.series.group or "")
        elif answer.minus not in (None, BEST_OTHER) and (interval := answer.interval):
            side = "higher" if interval.low > 0 else "lower" if interval.high < 0 else None
            named = f"{by} " if "," not in str(by) else ""
            group, base = f"{named}{answer.series.group}", answer.minus
            lines.append(
                f"The {what} is {side} for {group} than for {base}."
                if side
                else f"The data show no clear difference in the {what} between {group} and {base}."
            )
    for what, groups in contenders.items():
        which = groups[0] if len(groups) == 1 else f"one of {'; '.join(groups)}"
        lines.append(f"The best {by} for the {what} is {which}.")
    if joint := answers[0].joint_confidence:
        lines.append(f"All the intervals hold together with at least {percent(joint)} confidence.")
    return [*lines, f"Verdict: {_overall(answers)}."]


def _remarks(answers: Sequence[Answer]) -> list[str]:
    """Each remark once, with the results that it concerns."""
    listed = {finding for answer in answers for finding in answer.all_findings}
    kinds = ("No interval", "Warning", "Precision", "Note")
    remarks: dict[str, dict[str, list[Answer]]] = {kind: {} for kind in kinds}
    for answer in answers:
        said = [("No interval", f"{answer.error}.")] if answer.error else []
        for finding in answer.all_findings:
            # A comparison repeats the findings of its groups, which are listed for them.
            if not finding.group or replace(finding, group=None) not in listed:
                said.append(("Warning", f"{worded(finding)}."))
        if answer.interval and answer.request.has_precision:
            said.append(("Precision", f"{phrases.precision_phrase(answer)}."))
        for kind, text in (*said, *(("Note", note) for note in answer.notes)):
            remarks[kind].setdefault(text, []).append(answer)
    lines = []
    for kind, concerned in remarks.items():
        for text, some in concerned.items():
            # A note that all the comparisons share needs no list of their names.
            alike = [o for o in answers if o.minus and o.minus == some[0].minus]
            whole = kind == "Note" and some[0].minus and len(some) == len(alike)
            line = f"{kind}{'' if whole else _which_results(some, answers)}: {text}"
            lines.append(_Caution(line) if kind in ("No interval", "Warning") else line)
    return lines


def _which_results(some: Sequence[Answer], answers: Sequence[Answer]) -> str:
    if len(some) == len(answers):
        return ""
    names = [*dict.fromkeys(map(phrases.full_name, some))]
    more = f" and {len(names) - _NAMED_IN_SCOPE} more" if len(names) > _NAMED_IN_SCOPE else ""
    return f" ({'; '.join(names[:_NAMED_IN_SCOPE])}{more})"


def _regions(answers: Sequence[Answer]) -> Iterator[Section]:
    for region in dict.fromkeys(answer.region for answer in answers if answer.region):
        members = [answer for answer in answers if answer.region is region]
        names = [output_name(answer) for answer in members]
        yield [
            f"The {percent(region.confidence)} joint region of the means{for_group(members[0])} "
            f"is an ellipsoid that reaches {region.radius:.3g} standard errors from its centre:"
        ]
        header = ["output", "centre", "standard error", *(f"correlation with {n}" for n in names)]
        entries = zip(names, region.centre, region.standard_errors, region.correlation, strict=True)
        rows = [[n, f"{c:.6g}", f"{e:.3g}", *(f"{r:.3f}" for r in rs)] for n, c, e, rs in entries]
        yield _grid(header, rows, labels=1)


def _distributions(answers: Sequence[Answer]) -> Iterator[Section]:
    for answer in answers:
        if (found := answer.distribution) is None:
            continue
        name, level = f"{output_name(answer)}{for_group(answer)}", percent(found.confidence)
        yield [f"Histogram of {name}; each interval has {level} confidence by itself:"]
        bins = [[f"{low:.10g}", f"{high:.10g}"] for low, high in pairwise(found.edges)]
        yield _band_table(["from", "below", "probability"], bins, found.probability)
        if len(found.points):
            atoms = ", ".join(f"{atom:.10g}" for atom in found.atoms)
            yield [f"Density of {name}" + (f", leaving out the value {atoms}:" if atoms else ":")]
            points = [[f"{x:.6g}"] for x in found.points]
            # The JSON has every point; a reader needs about as many as there are bins.
            yield _band_table(["at", "density"], points, found.density, -(-len(points) // 25))


def _band_table(header: list[str], places: list[list[str]], band: "Band", step: int = 1) -> Table:
    entries = zip(places, band.estimate, band.low, band.high, strict=True)
    rows = [[*place, *(f"{x:#.3g}" for x in numbers)] for place, *numbers in entries]
    return _grid([*header, "low", "high"], rows[::step])
