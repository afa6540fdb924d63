"""Cases for the procedures that read one series: interval procedures and warm-up rules."""

import tracemalloc
from dataclasses import replace
from typing import Any

import numpy as np

from harness.conformance.check import Failure, expect, only_if
from harness.conformance.subject import Subject, show
from procedures import DegenerateData, InsufficientData, Interval, Recorded

_MEMORY_SLACK = 200_000


def recorded_data(subject: Subject) -> str:
    """A recording of what it read is enough for an answer, as `analyze` needs."""
    only_if(subject.usual[1])  # fixed deletion reads nothing
    subject.read(meter := subject.meter())
    # A further run is named by a tuple that ends with its number.
    count = max((name[-1] + 1 for name in meter.used if name), default=0)
    main = meter.source()
    runs: list[Any] = [main.replication(i) for i in range(count)] or [main]
    return show(subject.answer(Recorded(*(run.first(max(run.used, main.used, 1)) for run in runs))))


def non_finite_values(subject: Subject) -> str:
    only_if(subject.usual[1])
    for bad in (np.nan, np.inf):
        try:
            answer = replace(subject, data=subject.data.constant_between(7, 8, bad)).run()
        except ValueError as error:
            expect("index 7" in str(error), f"the message lost the position: {error}")
        else:
            raise Failure(f"hid the source's error about {bad} and returned {answer}")
    return "the error gives the position"


def short_series(subject: Subject) -> str:
    subject = subject.reading_everything()
    for length in (1, 2, 5, 30, 200):
        try:
            answer = subject.run_short(length)
        except InsufficientData as short:
            expect(short.needed > length, f"given {length} observations, it said it {short}")
        except DegenerateData as error:
            seen = f"given {length} distinct values, it said '{error}'"
            expect(subject.has_ties and length > 1, seen)
        else:
            is_empty = isinstance(answer, Interval) and answer.half_length == 0
            expect(not is_empty, f"{length} observations gave {show(answer)}")
    return "gives an answer, or says how many observations it needs"


def long_series(subject: Subject) -> str:
    """Memory grows as the run does. The step of 3 stops a quadratic method while it is small."""
    size, memory = _cost(subject.lengthened(1))
    for factor in (3, 10):
        larger_size, larger_memory = _cost(subject.lengthened(factor))
        growth = larger_size / size
        seen = f"{growth:.1f} times the data took {larger_memory / memory:.1f} times the memory"
        expect(larger_memory <= 2 * max(growth, 1) * memory + _MEMORY_SLACK, seen)
    return seen


def _cost(subject: Subject) -> tuple[int, int]:
    """The sample size and the peak of traced memory, without the source's own."""
    subject.read(meter := subject.meter())
    was_tracing = tracemalloc.is_tracing()
    tracemalloc.start()
    try:
        tracemalloc.reset_peak()
        before, _ = tracemalloc.get_traced_memory()
        subject.read(meter)
        return max(meter.total, 1), max(tracemalloc.get_traced_memory()[1] - before, 1)
    finally:
        if not was_tracing:
            tracemalloc.stop()
