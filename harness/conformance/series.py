"""Cases for the procedures that read one series: interval procedures and warm-up rules."""

import tracemalloc

import numpy as np

from harness.conformance.check import Failure, NotApplicable, expect
from harness.conformance.data import Tape
from harness.conformance.subject import Subject, show
from procedures import DegenerateData, InsufficientData, Interval, Recorded, SettingError

_MEMORY_SLACK = 200_000


def array_types(subject: Subject) -> str:
    """Recordings of the same values, held in different ways, give the same answer."""
    if subject.usual[1] == 0:  # fixed deletion reads nothing
        raise NotApplicable
    # Values that float32 holds exactly.
    tape = Tape(subject.data.then(lambda x, t: x.astype(np.float32).astype(np.float64)), 0)
    subject.answer(tape)
    read = [tape.replication(i) for i in range(max(tape.runs) + 1)] if tape.runs else [tape]
    runs = [run.first(max(run.used, tape.used, 1)) for run in read]
    forms = {
        "float32": lambda run: run.astype(np.float32),
        "strided": lambda run: np.repeat(run, 2)[::2],
        "list": lambda run: run.tolist(),
    }
    expected = subject.answer(Recorded(*runs))
    for name, form in forms.items():
        answer = subject.answer(Recorded(*map(form, runs)))
        expect(answer == expected, f"{name} data gave {answer}, but float64 gave {expected}")
    return f"{', '.join(forms)} recordings give the float64 answer"


def non_finite_values(subject: Subject) -> str:
    if subject.usual[1] == 0:
        raise NotApplicable
    for bad in (np.nan, np.inf):
        try:
            answer = subject.answer(Tape(subject.data.constant_between(7, 8, bad), 0))
        except SettingError as error:
            expect("index 7" in str(error), f"the message lost the position: {error}")
        else:
            raise Failure(f"hid the source's error about {bad} and returned {answer}")
    return "the error gives the position"


def short_series(subject: Subject) -> str:
    subject = subject.reading_everything()
    for length in (1, 2, 5, 30, 200):
        try:
            answer = subject.answer(subject.tape(length=length))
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
    tape = subject.tape()
    subject.answer(tape)
    was_tracing = tracemalloc.is_tracing()
    tracemalloc.start()
    try:
        tracemalloc.reset_peak()
        before, _ = tracemalloc.get_traced_memory()
        subject.answer(tape)
        return max(tape.sample_size, 1), max(tracemalloc.get_traced_memory()[1] - before, 1)
    finally:
        if not was_tracing:
            tracemalloc.stop()
