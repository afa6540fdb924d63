import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from procedures import InsufficientData, ProcedureError, Recorded, Request, SettingError
from procedures.sources import Indicators
from procedures.variance import NBM


@given(st.lists(st.integers(0, 200), min_size=1, max_size=6))
def test_indicators_do_not_depend_on_how_they_are_asked_for(requests):
    values = np.random.default_rng(0).integers(0, 3, 200)
    indicators = Indicators(Recorded(values), 1)
    views = [indicators.first(n) for n in requests]
    assert all(np.array_equal(v, values[:n] > 1) for v, n in zip(views, requests, strict=True))


def test_a_recording_counts_what_is_read_and_runs_out():
    recording = Recorded([1, 2, 3], [4, 5])
    assert recording.first(2).tolist() == [1, 2]
    assert recording.replication(1).first(1).tolist() == [4]
    assert recording.sample_size == 3
    with pytest.raises(InsufficientData, match=r"\b4\b.*\b3\b"):
        recording.first(4)
    with pytest.raises(ProcedureError, match=r"3 .*runs"):
        recording.replication(2)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ([[1, 2], [3, 4]], "one series"),
        (["a"], "numbers"),
        ([1j], "complex"),
        (np.ma.masked_equal([1, 2], 2), "masked"),
        ([1, np.inf], "index 1"),
    ],
)
def test_what_is_not_one_finite_series_is_refused(data, words):
    with pytest.raises(SettingError, match=words):
        Recorded(data)


def test_a_shortfall_counts_the_warm_up():
    with pytest.raises(InsufficientData, match=r"\b110\b.*\b100\b"):
        NBM(batches=20, warmup=90)(Recorded(np.arange(100)), Request())
