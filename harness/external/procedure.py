"""A program that asks for observations and answers with an interval, as a procedure."""

import math
import warnings
from contextlib import closing
from dataclasses import dataclass, replace

from harness.external import idle
from harness.external.command import Command, draw_seed
from harness.external.program import ProgramFailure
from harness.external.protocol import Server, request_line
from harness.sampling.cpu_time import add_seconds
from procedures import Interval, Mean, Quantile, Request, SettingError, Source
from procedures.settings import SWITCH, Choice, setting
from procedures.targets import as_mean_if_needed, check_target

_TARGETS = {"mean": (Mean,), "quantile": (Quantile,), "both": (Mean, Quantile)}

_known_to_start: set["CommandProcedure"] = set()


@dataclass(frozen=True, kw_only=True)
class CommandProcedure(Command):
    """Runs a program that speaks the protocol in docs/other-languages.md.

    One running program serves many replications. It must reset itself at each request.

    Args:
        command: The program and its arguments, as a list of words.
        files: Other files and folders that it reads, so that a change to them is noticed.
        timeout: The seconds for which it may keep the harness waiting, or None for no limit.
        target: What it estimates: "mean", "quantile" or "both".
        sequential: False if its sample size is fixed.
    """

    target: str = setting("mean", Choice(_TARGETS), "What the program estimates")
    sequential: bool = setting(True, SWITCH, "Whether it samples until it meets a precision")

    @property
    def targets(self) -> tuple[type, ...]:
        return _TARGETS[self.target]

    def check(self, request: Request) -> None:
        """Refuse a program that fails before it has seen any data, as it would every time."""
        check_target(self, request)
        if self not in _known_to_start:
            try:
                with closing(Server(self.command, self.timeout)) as server:
                    server.begin(request_line(1, request, 0))
            except ProgramFailure as failure:
                raise SettingError(str(failure)) from None
            _known_to_start.add(self)

    def __call__(self, source: Source, request: Request) -> Interval:
        check_target(self, request)
        source, request = as_mean_if_needed(self, source, request)
        line = request_line(draw_seed(source.rng()), request, getattr(source, "length", None) or 0)
        interval = self._answer(line, source, idle.take(self))
        if interval.half_length > request.half_length_goal(interval.estimate) * (1 + 1e-6):
            note = "the interval is wider than the requested precision"
            return replace(interval, warnings=interval.warnings or (note,))
        return interval

    def _answer(self, line: bytes, source: Source, used: Server | None) -> Interval:
        """From the `used` program, or from a fresh one if there is none or it fails to begin."""
        server = used or Server(self.command, self.timeout)
        start = server.cpu_seconds() if used else math.nan  # start-up is not the method's cost
        try:
            try:
                reply = server.begin(line)
            except ProgramFailure as failure:
                if not used:
                    raise
                if not server.has_left:
                    warnings.warn(f"restarted between requests, since {failure}", stacklevel=3)
                return self._answer(line, source, None)
            return server.finish(reply, source)
        finally:
            # Once a program has ended, the clock would count all its life.
            add_seconds(server.cpu_seconds() - start if used and not server.is_busy else math.nan)
            if server.is_busy:
                server.close()
            else:
                idle.keep(server, self)
