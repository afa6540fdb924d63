"""Opens files, pipes and data frames, and answers a question about them."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, nullcontext
from itertools import tee
from operator import itemgetter
from pathlib import Path

from harness.analysis.estimate.answer import Answer
from harness.analysis.estimate.method import choose_methods
from harness.analysis.estimate.pipeline import answer_question, without_run_checks
from harness.analysis.estimate.remedies import keep_working_remedies
from harness.analysis.findings import Option
from harness.analysis.options import FILE, Options
from harness.analysis.read.files import is_pipe, open_table
from harness.analysis.read.frames import frame_table
from harness.analysis.read.table import LIMITS, InputTable
from harness.analysis.results import Analysis
from harness.analysis.select.collecting import read_tables
from harness.analysis.select.column_plan import ColumnPlan
from harness.analysis.select.live import LiveRun
from harness.analysis.select.rows import SelectedRows
from harness.analysis.select.series import Dataset, Series
from harness.errors import UsageError
from procedures.interface import Array


def analyze_tables(
    inputs: Sequence[tuple[str, object]],
    options: Options,
    progress: Callable[[int], object] = lambda count: None,
    note: Callable[[str], None] = lambda text: None,
) -> Analysis:
    """Each input is a name, with a path or with data that is already in Python.

    A sequential procedure reads a pipe only as far as it needs.
    """
    paths = [data for _, data in inputs if isinstance(data, str)]
    if missing := [path for path in paths if path != "-" and not Path(path).exists()]:
        raise UsageError(f"there is no file {missing[0]}")
    # One file has many spellings. Scenarios, which have names of their own, may share a file.
    uses = Counter(Path(x).resolve() for name, x in inputs if isinstance(x, str) and x == name)
    if repeated := [path for path, count in uses.items() if count > 1]:
        raise UsageError(f"{repeated[0]} is given twice")
    options.require_groups(bool(options.by))
    several = options.replication is not None or (len(inputs) > 1 and FILE not in options.by)
    methods = choose_methods(options, several)
    one_pipe = len(inputs) == len(paths) == 1 and is_pipe(paths[0])
    live = one_pipe and all(method.is_sequential for method in methods.values())
    obstacle = None if live else "only a pipe is stopped early, and only by a sequential procedure"
    whole = options.by or options.replication or options.time or options.ratio or options.control
    if live and whole:
        obstacle = "groups, runs, time weights, ratios and controls need the whole of the pipe"
        note(f"note: {obstacle}")
    capped = options.max_observations != Options.max_observations
    if capped and obstacle and paths:
        raise UsageError(f"{Option('max_observations')}: {obstacle}")
    with ExitStack() as stack:
        # Trying a remedy reads the input again, so a single file, and any pipe, stays open.
        held = {
            name: stack.enter_context(open_table(x, options, live=not obstacle))
            if isinstance(x, str)
            else frame_table(x)
            for name, x in inputs
            if not isinstance(x, str) or len(inputs) == 1 or is_pipe(x)
        }

        def analyse(options: Options) -> tuple[list[Answer], Dataset]:
            tables = [
                (name, nullcontext(held[name]) if name in held else open_table(str(x), options))
                for name, x in inputs
            ]
            dataset = read_tables(tables, options)
            runs = any(s.replicated for group in dataset.groups.values() for s in group.values())
            return answer_question(dataset, options, choose_methods(options, runs)), dataset

        found = None
        if not obstacle and not ((table := held[inputs[0][0]]).part or table.interpolation):
            found = _from_live_pipe(paths[0], table, options, progress)
        elif capped and paths:
            raise UsageError(f"{Option('max_observations')}: OMNeT++ vectors are read to their end")
        # A pipe that has ended is a file, whose closing rows may be a summary.
        answers, dataset = found or analyse(options)
        keep_working_remedies(answers, options, lambda changed: analyse(changed)[0])
    return Analysis(answers, dataset.by, dataset.notes)


def _from_live_pipe(
    name: str, table: InputTable, options: Options, progress: Callable[[int], object]
) -> tuple[list[Answer], Dataset] | None:
    """Reads rows only as the procedures ask for them. It gives None if they come to an end."""
    plan, ended = ColumnPlan(table.columns, options, several_files=False), False

    def blocks() -> Iterator[dict[str, Array]]:
        nonlocal ended
        for batch in table.stream(plan.to_read) if table.stream else [table.read(plan.to_read, ())]:
            if count := (rows := SelectedRows(table, batch, plan, batch=True)).count:
                progress(count)
                yield {key: rows.numbers(column) for key, column in plan.measures.items()}
        ended = True

    capped = options.max_observations != Options.max_observations
    limit, series = options.max_observations if capped else LIMITS["rows"], {}
    copies = tee(blocks(), len(plan.measures))
    for (key, column), own in zip(plan.measures.items(), copies, strict=True):
        live = LiveRun(map(itemgetter(key), own), 0, limit)
        series[key] = Series([], column.name or column.index + 1, live=live)
    dataset = Dataset({None: series}, plan.outputs)
    answers = answer_question(dataset, options, choose_methods(options, replicated=False))
    if not ended and any(each.size for each in series.values()):
        dataset = read_tables([(name, nullcontext(table))], options)  # for the checks of a file
        dataset.notes.append("Stopped reading there, and closed the input.")
        for key, checked in dataset.groups[None].items():
            series[key].findings, series[key].values_read = checked.findings, checked.values_read
    return None if ended else ([*map(without_run_checks, answers)], dataset)
