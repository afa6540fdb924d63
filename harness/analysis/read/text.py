"""Tells from a text's first lines what kind it is, and makes its table."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from harness.analysis.findings import Option
from harness.analysis.options import DELIMITER_NAMES, NO_DELIMITER, Options
from harness.analysis.read.blocks import Block, Decoder, not_text
from harness.analysis.read.delimited import TEXT_LINE, Delimited, unwrapped
from harness.analysis.read.json_lines import JsonLines, is_json_lines
from harness.analysis.read.layout import Layout, count_named, has_wrapped_rows
from harness.analysis.read.lines import LineReader
from harness.analysis.read.logs import Log, LogTable
from harness.analysis.read.numbers import Notation
from harness.analysis.read.omnet import is_vector_file, vector_table
from harness.analysis.read.table import SAMPLE_ROWS, BadLine, ColumnCells, InputTable, choose_part
from harness.errors import UsageError

# Each call starts from the top of the text.
Blocks = Callable[[], Iterator[Block]]

_SAMPLE_BYTES = 1 << 23
# A live input is judged from this many rows, since the next may be long in coming.
_LIVE_ROWS = 10
_CONTROL_CHARACTER = re.compile("[\x00-\x08\x0b\x0d-\x1a\x1c-\x1f]")


def text_table(chunks: Callable[[], Iterable[bytes]], options: Options, live: bool) -> InputTable:
    """The chunks of a `live` text come only once."""
    decoder, keeping = Decoder(options.encoding), True
    kept: list[Block] = []
    coming = decoder.blocks(chunks())

    def pipe_blocks() -> Iterator[Block]:
        yield from kept
        for block in coming:
            if keeping:
                kept.append(block)
            yield block

    blocks: Blocks = pipe_blocks if live else lambda: decoder.blocks(chunks())
    sample = _sample(blocks(), live)
    if len(_CONTROL_CHARACTER.findall(sample[:2000])) > len(sample[:2000]) / 20:
        raise not_text(decoder.encoding)
    if has_wrapped_rows(sample):
        table = _table(lambda: map(unwrapped, blocks()), options, live)
        table.notes.append("rows wrapped in quotes")
    else:
        table = _table(blocks, options, live)
    keeping = False  # the layout is known, so a pipe's later blocks are read once
    return replace(table, encoding=decoder.encoding)


def _table(blocks: Blocks, options: Options, live: bool) -> InputTable:
    sample = _sample(blocks(), live)
    if is_vector_file(sample):
        return vector_table(blocks, options.table)
    if is_json_lines(sample):
        options.refuse_table()
        parse, notation = JsonLines(sample), Notation(options.decimal or ".")
        return LineReader(parse.columns, blocks, parse, notation, live, False).table(["JSON Lines"])
    return _live_table(blocks, options) if live else _file_table(blocks, sample, options)


def _file_table(blocks: Blocks, sample: str, options: Options) -> InputTable:
    layout: Layout | UsageError
    try:
        layout = Layout(sample, options)
    except UsageError as error:
        layout = error
    log = _scanned(blocks, sample, isinstance(layout, UsageError) or options.table is not None)
    if _is_log(log, layout, options):
        found = _chosen(log.tables, options)
        table = _log_table(blocks, found, options, live=False)
        which = f"table {found[0].number}" if len(found) == 1 else "all"
        table.notes.append(f"{which} of {len(log.tables)} in a log, to line {found[-1].last}")
        return table
    if isinstance(layout, UsageError):
        raise layout
    options.refuse_table()
    table = _delimited_table(blocks, layout, options, live=False)

    def read(wanted: Sequence[int], numbers: Collection[int]) -> ColumnCells:
        try:
            return table.read(wanted, numbers)
        except BadLine as error:
            if options.table is None and _reads_as_log(blocks, sample, options, table):
                hint = f"If the file is a log with a table in it, give {Option('table', '1')}"
                raise UsageError(f"{error}. {hint}") from None
            raise

    return replace(table, read=read)


def _reads_as_log(blocks: Blocks, sample: str, options: Options, whole: InputTable) -> bool:
    try:
        table = _file_table(blocks, sample, replace(options, table="1"))
        table.read([0], ())
    except UsageError:
        return False
    return [c.name for c in table.columns] == [c.name for c in whole.columns]


def _chosen(tables: list[LogTable], options: Options) -> list[LogTable]:
    """The table that was asked for, or that alone has the columns, or a table for each run."""
    if options.table is None:
        own = [t for t in tables if count_named(t.names, options.column)] or tables
        # A later table of the same width may be these rows going on below a message.
        rivals = {t for t in tables[own[0].number :] if t.width == own[0].width} - set(own)
        if not rivals and (len(own) == 1 or all(t.titled and t.names == own[0].names for t in own)):
            return own
    return [tables[choose_part(list(map(str, tables)), options.table, "table")]]


def _sample(blocks: Iterable[Block], live: bool) -> str:
    """The first blocks: enough lines to judge by, however many comments come first."""
    text, rows = bytearray(), _LIVE_ROWS if live else SAMPLE_ROWS
    for block in blocks:
        text += block.text
        comments = sum((b"\n" + block.text).count(start) for start in (b"\n#", b"\n@"))
        rows -= len(block.numbers) - comments
        if rows <= 0 or len(text) > _SAMPLE_BYTES:
            break
    return text.decode()


def _scanned(blocks: Blocks, sample: str, in_any_case: bool) -> Log:
    """The whole text is searched for tables only if its start looks like a log's."""
    start, log = Log(), Log()
    start.scan(Block(1, sample.encode()).split(SAMPLE_ROWS)[0])
    if in_any_case or (start.tables and start.text_above) or start.has_unlike_tables:
        for block in blocks():
            log.scan(block)
            # Without a table near its top, a long file is likelier to be something else.
            if not log.tables and block.numbers.stop > 10 * SAMPLE_ROWS:
                break
    return log


