"""Opens files, pipes and data frames, and answers a question about them."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack, nullcontext
from dataclasses import replace
from pathlib import Path

from harness.analysis.estimate.answer import Answer
from harness.analysis.estimate.method import Method, choose_methods
from harness.analysis.estimate.pipeline import answer_question
from harness.analysis.estimate.question import Question
from harness.analysis.estimate.remedies import keep_working_remedies
from harness.analysis.findings import Option
from harness.analysis.read.files import open_table
from harness.analysis.read.frames import frame_table
from harness.analysis.read.table import MAX_ROWS, Overrides
from harness.analysis.results import Analysis
from harness.analysis.select.collecting import read_tables
from harness.analysis.select.series import FILE, ColumnChoices, Dataset
from harness.analysis.select.streams import Stream
from harness.errors import UsageError
from procedures import Mean
from procedures.interface import Target


def analyze_tables(
    inputs: Sequence[tuple[str, object]],
    overrides: Overrides,
    choices: ColumnChoices,
    question: Question,
    limit: int | None = None,
    progress: Callable[[int], object] = lambda count: None,
    note: Callable[[str], None] = lambda text: None,
    files_are: str = FILE,
) -> Analysis:
    """Each input is a name, with a path or with data that is already in Python.

    A sequential procedure reads a pipe only as far as it needs, and at most `limit` values.
    `files_are` is the heading of groups that are inputs.
    """
    paths = [data for _, data in inputs if isinstance(data, str)]
    for i, (name, data) in enumerate(inputs):
        if isinstance(data, str) and data != "-" and not Path(data).exists():
            raise UsageError(f"there is no file {data}")
        if any(name == earlier for earlier, _ in inputs[:i]):
            raise UsageError(f"{name} is given twice")
    several = choices.replication is not None or (len(inputs) > 1 and FILE not in choices.by)
    methods = _methods(question, choices, several)
    is_pipe = len(inputs) == len(paths) == 1 and _is_pipe(paths[0])
    live = is_pipe and all(method.is_sequential for method in methods.values())
    obstacle = None if live else "only a pipe is stopped early, and only by a sequential procedure"
    whole = choices.by or choices.replication or choices.time or choices.ratios or choices.controls
    if live and whole:
        obstacle = "groups, runs, time weights, ratios and controls need the whole of the pipe"
        note(f"note: {obstacle}")
    if limit and obstacle:
        raise UsageError(f"{Option('max_observations')}: {obstacle}")
    overrides = replace(overrides, columns=choices.columns)
    with ExitStack() as stack:
        # Trying a remedy reads the input again, so a single file, and any pipe, stays open.
        held = {
            name: stack.enter_context(open_table(x, overrides, live=not obstacle))
            if isinstance(x, str)
            else frame_table(x)
            for name, x in inputs
            if not isinstance(x, str) or len(inputs) == 1 or _is_pipe(x)
        }

        def analyse(choices: ColumnChoices, question: Question) -> tuple[list[Answer], Dataset]:
            tables = [
                (name, nullcontext(held[name]) if name in held else open_table(str(x), overrides))
                for name, x in inputs
            ]
            dataset = read_tables(tables, choices)
            runs = any(s.replicated for group in dataset.groups.values() for s in group.values())
            return answer_question(dataset, question, _methods(question, choices, runs)), dataset

        if not obstacle and not ((table := held[paths[0]]).part or table.interpolation):
            stream = Stream(paths[0], table, choices, limit or MAX_ROWS, progress)
            answers, dataset = answer_question(stream.dataset, question, methods), stream.dataset
            held[paths[0]] = stream.first_rows()
        else:
            answers, dataset = analyse(choices, question)
        keep_working_remedies(answers, choices, question, lambda *asked: analyse(*asked)[0])
    by = dataset.by and dataset.by.replace(FILE, files_are, 1)
    return Analysis(answers, by, dataset.notes)


def _is_pipe(path: str) -> bool:
    return path == "-" or not Path(path).is_file()


def _methods(question: Question, choices: ColumnChoices, replicated: bool) -> dict[Target, Method]:
    """Everything that can be refused without reading is refused here."""
    question.require_groups(bool(choices.by))
    on_columns = question.compare is not None or question.best or question.distribution
    if choices.ratios and not choices.columns and (on_columns or choices.controls):
        raise UsageError(
            f"comparisons, controls and distributions apply to a {Option('column')}, not to a "
            f"{Option('ratio')}"
        )
    if choices.controls:
        question.require_a_mean("control")
    if (choices.controls or choices.ratios) and Mean() not in question.targets:
        question = replace(question, targets=[*question.targets, Mean()])
    return choose_methods(question, replicated, live=False)
