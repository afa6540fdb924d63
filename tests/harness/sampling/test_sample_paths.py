import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from harness.sampling.cpu_time import CpuClock
from harness.sampling.sample_paths import Meter, ObservationLimit, Replication
from procedures import InsufficientData


class Uniform:
    def __init__(self):
        self.started = 0

    def blocks(self, rng):
        self.started += 1
        block = np.empty(1000)
        while True:
            yield rng.random(out=block)  # one buffer, used again and again


def meter(process=None, seed=1, index=0, limit=10**7):
    return Meter(Replication(process or Uniform(), seed, index, limit))


@settings(max_examples=20)
@given(st.lists(st.integers(0, 600_000), min_size=1, max_size=5))
def test_a_path_is_the_seeded_stream_however_it_is_asked_for(requests):
    expected = np.random.default_rng(np.random.SeedSequence(7, spawn_key=(3,))).random(600_000)
    counting = meter(seed=7, index=3)
    source = counting.source()
    views = [source.first(n) for n in requests]
    assert all(np.array_equal(v, expected[:n]) for v, n in zip(views, requests, strict=True))
    assert counting.total == max(requests)


def test_cells_share_one_path_and_are_counted_apart():
    process = Uniform()
    replication = Replication(process, 1, 0, 10**6)
    long, short = Meter(replication), Meter(replication)
    assert np.array_equal(long.source().first(5000)[:10], short.source().first(10))
    assert (process.started, long.total, short.total) == (1, 5000, 10)


def test_runs_differ_and_their_lengths_add_up():
    counting = meter()
    source = counting.source()
    runs = [source, source.replication(0), source.replication(1)]
    runs.append(runs[1].replication(0))
    assert len({run.first(100)[0] for run in runs}) == 4
    source.replication(1).first(150)
    assert counting.total == 450


@pytest.mark.parametrize(("common", "distinct"), [(True, 1), (False, 3)])
def test_systems_share_random_numbers_only_when_asked(common, distinct):
    systems = meter().systems([Uniform() for _ in range(3)], common_random_numbers=common)
    assert len({system.first(1)[0] for system in systems}) == distinct


def test_the_limit_holds_over_all_runs_before_anything_is_generated():
    source = meter(limit=100).source()
    source.first(60)
    source.replication(0).first(40)
    with pytest.raises(ObservationLimit, match="max_observations=100"):
        source.replication(1).first(1)
    with pytest.raises(ObservationLimit):
        meter().source().first(10**15)


@pytest.mark.parametrize("n", [0, 5, 600_000])
def test_a_path_is_read_only_for_good(n):
    values = meter().source().first(n)
    with pytest.raises(ValueError, match="read-only"):
        values[:] = 1
    for array in (values, values.base):
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.setflags(write=True)


@pytest.mark.parametrize("n", [-1, 2.5, "3"])
def test_a_bad_count_is_refused(n):
    with pytest.raises(ValueError, match="whole number"):
        meter().source().first(n)


class Given:
    def __init__(self, *blocks):
        self.given = blocks

    def blocks(self, rng):
        yield from self.given


def test_a_nan_fails_only_those_who_reach_it():
    source = meter(Given([1, 2], [3, np.nan, 5])).source()
    for _ in range(2):
        with pytest.raises(ValueError, match="nan at index 3"):
            source.first(4)
        assert source.first(3).tolist() == [1, 2, 3]


def test_a_run_that_ends_says_how_much_was_needed():
    with pytest.raises(InsufficientData, match=r"5 .* 2"):
        meter(Given([1, 2])).source().first(5)


def test_timing_leaves_out_the_path_and_any_run_that_loaded_code(monkeypatch):
    import numba

    now = [0.0]
    monkeypatch.setattr("time.process_time", lambda: now[0])
    monkeypatch.setattr("harness.sampling.cpu_time._TICK_SECONDS", 0)

    class Slow:
        def blocks(self, rng):
            while True:
                now[0] += 100
                yield np.zeros(10)

    def seconds(step):
        clock = CpuClock()
        source = Meter(Replication(Slow(), 1, 0, 100, clock=clock)).source()
        clock.start()
        source.first(25)
        source.replication(1).first(5)
        now[0] += 3
        step()
        return clock.stop()

    kernel = numba.njit(lambda: 1)
    assert [seconds(kernel), seconds(kernel)] == [None, 3]
    assert seconds(lambda: monkeypatch.setitem(sys.modules, "newly_imported", np)) is None


@pytest.mark.parametrize(
    ("working", "waiting", "error"), [(1e-4, 0, 1e-9), (0.2, 0, 1e-9), (0.2, 5, 2 / 64)]
)
def test_a_cpu_clock_that_ticks_slowly_still_times_quick_runs(monkeypatch, working, waiting, error):
    now = {"cpu": 0.0, "wall": 1000.0}
    monkeypatch.setattr("harness.sampling.cpu_time._TICK_SECONDS", 1 / 64)
    monkeypatch.setattr("time.process_time", lambda: int(now["cpu"] * 64) / 64)
    monkeypatch.setattr("time.perf_counter", lambda: now["wall"])
    clock = CpuClock()
    for _ in range(200):
        clock.start()
        now["cpu"] += working
        now["wall"] += working + waiting
        assert clock.stop() == pytest.approx(working, abs=error)


def test_a_quick_run_takes_some_time_on_this_systems_clock():
    clock = CpuClock()
    for _ in range(20):
        clock.start()
        sum(range(10_000))
        assert clock.stop() > 0


def test_memory_is_reused_only_once_nothing_looks_at_it():
    def path(index):
        with Replication(Uniform(), 1, index, 10**6) as replication:
            return Meter(replication).source().first(600_000)[10:]

    kept = path(0)
    first, second = kept.copy(), path(1).copy()
    assert np.array_equal(kept, first)
    del kept
    assert np.array_equal(path(1), second)