def _is_log(log: Log, layout: Layout | UsageError, options: Options) -> bool:
    """A table with no text above its header must be the whole file, unless `table` is given."""
    if not log.tables:
        return False
    has_more = len(log.tables) > 1 or log.text_below
    if options.table is not None:
        return has_more or log.text_above
    misread = isinstance(layout, UsageError) or layout.start + 1 > log.tables[0].first
    return log.has_unlike_tables or (log.text_above and (has_more or misread))


def _live_table(blocks: Blocks, options: Options) -> InputTable:
    """Waits until enough rows show the layout. What follows them cannot be known."""
    log, seen = Log(), ""
    for block in blocks():
        log.scan(block)
        if log.tables and (log.text_above or options.table is not None):
            if found := [t for t in log.tables if str(t.number) == (options.table or "1")]:
                table = _log_table(blocks, found, options, live=True)
                table.notes.append(f"table {found[0].number} in a log")
                return table
            continue
        seen += block.text.decode()
        with suppress(UsageError):
            if block.numbers.stop > SAMPLE_ROWS or Layout(seen, options).rows >= _LIVE_ROWS:
                break
    if log.tables and options.table is not None:
        choose_part(list(map(str, log.tables)), options.table, "table")
    options.refuse_table()
    return _delimited_table(blocks, Layout(seen, options), options, live=True)


def _log_table(blocks: Blocks, found: list[LogTable], options: Options, live: bool) -> InputTable:
    first, numbers = found[0], {table.number for table in found}
    names = first.header.partition("\n")[0]
    later_headers = {table.first - 1: names for table in found[1:]}

    def rows() -> Iterator[Block]:
        log = Log()
        for block in blocks():
            text = bytearray()
            for table, line, stretch in log.scan(block):
                stand_in = f"{later_headers.get(line, TEXT_LINE)}\n".encode()
                text += stretch if table in numbers else stand_in * max(1, stretch.count(b"\n"))
            yield Block(block.first, bytes(text)).split(first.first)[1]
            if later := log.tables[found[-1].number :]:
                if live and options.table is None:
                    raise UsageError(
                        f"a second table starts at line {later[0].first}; choose one with "
                        f"{Option('table')}"
                    )
                return

    sample = _sample(chain([Block(0, f"{first.header}\n".encode())], rows()), live)
    known = replace(options, delimiter=options.delimiter or first.delimiter)
    layout = Layout(sample, known)
    layout.start, layout.header = first.first - 1, names
    layout.findings, layout.above = [], []
    return _delimited_table(rows, layout, options, live)


def _delimited_table(blocks: Blocks, layout: Layout, options: Options, live: bool) -> InputTable:
    def rows() -> Iterator[Block]:
        for block in blocks():
            below = block if block.first > layout.start else block.split(layout.start + 1)[1]
            if below.text:
                yield below

    kind = DELIMITER_NAMES.get(layout.delimiter, repr(layout.delimiter))
    notes = ["one-column text" if layout.delimiter == NO_DELIMITER else f"{kind}-separated text"]
    notation = Notation(options.decimal or layout.decimal, layout.delimiter in ";\t")
    if notation.decimal == ",":
        notes.append("decimal commas")
    # A live input is one run, so there a second header is an error.
    header = "" if live else layout.header
    parse = Delimited(layout.delimiter, len(layout.columns), header, layout.above)
    reader = LineReader(layout.columns, rows, parse, notation, live)
    return reader.table([*notes, f"data from line {layout.start + 1}"], layout.findings)
