"""What a study found, in a few plain sentences."""

from collections import Counter
from collections.abc import Iterator, Sequence

from harness.formatting import number
from harness.report.cells import Cell
from harness.report.paired import Difference
from harness.report.pick import FEWEST_REPLICATIONS, Choice, criteria
from harness.results.published import comparison as published
from harness.results.summary import Results, study_of

_MOST_NAMED = 3


def findings(results: Results, cells: list[Cell], choices: list[Choice]) -> list[str]:
    """Short paragraphs, the most important first."""
    shows_bias = any(column.measure == "bias" for column in study_of(results).table)
    paragraphs = (
        _unfinished(results),
        _against_the_paper(cells),
        (text for cell in cells for text in study_of(results).remarks(cell.summary)),
        _promises(cells),
        _choices(choices),
        _bias(cells if shows_bias else []),
        _unknown_truths(cells),
        _failures(cells),
    )
    return [text for sentences in paragraphs if (text := " ".join(sentences))]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _some(names: Sequence[str]) -> str:
    rest = len(names) - _MOST_NAMED
    return "; ".join(names[:_MOST_NAMED]) + (f"; and {rest:,} more" if rest > 0 else "")


def _percent(fraction: float) -> str:
    return f"{100 * fraction:.1f}%"


def _unfinished(results: Results) -> Iterator[str]:
    if not results.complete:
        planned = len(results.summary) * results.manifest.replications
        yield f"This study is unfinished: {len(results.replications):,} of {planned:,} runs are in."
    fewest = int(results.summary["replications"].min())
    if fewest < FEWEST_REPLICATIONS:
        which = "each cell" if results.summary["replications"].max() == fewest else "some cells"
        yield f"With {counted(fewest, 'replication')} in {which}, little can be concluded."


def _against_the_paper(cells: list[Cell]) -> Iterator[str]:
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
    if gaps := [(cell, row) for cell, row in judged if row["verdict"] != "agrees"]:
        cell, row = max(gaps, key=lambda gap: abs(gap[1]["ours"] / gap[1]["published"] - 1))
        column = next(c for c in published.MEASURES if c.measure == row["measure"])
        show = _percent if column.percent else number
        yield (
            f"The widest of those gaps is in {column.heading.removesuffix(' %')} ({cell.name}): "
            f"{show(row['ours'])} here against {show(row['published'])}."
        )
    ours = min(cell.summary["replications"] for cell, _ in judged)
    theirs = min(cell.stored.published["replications"] for cell in cells if cell.stored.published)
    if 2 * ours < theirs:
        yield f"With {ours:,} replications to the paper's {theirs:,}, agreement is a loose test."


def _promises(cells: list[Cell]) -> Iterator[str]:
    judged = [(cell, cell.promise) for cell in cells if cell.promise]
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
        yield f"{words} is clearly below nominal{where * many}: {_some(broken)}."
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


def _choices(choices: list[Choice]) -> Iterator[str]:
    if not choices:
        return
    promise = choices[0].rivals[0].promise
    among = f"whose {promise.words} is near nominal or above" if promise else "that never failed"
    winners = [choice.best for choice in choices if choice.best]
    if not winners:
        yield f"There is no procedure {among}."
    elif len(choices) == 1:
        yield from _one_choice(choices[0], winners[0], among)
    else:
        (first, most), *others = Counter(cell.procedure for cell in winners).most_common()
        superlative = "is the cheapest" if promise else "has the least MSE"
        lead = f"{first} {superlative} on {most:,} of {len(choices):,} problems"
        listed = _some([lead, *(f"{name} on {count:,}" for name, count in others)])
        yield f"Among procedures {among}, {listed}."
        if unclear := sum(bool(choice.level_with) for choice in choices):
            yield f"On {unclear:,} of them the lead is within Monte Carlo error."
        if len(winners) < len(choices):
            yield f"On {len(choices) - len(winners):,} no procedure qualifies."
    if not promise:
        if any(len(_sample_sizes(choice)) > 1 for choice in choices):
            yield "The procedures did not all use the same number of observations."
    elif any(_won_a_tie(choice) for choice in choices):
        yield "Between equal sample sizes, the shorter interval wins."
    elif any("half_length" in cell.measures and not cell.has_precision for cell in winners):
        yield "With no precision target, a cheaper procedure may give a wider interval."


def _sample_sizes(choice: Choice) -> Counter[float]:
    return Counter(cell.value("sample_size") for cell in choice.rivals if cell.succeeded)


def _won_a_tie(choice: Choice) -> bool:
    best = choice.best
    if not best or len(criteria(best)) == 1:
        return False
    return _sample_sizes(choice)[best.value("sample_size")] > 1


def _one_choice(choice: Choice, best: Cell, among: str) -> Iterator[str]:
    shown = [f"{column.heading} {best.shown(column)[0]}" for column in criteria(best)]
    if best.promise:
        shown.append(f"{best.promise.words} {_percent(best.promise.rate)}")
    superlative = "is the cheapest" if best.promise else "has the least error"
    yield f"Among procedures {among}, {best.procedure} {superlative} ({', '.join(shown)})."
    if choice.level_with:
        yield f"Not clearly behind it: {_some([cell.procedure for cell in choice.level_with])}."


def _bias(cells: list[Cell]) -> Iterator[str]:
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
        yield f"Bias is clear in {scope}{': ' * bool(named)}{_some(named)}."
    else:
        yield f"Bias is clear: {named[0]}." if named else "Bias is within Monte Carlo error of 0."


def _unknown_truths(cells: list[Cell]) -> Iterator[str]:
    if unknown := sum(not cell.has("truth") for cell in cells):
        yield (
            f"The true value is unknown in {unknown:,} of {counted(len(cells), 'cell')}, so "
            "nothing there is measured against it."
        )


def _failures(cells: list[Cell]) -> Iterator[str]:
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
        misses = "count as misses and " * any(cell.promise for cell in failing)
        yield f"Failed runs {misses}are left out of the averages."
    elif runs:
        yield "No run failed."
    if warned := sum(round(c.value("warned") * c.succeeded) for c in cells if c.has("warned")):
        yield f"{counted(warned, 'run')} ended with a warning from the procedure."
