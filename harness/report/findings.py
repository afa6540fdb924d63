"""What a study found, in a few plain sentences."""

from collections import Counter
from collections.abc import Iterator, Sequence

from harness.formatting import counted, number
from harness.report.cells import CellResults, judged_cells
from harness.report.paired import Difference
from harness.report.pick import FEWEST_REPLICATIONS, Pick, criteria, is_imprecise, is_too_wide
from harness.report.standings import HOLDS_WITHIN, divisions, times_nominal
from harness.report.summary_table import about_truths
from harness.results.published import comparison as published
from harness.results.summary import StudyResults, study_of
from harness.studies.interval import INTERVAL_SCORE
from harness.studies.outcomes import TOO_WIDE

_MOST_NAMED = 3


def findings(results: StudyResults, cells: list[CellResults], choices: list[Pick]) -> list[str]:
    """Short paragraphs, the most important first."""
    shows_bias = any(column.measure == "bias" for column in study_of(results).table)
    judged = judged_cells(cells)
    papers = _against_the_paper(cells, published.margins(results.published))
    # A paper's figures lead only if the study is about them, and not if they are a rival's.
    is_reproduction = all(cell.published for cell in cells)
    paragraphs = (
        _unfinished(results),
        _shortcomings(judged),
        papers if is_reproduction else (),
        _league(cells),
        _promises(judged),
        about_truths(cells),
        _unpromised(cells),
        _without_steady_state(judged),
        _choices(choices),
        _bias(cells if shows_bias else []),
        () if is_reproduction else papers,
        (text for cell in cells for text in study_of(results).remarks(cell.summary)),
        _unknown_truths(cells),
        _failures(cells),
    )
    return [text for sentences in paragraphs if (text := " ".join(sentences))]


def _some(names: Sequence[str]) -> str:
    rest = len(names) - _MOST_NAMED
    return "; ".join(names[:_MOST_NAMED]) + (f"; and {rest:,} more" if rest > 0 else "")


def _percent(fraction: float) -> str:
    return f"{100 * fraction:.1f}%"


def _unfinished(results: StudyResults) -> Iterator[str]:
    if not results.complete:
        planned = len(results.summary) * results.manifest.replications
        yield f"This study is unfinished: {len(results.replications):,} of {planned:,} runs are in."
    fewest = int(results.summary["replications"].min())
    if fewest < FEWEST_REPLICATIONS:
        which = "each cell" if results.summary["replications"].max() == fewest else "some cells"
        yield f"With {counted(fewest, 'replication')} in {which}, little can be concluded."


def _against_the_paper(cells: list[CellResults], margins: str) -> Iterator[str]:
    judged = [(cell, row) for cell in cells for row in cell.published.values() if row["verdict"]]
    if not judged:
        return
    tally = Counter(row["verdict"] for _, row in judged)
    sources = "; ".join(sorted({row["citation"] for _, row in judged}))
    compared = f"{counted(len(judged), 'figure')} compared with {sources}"
    if tally["agrees"] == len(judged):
        yield f"All {compared} agree with it within Monte Carlo error."
    else:
        yield (
            f"Of {compared}: {tally['agrees']} within Monte Carlo error, {tally['close']} close "
            f"and {tally['differs']} different."
        )
    if margins:
        yield f"That error allows a gap of {margins}."
    if gaps := [(cell, row) for cell, row in judged if row["verdict"] != "agrees"]:
        cell, row = max(gaps, key=lambda gap: _relative_gap(gap[1]["ours"], gap[1]["published"]))
        column = published.column_of(row["measure"])
        show = _percent if column.percent else number
        yield (
            f"The widest of those gaps is in {column.heading.removesuffix(' %')} ({cell.name}): "
            f"{show(row['ours'])} here against {show(row['published'])}."
        )
    ours = min(cell.summary["replications"] for cell, _ in judged)
    theirs = min(cell.stored.published["replications"] for cell in cells if cell.stored.published)
    if 2 * ours < theirs:
        yield f"With {ours:,} replications to the paper's {theirs:,}, agreement is a loose test."


def _relative_gap(ours: float, theirs: float) -> float:
    return abs(ours - theirs) / (abs(theirs) or abs(ours))


