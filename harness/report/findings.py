"""What a study found, in a few plain sentences."""

from collections import Counter
from collections.abc import Iterator, Sequence

from harness.report.cells import CellResults, judged_cells
from harness.report.paired import Difference
from harness.report.pick import FEWEST_REPLICATIONS, Pick, has_useless_intervals
from harness.report.standings import HOLDS_WITHIN, divisions, times_nominal
from harness.report.summary_table import about_truths
from harness.results.published import comparison as published
from harness.results.summary import StudyResults
from harness.studies.measures import is_percent, words_for
from harness.studies.outcomes import TOO_WIDE
from harness.text.formatting import counted, number

_MOST_NAMED = 3


def findings(results: StudyResults, cells: list[CellResults], choices: list[Pick]) -> list[str]:
    """Short paragraphs, the most important first."""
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
        _bias(cells),
        () if is_reproduction else papers,
        (text for cell in cells for text in cell.study.remarks(cell.summary)),
        _unknown_truths(cells),
        _failures(cells),
    )
    return [text for sentences in paragraphs if (text := " ".join(sentences))]


def _some(names: Sequence[str]) -> str:
    rest = len(names) - _MOST_NAMED
    return "; ".join(names[:_MOST_NAMED]) + (f"; and {rest:,} more" if rest > 0 else "")


def _percent(fraction: float) -> str:
    return f"{100 * fraction:.1f}%"


def _in_cells(count: int, tested: int) -> str:
    scope = f" in {count or 'any'} of {tested:,} cells, allowing for that many comparisons"
    return scope if tested > 1 else ""


def _unfinished(results: StudyResults) -> Iterator[str]:
    if not results.complete:
        planned = len(results.summary) * results.manifest.replications
        yield f"This study is unfinished: {len(results.replications):,} of {planned:,} runs are in."
    fewest = int(results.summary["replications"].min())
    if fewest < FEWEST_REPLICATIONS:
        yield f"With {counted(fewest, 'replication')} in a cell, little can be concluded."


def _against_the_paper(cells: list[CellResults], margins: str) -> Iterator[str]:
    judged = [(cell, row) for cell in cells for row in cell.published.values() if row["verdict"]]
    if not judged:
        return
    tally = Counter(row["verdict"] for _, row in judged)
    sources = "; ".join(sorted({row["citation"] for _, row in judged}))
    yield (
        f"Of {counted(len(judged), 'figure')} compared with {sources}: {tally['agrees']} within "
        f"Monte Carlo error, {tally['close']} close and {tally['differs']} different."
    )
    if margins:
        yield f"That error allows a gap of {margins}."
    if gaps := [(cell, row) for cell, row in judged if row["verdict"] != "agrees"]:
        sizes = [abs((x["ours"] - x["published"]) / (x["published"] or x["ours"])) for _, x in gaps]
        cell, row = gaps[sizes.index(max(sizes))]
        show = _percent if is_percent(row["measure"]) else number
        yield (
            f"The widest of those gaps is in {words_for(row['measure'])} ({cell.name}): "
            f"{show(row['ours'])} here against {show(row['published'])}."
        )
    ours = min(cell.summary["replications"] for cell, _ in judged)
    theirs = min(cell.stored.published["replications"] for cell in cells if cell.stored.published)
    if 2 * ours < theirs:
        yield f"With {ours:,} replications to the paper's {theirs:,}, agreement is a loose test."


