"""Turns bytes, as they arrive, into numbered blocks of whole UTF-8 lines."""

import codecs
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from harness.analysis.findings import Option
from harness.analysis.read.table import SUPPORTED
from harness.errors import UsageError
from harness.text.encoding import detect_encoding

_LONGEST_LINE = 1 << 23
_LONGEST_QUOTED_CELL_LINES = 1000


@dataclass(frozen=True)
class Block:
    """Consecutive lines in UTF-8, from line number `first`. Only a file's last may lack its end."""

    first: int
    text: bytes

    @property
    def ended(self) -> bool:
        return self.text.endswith(b"\n")

    @cached_property
    def starts(self) -> NDArray[np.intp]:
        """The offset of each line's first byte."""
        ends = np.flatnonzero(np.frombuffer(self.text, np.uint8)[:-1] == ord("\n"))
        return np.r_[0, ends + 1] if self.text else ends

    @property
    def numbers(self) -> range:
        return range(self.first, self.first + len(self.starts))

    def lines(self) -> pa.Array:
        offsets = np.r_[self.starts, len(self.text)].astype(np.int32)
        buffers = pa.py_buffer(offsets), pa.py_buffer(self.text)
        return pc.ascii_rtrim(pa.StringArray.from_buffers(len(self.starts), *buffers), "\n")

    def split(self, number: int) -> tuple["Block", "Block"]:
        """The lines before that number, and the rest."""
        count = min(max(0, number - self.first), len(self.starts))
        cut = self.starts[count] if count < len(self.starts) else len(self.text)
        return Block(self.first, self.text[:cut]), Block(self.first + count, self.text[cut:])


@dataclass
class Decoder:
    """Without an `encoding`, the first chunk that is not ASCII decides it."""

    encoding: str | None

    def blocks(self, chunks: Iterable[bytes]) -> Iterator[Block]:
        """Every kind of line end becomes a newline. No block ends inside a quoted cell."""
        first, held, after_return = 1, b"", False
        for chunk in filter(None, self._as_utf8(iter(chunks))):
            text = chunk.removeprefix(b"\n") if after_return else chunk
            after_return = text.endswith(b"\r")
            if b"\r" in text:
                text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            held += text
            if end := _end_of_rows(held):
                block, held = Block(first, held[:end]), held[end:]
                first = block.numbers.stop
                yield block
            elif len(held) > _LONGEST_LINE:
                raise UsageError("a line is millions of characters long; put one value a line")
        if held:
            yield Block(first, held)

    def _as_utf8(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        for chunk in chunks:
            if self.encoding is None and chunk.isascii():
                yield chunk
                continue
            while not chunk[-1:].isascii() and (more := next(chunks, b"")):
                chunk += more  # the chunk may have ended within a character
            self.encoding = self.encoding or detect_encoding(chunk) or "utf-8"
            decoder = codecs.getincrementaldecoder(self.encoding)()
            try:
                for part in chain([chunk], chunks, [b""]):
                    yield decoder.decode(part, final=not part).replace("\ufeff", "").encode()
            except UnicodeError:
                raise not_text(self.encoding) from None


def not_text(encoding: str | None) -> UsageError:
    return UsageError(
        f"the file is not {encoding or 'utf-8'} text. If it is text, give its "
        f"{Option('encoding')}, such as utf-16-le, cp1251 or shift_jis. {SUPPORTED}"
    )


def _end_of_rows(text: bytes) -> int:
    """Just after the last line end outside quotes, or the last of all if a quote is stray."""
    end = last = text.rfind(b"\n") + 1
    quotes = text.count(b'"', 0, end) if b'"' in text else 0
    for _ in range(_LONGEST_QUOTED_CELL_LINES):
        if quotes % 2 == 0:
            return end
        start = text.rfind(b"\n", 0, end - 1) + 1
        quotes, end = quotes - text.count(b'"', start, end), start
    return last