def _promises(cells: list[CellResults]) -> Iterator[str]:
    judged = [(cell, cell.promise) for cell in cells if cell.promise and cell.promise.made]
    if not judged:
        return
    judged.sort(key=lambda pair: pair[1].rate - pair[1].nominal)
    lowest, promise = judged[0]
    words, many = promise.words.capitalize(), len(judged) > 1
    broken = [
        f"{cell.name} ({_percent(own.rate)} for a nominal {100 * own.nominal:g}%)"
        for cell, own in judged
        if own.broken
    ]
    if broken:
        where = f" in {len(broken):,} of {len(judged):,} cells, allowing for that many comparisons"
        yield f"{words} is clearly below nominal{where if many else ''}: {_some(broken)}."
        return
    rate = f"{_percent(promise.rate)} for a nominal {100 * promise.nominal:g}%"
    if many:
        yield (
            f"{words} is not clearly below nominal in any of the {len(judged):,} cells, allowing "
            f"for that many comparisons. The worst is {rate} ({lowest.name})."
        )
    else:
        yield f"{words} is {rate}, which is no clear shortfall."
    if (limit := promise.highest_broken_rate) >= 0:
        yield f"Only {_percent(limit)} or less would have counted as a clear shortfall."


def _unpromised(cells: list[CellResults]) -> Iterator[str]:
    rates = [cell.promise for cell in cells if cell.promise and not cell.promise.made]
    if rates:
        ends = min(own.rate for own in rates), max(own.rate for own in rates)
        yield (
            f"A fixed budget promises no level, so none is tested in {counted(len(rates), 'cell')}"
            f", where {rates[0].words} is {' to '.join(dict.fromkeys(map(_percent, ends)))}."
        )


def _shortcomings(cells: list[CellResults]) -> Iterator[str]:
    """Coverage means little where the intervals are not those that were asked for."""
    cells = [cell for cell in cells if cell.has_steady_state]
    if imprecise := [cell for cell in cells if is_imprecise(cell)]:
        imprecise.sort(key=lambda cell: cell.value("precision_met"))
        named = [f"{c.name} (met in {_percent(c.value('precision_met'))})" for c in imprecise]
        yield f"Some runs stopped short of the precision: {_some(named)}."
    if wide := [cell for cell in cells if is_too_wide(cell)]:
        yield (
            f"Intervals are over {TOO_WIDE} times as wide as their errors call for, so their "
            f"coverage says nothing: {_with_rates(wide, 'too_wide')}."
        )


def _with_rates(cells: list[CellResults], measure: str) -> str:
    """The cells with the highest rates."""
    ranked = sorted(cells, key=lambda cell: -cell.value(measure))
    return _some([f"{cell.name} ({_percent(cell.value(measure))})" for cell in ranked])


def _without_steady_state(cells: list[CellResults]) -> Iterator[str]:
    found = [cell for cell in cells if not cell.has_steady_state and cell.has("silent_miss")]
    if not found:
        return
    yield (
        f"No steady state exists in {len(found):,} of {counted(len(cells), 'cell')}, so any "
        "interval there that has no warning is a silent miss."
    )
    if wrong := [c for c in found if times_nominal(c.value("silent_miss"), c) > HOLDS_WITHIN]:
        yield f"That is common in {len(wrong):,}: {_with_rates(wrong, 'silent_miss')}."
    else:
        most = max(found, key=lambda cell: cell.value("silent_miss"))
        yield f"The most is {_with_rates([most], 'silent_miss')}."
    for measure, did in (("never_stopped", "never stopped"), ("failure", "broke down")):
        if some := [cell for cell in found if cell.value(measure) > 0]:
            yield f"Runs that {did} gave no warning either: {_with_rates(some, measure)}."


def _league(cells: list[CellResults]) -> Iterator[str]:
    found = divisions(cells)
    for division in found:
        scope = f" ({division.heading.lower()})" if len(found) > 1 else ""
        leaders = [
            f"{each.method} on {each.held:,} of {each.judged:,} (s.e. {each.held_error:.1f})"
            for each in division.standings
            if each.rank == 1 and each.held
        ]
        if len(leaders) > 1:
            yield (
                f"In the league{scope}, these held on the most problems, and are tied within "
                f"Monte Carlo error: {_some(leaders)}."
            )
        elif leaders:
            yield f"In the league{scope}, one procedure held on the most problems: {leaders[0]}."
        elif any(each.judged for each in division.standings):
            yield f"In the league{scope}, no procedure held on any problem."