def _promises(cells: list[CellResults]) -> Iterator[str]:
    judged = [(cell, cell.promise) for cell in cells if cell.promise and cell.promise.made]
    if not judged:
        return
    judged.sort(key=lambda pair: pair[1].rate - pair[1].nominal)
    rates = {c: f"{_percent(own.rate)} for a nominal {100 * own.nominal:g}%" for c, own in judged}
    broken = [f"{cell.name} ({rates[cell]})" for cell, own in judged if own.broken]
    worst, promise = judged[0]
    words, scope = promise.words.capitalize(), _in_cells(len(broken), len(judged))
    if broken:
        yield f"{words} is clearly below nominal{scope}: {_some(broken)}."
        return
    if scope:
        yield f"{words} is not clearly below nominal{scope}."
        yield f"The worst is {rates[worst]} ({worst.name})."
    else:
        yield f"{words} is {rates[worst]}, which is no clear shortfall."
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
    if imprecise := [cell for cell in cells if cell.value("imprecise") > 0]:
        imprecise.sort(key=lambda cell: cell.value("precision_met"))
        named = [f"{c.name} (met in {_percent(c.value('precision_met'))})" for c in imprecise]
        yield f"Some runs stopped short of the precision: {_some(named)}."
    if wide := [cell for cell in cells if cell.value("too_wide") > 0]:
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
    if any(has_useless_intervals(cell) for choice in choices for cell in choice.rivals):
        among += " and whose intervals are narrow enough"

    def on(count: int) -> str:
        return f" on {count:,} of {len(choices):,} problems" if len(choices) > 1 else ""

    verdicts = Counter(choice.verdict for choice in choices)
    picks = [(choice, choice.best) for choice in choices if choice.best]
    if tally := Counter(choice.methods[best] for choice, best in picks).most_common():
        yield f"Among procedures {among}, the pick is {_some([x + on(n) for x, n in tally])}."
    if verdicts["undecided"]:
        yield f"The pick is undecided{on(verdicts['undecided'])}; its table lists the contenders."
    if verdicts["none"]:
        yield f"There is no procedure {among}{on(verdicts['none'])}."
    picked = [best for choice, best in picks if not choice.fixed]
    if not (promise or all(choice.fixed for choice in choices)):
        yield "The procedures did not all use the same number of observations."
    if promise and any("half_length" in c.measures and not c.has_precision for c in picked):
        yield "With no precision target, a cheaper procedure may give a wider interval."


def _bias(cells: list[CellResults]) -> Iterator[str]:
    judged = [cell for cell in cells if cell.has("bias_se") and "bias" in cell.study.table]
    gaps = {c: Difference(c.value("bias"), c.value("bias_se"), c.succeeded) for c in judged}
    biased = [cell for cell in judged if gaps[cell].is_clear(len(judged))]
    biased.sort(key=lambda cell: -abs(cell.value("bias")) / (abs(cell.value("truth")) or 1))
    named = [
        f"{cell.name} ({number(cell.value('bias'), 3)} on a true {number(cell.value('truth'))})"
        for cell in biased
    ]
    if judged:
        scope = _in_cells(len(biased), len(judged))
        yield f"Bias is clear{scope}: {_some(named)}." if named else f"Bias is not clear{scope}."


def _unknown_truths(cells: list[CellResults]) -> Iterator[str]:
    if unknown := sum(cell.has_steady_state and not cell.has("truth") for cell in cells):
        yield (
            f"The true value is unknown in {unknown:,} of {counted(len(cells), 'cell')}, so "
            "nothing there is measured against it."
        )


def _failures(cells: list[CellResults]) -> Iterator[str]:
    runs = sum(cell.summary["replications"] for cell in cells)
    if failing := [cell for cell in cells if cell.summary["failed"]]:
        failing.sort(key=lambda cell: -cell.summary["failed"])
        failed = sum(cell.summary["failed"] for cell in failing)
        named = [f"{c.name} ({c.entry('failed')} of {c.entry('replications')})" for c in failing]
        yield f"{failed:,} of {counted(runs, 'run')} failed: {_some(named)}."
        misses = "count as misses, and " if any(c.promise for c in judged_cells(failing)) else ""
        yield f"They {misses}are left out of the averages."
    elif runs:
        yield "No run failed."
    if warned := sum(cell.warnings for cell in cells):
        yield f"{counted(warned, 'run')} ended with a warning from the procedure."
