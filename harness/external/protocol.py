"""The harness's side of the protocol in docs/other-languages.md."""

import math
import re
import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

from harness.external.program import LONGEST_LINE, Program, ProgramFailure
from procedures import DegenerateData, Interval, ProcedureError, Request, Source, trace
from procedures.interface import Array

_ASK = re.compile(rb"(text|binary) +([1-9]\d{0,17})(?: +(\d{1,9}))?")
_REFUSALS = {b"degenerate": DegenerateData, b"declined": ProcedureError, b"error": ProgramFailure}
_VALUES_AT_ONCE = 1 << 17
_PIPE_BYTES = 1 << 20


def request_line(seed: int, request: Request, length: int) -> bytes:
    numbers = (
        getattr(request.target, "p", 0),
        request.confidence,
        request.precision or 0,
        request.absolute_precision or 0,
    )
    return f"request {seed} {' '.join(repr(float(x)) for x in numbers)} {length}\n".encode()


class Server(Program):
    """A program that answers one request after another."""

    is_busy = False
    """Its last request has had no interval, so it may hold unread data and cannot be reused."""
    has_left = False
    """It exited with status 0. That is allowed between requests, but not within one."""

    def __init__(self, words: Sequence[str], timeout: float | None) -> None:
        super().__init__(words, timeout)
        # With Linux's usual 64 kB, the two processes spend their time waking each other.
        if sys.platform == "linux":
            import fcntl

            with suppress(OSError):
                fcntl.fcntl(self.stdin, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)

    def begin(self, request: bytes) -> bytes:
        """Send the request, and return the first reply."""
        self.is_busy = True
        self.write(request)
        reply = self._reply()
        # An interval that rests on no data may be a line left over from the last request.
        if not (_ASK.fullmatch(reply) or reply.partition(b" ")[0] in _REFUSALS):
            raise self.nonsense(reply, "`text N` or `binary N`")
        return reply

    def finish(self, reply: bytes, source: Source) -> Interval:
        """Give it the observations that it asks for, from its first reply on, until it answers."""
        sent: Counter[int | None] = Counter()
        while ask := _ASK.fullmatch(reply):
            run = None if ask[3] is None else int(ask[3])
            start, sent[run] = sent[run], sent[run] + int(ask[2])
            values = (source if run is None else source.replication(run)).first(sent[run])
            self._send(values[start:], ask[1])
            reply = self._reply()
        verb, _, rest = reply.partition(b" ")
        text = rest.decode(errors="replace")
        if verb in _REFUSALS:
            raise _REFUSALS[verb](text or f"{self.name} gave no reason")
        if verb != b"interval":
            raise self.nonsense(
                reply, "`text N`, `binary N`, `interval`, `degenerate`, `declined` or `error`"
            )
        if (interval := parse_interval(text)) is None:
            raise self.nonsense(reply, "`interval ESTIMATE LOW HIGH`, with LOW <= HIGH,")
        self.is_busy = False
        return interval

    def _reply(self) -> bytes:
        line = self.read_line()
        if len(line) >= LONGEST_LINE:
            raise self.nonsense(line, "a shorter line")
        if not line.endswith(b"\n"):
            self.require_clean_exit()
        if not line:
            self.has_left = True
            raise self.failure("invalid", "exited without an answer")
        trace("%s", (line := line.strip()).decode(errors="replace"))
        return line

    def _send(self, values: Array, form: bytes) -> None:
        for start in range(0, len(values), _VALUES_AT_ONCE):
            block = values[start : start + _VALUES_AT_ONCE]
            if form == b"binary":
                self.write(block.astype("<f8", order="C", copy=False).data)
            else:
                self.write("\n".join([*map(repr, block.tolist()), ""]).encode())


def parse_interval(text: str) -> Interval | None:
    """From `ESTIMATE LOW HIGH [NAME=NUMBER ...] [warning=TEXT]`, or None if it is not that."""
    numbers, _, warning = text.partition(" warning=")
    words = numbers.split()
    try:
        estimate, low, high = map(float, words[:3])
        extras = {name: float(value) for name, value in (word.split("=") for word in words[3:])}
        batch_size, batch_count, warmup = (
            round(extras.pop(name)) if name in extras else None
            for name in ("batch_size", "batch_count", "warmup")
        )
    except (ValueError, OverflowError):
        return None
    is_sound = math.isfinite(estimate) and low <= high and low < math.inf and high > -math.inf
    if not is_sound or "" in extras:
        return None
    freedom = extras.pop("degrees_of_freedom", None)
    warnings = (warning,) if warning else ()
    return Interval(
        estimate, low, high, batch_size, batch_count, warmup, warnings, freedom, extras=extras
    )