def _choices(choices: list[Pick]) -> Iterator[str]:
    if not choices:
        return
    promise = choices[0].rivals[0].promise
    among = f"whose {promise.words} is near nominal or above" if promise else "that never failed"
    rivals = [cell for choice in choices for cell in choice.rivals]
    if any(is_imprecise(cell) or is_too_wide(cell) for cell in rivals):
        among += " and whose intervals are narrow enough"
    verdicts = Counter(choice.verdict for choice in choices)
    picks = [(choice, choice.best) for choice in choices if choice.best]
    if verdicts["none"] == len(choices):
        yield f"There is no procedure {among}."
    elif len(choices) == 1:
        yield _one_choice(choices[0], among)
    else:
        if picks:
            (first, most), *others = Counter(c.method(best) for c, best in picks).most_common()
            lead = f"{first} is the pick on {most:,} of {len(choices):,} problems"
            listed = _some([lead, *(f"{name} on {count:,}" for name, count in others)])
            yield f"Among procedures {among}, {listed}."
        if undecided := verdicts["undecided"]:
            yield f"The pick is undecided on {undecided:,} of {len(choices):,} problems."
        if verdicts["none"]:
            yield f"On {verdicts['none']:,} no procedure qualifies."
    if not promise:
        if any(not choice.contest.fixed for choice in choices):
            yield "The procedures did not all use the same number of observations."
    elif any(
        "half_length" in best.measures and not (best.has_precision or choice.contest.fixed)
        for choice, best in picks
    ):
        yield "With no precision target, a cheaper procedure may give a wider interval."


def _one_choice(choice: Pick, among: str) -> str:
    best = choice.best
    if not best:
        named = _some([choice.method(cell) for cell in choice.contenders])
        return f"The pick is undecided: more replications are needed to judge {named}."
    shown = [f"{column.heading} {best.entry(column).value}" for column in criteria(best)]
    superlative = "has the least error"
    if best.promise:
        shown.append(f"{best.promise.words} {_percent(best.promise.rate)}")
        if best.warnings:
            shown.append(f"warned {_percent(best.value('warned'))}")
        by_score = choice.contest.fixed and INTERVAL_SCORE in criteria(best)
        superlative = "has the best interval score" if by_score else "is the cheapest"
    return f"Among procedures {among}, {choice.method(best)} {superlative} ({', '.join(shown)})."


def _bias(cells: list[CellResults]) -> Iterator[str]:
    judged = [cell for cell in cells if cell.has("bias_se")]
    if not judged:
        return
    biased = [
        cell
        for cell in judged
        if Difference(cell.value("bias"), cell.value("bias_se"), cell.succeeded).is_clear(
            len(judged)
        )
    ]
    biased.sort(key=lambda cell: -abs(cell.value("bias")) / (abs(cell.value("truth")) or 1))
    named = [
        f"{cell.name} ({number(cell.value('bias'), 3)} on a true {number(cell.value('truth'))})"
        for cell in biased
    ]
    scope = f"{len(biased) or 'none'} of {len(judged):,} cells, allowing for that many comparisons"
    if len(judged) > 1:
        yield f"Bias is clear in {scope}" + (f": {_some(named)}." if named else ".")
    else:
        yield f"Bias is clear: {named[0]}." if named else "Bias is within Monte Carlo error of 0."


def _unknown_truths(cells: list[CellResults]) -> Iterator[str]:
    if unknown := sum(cell.has_steady_state and not cell.has("truth") for cell in cells):
        yield (
            f"The true value is unknown in {unknown:,} of {counted(len(cells), 'cell')}, so "
            "nothing there is measured against it."
        )


def _failures(cells: list[CellResults]) -> Iterator[str]:
    runs = sum(cell.summary["replications"] for cell in cells)
    failing = sorted(
        (cell for cell in cells if cell.summary["failed"]), key=lambda c: -c.summary["failed"]
    )
    if failing:
        failed = sum(cell.summary["failed"] for cell in failing)
        named = [
            f"{cell.name} ({cell.summary['failed']:,} of {cell.summary['replications']:,})"
            for cell in failing
        ]
        yield f"{failed:,} of {counted(runs, 'run')} failed: {_some(named)}."
        if any(cell.promise for cell in judged_cells(failing)):
            yield "They count as misses, and are left out of the averages."
        else:
            yield "They are left out of the averages."
    elif runs:
        yield "No run failed."
    if warned := sum(cell.warnings for cell in cells):
        yield f"{counted(warned, 'run')} ended with a warning from the procedure."
