"""The results laid out for people, as text or HTML: the answer first, then whether to trust it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from html import escape
from itertools import pairwise
from typing import TYPE_CHECKING

from harness.analysis import wording
from harness.analysis.outcome import BEST_OTHER, Outcome
from harness.analysis.wording import figures, group_name, output_name, percent, target_name

if TYPE_CHECKING:
    from procedures.multivariate.distribution import Band

_PASSED = "no warnings; the data passed every check"
_UNCHECKED = "no warnings, but there are too few observations to check the assumptions"
_NAMED_IN_SCOPE = 3


@dataclass(frozen=True)
class Grid:
    """A table. `numeric` are the columns that align right."""

    header: list[str]
    rows: list[list[str]]
    numeric: Sequence[int]


# A paragraph is a list of lines.
Block = list[str] | Grid


def blocks(
    outcomes: Sequence[Outcome], by: str | None, notes: Sequence[str] = (), table: bool = False
) -> list[Block]:
    """A single result is written out in lines, unless a `table` is asked for.

    If there is no interval at all, the errors are left to the caller, who raises them.
    """
    found: list[Block]
    if not any(outcome.interval for outcome in outcomes) and not table:
        found = [_remarks([replace(outcome, error=None) for outcome in outcomes])]
    elif len(outcomes) == 1 and not (by or table):
        found = [_one_result(outcomes[0])]
    else:
        found = [_table(outcomes, by), _conclusions(outcomes, by), _remarks(outcomes)]
    found += [*_regions(outcomes), *_distributions(outcomes), list(notes)]
    return [block for block in found if block]


def as_text(content: Sequence[Block]) -> str:
    return "\n\n".join("\n".join(_lines(b) if isinstance(b, Grid) else b) for b in content)


def as_html(content: Sequence[Block]) -> str:
    def paragraph(line: str) -> str:
        doubtful = line.lstrip().startswith(("Warning", "No interval"))
        style = "margin:.2em 0" + ";border-left:3px solid #E69F00;padding-left:.5em" * doubtful
        return f'<p style="{style}">{escape(line.strip())}</p>'

    def row(cells: Sequence[str], tag: str, numeric: Sequence[int]) -> str:
        sides = ("right" if i in numeric else "left" for i in range(len(cells)))
        return "<tr>{}</tr>".format(
            "".join(
                f'<{tag} style="text-align:{side}">{escape(cell)}</{tag}>'
                for cell, side in zip(cells, sides, strict=True)
            )
        )

    parts = []
    for block in content:
        if isinstance(block, Grid):
            head = row(block.header, "th", block.numeric)
            body = "".join(row(cells, "td", block.numeric) for cells in block.rows)
            html = f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"
        else:
            html = "".join(map(paragraph, block))
        parts.append(f'<div style="margin:1em 0;overflow-x:auto">{html}</div>')
    # The classes keep a notebook from reading a name such as "$ per $" as mathematics.
    return '<div class="tex2jax_ignore mathjax_ignore">{}</div>'.format("\n".join(parts))


def _lines(grid: Grid) -> Iterator[str]:
    rows = [grid.header, *grid.rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.rjust(width) if i in grid.numeric else cell.ljust(width)
            for i, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        yield "  ".join(cells).rstrip()


def _one_result(outcome: Outcome) -> list[str]:
    interval, series = outcome.interval, outcome.series
    assert interval is not None
    estimate, low, high = figures(interval)
    spread = f"half-length {interval.half_length:.3g}"
    if 0 < interval.half_length < abs(interval.estimate):  # near 0, a percentage means nothing
        spread += f", {100 * interval.half_length / abs(interval.estimate):.3g}% of the estimate"
    used = f"{outcome.sample_size:,}"
    if not series.live:
        whole = outcome.sample_size == series.size
        used = f"all {used}" if whole else f"{used} of the {series.size:,}"
    size = outcome.effective_size
    worth = f", worth about {float(f'{size:.2g}'):,.0f} independent ones" if size else ""
    name, precise = target_name(outcome), outcome.request.has_precision
    return [
        f"{name[0].upper()}{name[1:]}: {estimate}",
        f"  {percent(outcome.request.confidence)} confidence interval: {low} to {high} ({spread})",
        f"  Verdict: {_overall([outcome])}",
        *(f"  Warning: {warning}." for warning in outcome.all_warnings),
        *([f"  Precision: {wording.precision_phrase(outcome)}"] if precise else []),
        f"  Procedure: {outcome.procedure}, on {used} observations{worth}",
        f"  Warm-up: {wording.warmup_phrase(outcome)}",
        *(f"  {note}" for note in outcome.notes),
    ]


def _overall(outcomes: Sequence[Outcome]) -> str:
    doubtful = sum(bool(outcome.all_warnings or outcome.error) for outcome in outcomes)
    if not doubtful:
        return _PASSED if all(outcome.checks for outcome in outcomes) else _UNCHECKED
    if len(outcomes) == 1:
        return "read what follows before you use this"
    return f"read what follows before you use {doubtful} of these {len(outcomes)} results"


def _table(outcomes: Sequence[Outcome], by: str | None) -> Grid:
    level = outcomes[0].request.confidence
    header = [by or "", "output", "target", "estimate", f"{percent(level)} interval"]
    header += ["verdict", "observations", "warm-up", "procedure"]
    rows = []
    for outcome in outcomes:
        numbers = ["-"] * 4
        if outcome.interval:
            estimate, low, high = figures(outcome.interval)
            numbers = [estimate, f"{low} to {high}", f"{outcome.sample_size:,}"]
            numbers.append(f"{outcome.warmup:,}")
        names = [group_name(outcome), output_name(outcome), target_name(outcome)]
        verdict = wording.verdict(outcome)
        rows.append([*names, *numbers[:2], verdict, *numbers[2:], outcome.procedure])
    start = (not by) + (not by and outcomes[0].series.column is None)
    return Grid(header[start:], [row[start:] for row in rows], [i - start for i in (3, 4, 6, 7)])


def _conclusions(outcomes: Sequence[Outcome], by: str | None) -> list[str]:
    lines = []
    contenders: dict[str, list[str]] = {}
    for outcome in outcomes:
        what = f"{target_name(outcome)} of {output_name(outcome)}"
        if outcome.could_be_best:
            contenders.setdefault(what, []).append(outcome.series.group or "")
        elif outcome.minus not in (None, BEST_OTHER) and (interval := outcome.interval):
            side = "higher" if interval.low > 0 else "lower" if interval.high < 0 else None
            named = f"{by} " if "," not in str(by) else ""
            group, base = f"{named}{outcome.series.group}", outcome.minus
            lines.append(
                f"The {what} is {side} for {group} than for {base}."
                if side
                else f"The data show no clear difference in the {what} between {group} and {base}."
            )
    for what, groups in contenders.items():
        which = groups[0] if len(groups) == 1 else f"one of {'; '.join(groups)}"
        lines.append(f"The best {by} for the {what} is {which}.")
    if joint := outcomes[0].joint_confidence:
        lines.append(f"All the intervals hold together with at least {percent(joint)} confidence.")
    return [*lines, f"Verdict: {_overall(outcomes)}."]


def _remarks(outcomes: Sequence[Outcome]) -> list[str]:
    """Each remark once, with the results that it concerns."""

    def own_warnings(outcome: Outcome) -> list[str]:
        # A comparison repeats the warnings of its groups, which are listed for them.
        return [f"{text}." for text in outcome.all_warnings if not text.startswith("in group ")]

    def precision(outcome: Outcome) -> list[str]:
        asked = outcome.interval and outcome.request.has_precision
        return [f"{wording.precision_phrase(outcome)}."] if asked else []

    kinds: dict[str, Callable[[Outcome], Sequence[str]]] = {
        "No interval": lambda outcome: [f"{outcome.error}."] if outcome.error else [],
        "Warning": own_warnings,
        "Precision": precision,
        "Note": lambda outcome: outcome.notes,
    }
    lines = []
    for kind, texts in kinds.items():
        concerned: dict[str, list[Outcome]] = {}
        for outcome in outcomes:
            for text in texts(outcome):
                concerned.setdefault(text, []).append(outcome)
        for text, some in concerned.items():
            # A note on all the comparisons of one kind says itself what it is about.
            alike = [o for o in outcomes if o.minus and o.minus == some[0].minus]
            whole = kind == "Note" and some[0].minus and len(some) == len(alike)
            lines.append(f"{kind}{'' if whole else _scope(some, outcomes)}: {text}")
    return lines


def _scope(some: Sequence[Outcome], outcomes: Sequence[Outcome]) -> str:
    """Names some of the results by only those things that set them apart from the others."""
    if len(some) == len(outcomes):
        return ""
    parts = [
        name
        for name in (group_name, output_name, target_name)
        if {*map(name, some)} != {*map(name, outcomes)}
    ]
    names = [*dict.fromkeys(", ".join(n(o) for n in parts) or wording.full_name(o) for o in some)]
    more = f" and {len(names) - _NAMED_IN_SCOPE} more" * (len(names) > _NAMED_IN_SCOPE)
    return f" ({'; '.join(names[:_NAMED_IN_SCOPE])}{more})"


def _for_group(outcome: Outcome) -> str:
    return f" for {outcome.series.group}" if outcome.series.group else ""


def _regions(outcomes: Sequence[Outcome]) -> Iterator[Block]:
    for region in dict.fromkeys(outcome.region for outcome in outcomes if outcome.region):
        members = [outcome for outcome in outcomes if outcome.region is region]
        names = [output_name(outcome) for outcome in members]
        yield [
            f"The {percent(region.confidence)} joint region of the means{_for_group(members[0])} "
            f"is an ellipsoid that reaches {region.radius:.3g} standard errors from its centre:"
        ]
        header = ["output", "centre", "standard error", *(f"correlation with {n}" for n in names)]
        entries = zip(names, region.centre, region.standard_errors, region.correlation, strict=True)
        rows = [[n, f"{c:.6g}", f"{e:.3g}", *(f"{r:.3f}" for r in rs)] for n, c, e, rs in entries]
        yield Grid(header, rows, range(1, len(header)))


def _distributions(outcomes: Sequence[Outcome]) -> Iterator[Block]:
    for outcome in outcomes:
        if (found := outcome.distribution) is None:
            continue
        name, level = f"{output_name(outcome)}{_for_group(outcome)}", percent(found.confidence)
        yield [f"Histogram of {name}; each interval has {level} confidence by itself:"]
        bins = [[f"{low:.10g}", f"{high:.10g}"] for low, high in pairwise(found.edges)]
        yield _band_table(["from", "below", "probability"], bins, found.probability)
        if len(found.points):
            atoms = ", ".join(f"{atom:.10g}" for atom in found.atoms)
            yield [f"Density of {name}" + (f", leaving out the value {atoms}:" if atoms else ":")]
            points = [[f"{x:.6g}"] for x in found.points]
            table = _band_table(["at", "density"], points, found.density)
            # The JSON has every point; a reader needs about as many as there are bins.
            yield Grid(table.header, table.rows[:: -(-len(table.rows) // 25)], table.numeric)


def _band_table(header: list[str], places: list[list[str]], band: "Band") -> Grid:
    entries = zip(places, band.estimate, band.low, band.high, strict=True)
    rows = [[*place, *(f"{x:#.3g}" for x in numbers)] for place, *numbers in entries]
    return Grid([*header, "low", "high"], rows, range(len(header) + 2))
