"""Procedures and models that would spoil rows, their own or another's."""

import ctypes
import warnings
from dataclasses import dataclass

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from harness import load, run_study
from procedures import Interval

NOT_UTF_8 = b"caf\xe9.csv".decode(errors="surrogateescape")


@dataclass(frozen=True)
class Model:
    """Its blocks are those that `draw` makes from the generator."""

    draw: object = lambda rng: rng.standard_normal(16)
    mean: float = 0.0

    def blocks(self, rng):
        while True:
            yield self.draw(rng)


@dataclass(frozen=True)
class FirstHalf:
    """Does `act` to 50 values, and then takes the mean of the first 25."""

    act: object = len
    own_warnings: tuple = ()

    def __call__(self, source, request):
        values = source.first(50)
        self.act(values)
        mean = values[:25].mean()
        return Interval(mean, mean - 0.4, mean + 0.4, warnings=self.own_warnings)


def study(model=None, procedures=None, **options):
    options = {"replications": 6, "jobs": 1, "report": False} | options
    return run_study(model or Model(), procedures or FirstHalf(), **options)


def unlock_and_sort(values):
    values.setflags(write=True)
    values.sort()


def sort_as_c_would(values):
    np.ctypeslib.as_array((ctypes.c_double * len(values)).from_address(values.ctypes.data)).sort()


@pytest.mark.parametrize(("act", "status"), [(unlock_and_sort, "error"), (sort_as_c_would, "ok")])
def test_no_procedure_changes_what_another_sees(act, status):
    rows = study(procedures={"sorting": FirstHalf(act), "next": FirstHalf()}).replications
    assert rows["status"].tolist() == [status] * 6 + ["ok"] * 6
    alone = study(procedures={"next": FirstHalf()}).replications
    assert_frame_equal(rows[6:].reset_index(drop=True), alone)


@pytest.mark.parametrize(
    ("block", "words"),
    [(np.ma.masked_equal([1.0, -9999.0], -9999), "masked"), (np.array([1j, 2]), "complex")],
)
def test_a_block_that_is_not_plain_numbers_fails_its_row(block, words):
    rows = study(Model(lambda rng: block)).replications
    assert set(rows["status"]) == {"error"}
    assert words in rows["message"][0]


def test_a_masked_array_that_hides_nothing_is_as_good_as_a_plain_one():
    masked = study(Model(lambda rng: np.ma.array(rng.standard_normal(16))))
    assert masked.replications["estimate"].equals(study().replications["estimate"])


@pytest.mark.parametrize("callers_filter", ["error", "ignore", "default"])
def test_a_python_warning_is_kept_with_its_row_and_is_not_the_procedures_own(callers_filter):
    def warn_if_positive(values):
        if values[:25].mean() > 0:
            warnings.warn("no convergence", RuntimeWarning, stacklevel=1)

    with pytest.warns(UserWarning, match="RuntimeWarning: no convergence"):
        warnings.simplefilter(callers_filter, RuntimeWarning)
        results = study(procedures=FirstHalf(warn_if_positive), replications=12)
    rows = results.replications
    assert 1 < rows["python_warnings"].count() < 12
    assert rows["python_warnings"].notna().equals(rows["estimate"] > 0)
    assert results.summary[["warned", "failed"]].values.tolist() == [[0, 0]]


def test_text_that_is_not_utf_8_is_stored_escaped(tmp_path):
    def fail(values):
        raise OSError(NOT_UTF_8)

    procedures = {
        "own": FirstHalf(own_warnings=(NOT_UTF_8,)),
        "python": FirstHalf(lambda x: warnings.warn(f"\x1b[2J{NOT_UTF_8}", stacklevel=1)),
        "failing": FirstHalf(fail),
    }
    with pytest.warns(UserWarning, match=r"\\x1b\[2Jcaf"):
        study(procedures=procedures, replications=1, output=tmp_path)
    rows = load(tmp_path).replications
    for text in (rows["warnings"][0], rows["python_warnings"][1], rows["message"][2]):
        assert text.endswith("caf\\udce9.csv")


class FailsAsItCloses:
    mean = 0.0

    def blocks(self, rng):
        values = rng.standard_normal(50)
        try:
            yield values
        finally:
            if values[:25].mean() > 0:
                raise RuntimeError("the books do not balance")


@pytest.mark.parametrize("time_limit", [None, 60], ids=["here", "row by row from a child"])
def test_a_model_that_raises_as_it_is_closed_fails_only_that_replication(time_limit):
    both = {"one": FirstHalf(), "other": FirstHalf()}
    rows = study(FailsAsItCloses(), both, time_limit=time_limit).replications
    failed = study(procedures=both).replications["estimate"] > 0
    assert 0 < failed.sum() < 12
    assert rows["status"].tolist() == np.where(failed, "error", "ok").tolist()
    assert rows["estimate"].isna().equals(failed)
    assert rows["message"][failed].str.contains("do not balance").all()
