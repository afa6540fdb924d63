"""Cases for every kind of procedure."""

from harness.conformance.check import expect
from harness.conformance.subject import Subject


def determinism(subject: Subject) -> str:
    first, _, again = (subject.run(seed) for seed in (0, 1, 0))
    expect(first == again, f"the same data gave {first}, then {again}")
    return "the same data gave the same answer"


def data_unchanged(subject: Subject) -> str:
    subject.read(meter := subject.meter())
    for name, length in meter.used.items():
        path = meter.replication.path(subject.data, name, name)
        expect(path.is_intact(length), "the source's values were overwritten; work on a copy")
    return "the source's values are as they were"


def scale(subject: Subject) -> str:
    for factor in (1e-200, 1e200):
        subject.expect_to_follow(factor, 0.0)
    return "the answer follows the data's scale"


def shift(subject: Subject) -> str:
    subject.expect_to_follow(1.0, 1e9)
    return "the answer follows the data's origin"
