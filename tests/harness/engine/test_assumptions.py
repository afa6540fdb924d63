"""Code whose replications are not independent is stopped, and unseeded code is pointed out."""

import pickle
import random
import sys
import threading
import time
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from joblib import parallel_config
from pandas.testing import assert_frame_equal

from harness import CommandProcess, UsageError, run_study
from harness.api.execution import Observer, compute_rows
from harness.api.study import plan_study
from harness.engine.generators import GlobalStream
from harness.engine.packing import _Pickler
from harness.engine.row_maker import RowMaker
from harness.engine.tasks import Task, Workload
from harness.studies import STUDIES
from procedures import Interval, Request
from processes import IID

HEADER = """
import random, threading
from random import gauss
import numpy as np, scipy.stats
from procedures import Interval

def z(x):
    half = 1.96 * np.std(x, ddof=1) / len(x) ** 0.5
    return Interval(np.mean(x), np.mean(x) - half, np.mean(x) + half)

def procedure(source, request):
    return z(source.first(40))

class Model:
    mean = 0.0
    def begin(self, rng): pass
    def noise(self): return 0
    def blocks(self, rng):
        self.begin(rng)
        while True:
            yield [0.1 * rng.normal() + self.noise() for _ in range(15)]
"""


def objects(source):
    """The model and the procedure of a script that changes those of HEADER."""
    exec(HEADER + source, space := {"__name__": "__main__"})
    return space.get("Mine", space["Model"])(), space["procedure"]


def study(source, **options):
    return run_study(*objects(source), **{"replications": 30, "jobs": 1} | options)


def model(noise, *members):
    lines = ["class Mine(Model):", f"def noise(self): return {noise}", *members]
    return "\n    ".join(lines)


GLOBAL = {
    "NumPy": model("np.random.normal()"),
    "Python": model("gauss()"),
    "held method": model("self.draw()", "def __init__(self): self.draw = random.gauss"),
    "frozen": model("self.law.rvs()", "def __init__(self): self.law = scipy.stats.norm()"),
    "seeded from rng": model(
        "np.random.normal()", "def begin(self, rng): np.random.seed(rng.integers(2**32))"
    ),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", GLOBAL)
def test_global_generators_are_seeded_for_each_replication_and_then_restored(kind):
    first = study(GLOBAL[kind]).replications
    np.random.seed(3), random.seed(3)
    assert_frame_equal(study(GLOBAL[kind]).replications, first)
    assert np.random.random() == np.random.RandomState(3).random()
    assert random.random() == random.Random(3).random()
    # The means of 40 unit normals vary by 0.16; with shared noise they would by 0.016.
    assert 0.1 < first["estimate"].std() < 0.22


BOTH_DRAW = """
class Mine(Model):
    def noise(self): return np.random.normal() + gauss()

def procedure(source, request):
    shift = np.random.normal()
    source.first(10), source.replication(0).first(10)
    x = np.random.choice(source.first(40), 40) + source.replication(0).first(40)
    return z(x + shift + gauss() + np.random.normal())
"""


def test_global_draws_depend_on_no_other_cell_task_or_thread():
    process, procedure = objects(BOTH_DRAW)
    greedy = lambda source, request: procedure(source.replication(0), request)  # noqa: E731
    alone = run_study(process, {"a": procedure}, replications=40, jobs=1).replications
    beside = run_study(process, {"b": greedy, "a": procedure}, replications=40, jobs=1)
    assert_frame_equal(beside.replications[40:].reset_index(drop=True), alone)
    with parallel_config("threading", n_jobs=2):
        assert_frame_equal(
            run_study(process, {"a": procedure}, replications=40).replications, alone
        )


def test_a_thread_that_has_not_yet_seeded_the_global_generators_spoils_no_others_stream():
    began = threading.Event()

    def draw_late(source, request):
        began.set()
        time.sleep(0.1)
        return Interval(random.random(), 0, 1)

    def draw_slowly(source, request):
        time.sleep(0.2)
        return Interval(random.random(), 0, 1)

    def estimate(procedure, watched):
        key = procedure.__name__
        workload = Workload(STUDIES["interval"], IID(), {key: (procedure, Request())}, 1, 100)
        return RowMaker(workload, Task(0, (key,), (0,), watched)).make()[0]["estimate"]

    alone = estimate(draw_slowly, watched=True)
    with ThreadPoolExecutor() as beside:
        beside.submit(estimate, draw_late, watched=False)
        began.wait()
        assert estimate(draw_slowly, watched=True) == alone


@pytest.mark.parametrize("bits", [np.random.MT19937, np.random.PCG64])
def test_a_stream_that_is_interrupted_gives_what_it_would_have(bits):
    def draws(interrupted):
        with GlobalStream("one"):
            for size in (1, 2, 700, 3, 1):  # an odd number leaves a normal waiting
                yield from [*np.random.normal(size=size), random.gauss()]
                if interrupted:
                    with GlobalStream("other"):
                        np.random.normal(), random.gauss()

    usual = np.random.get_bit_generator()
    try:
        np.random.set_bit_generator(bits())
        assert list(draws(interrupted=True)) == list(draws(interrupted=False))
    finally:
        np.random.set_bit_generator(usual)


def test_a_draw_that_only_a_late_replication_makes_is_seeded_too():
    rare = "def procedure(source, request):\n x = source.first(40)\n"
    rare += " return z(x + gauss() if x[1] > 0.23 else x)"
    rows = study(rare, replications=400).replications
    [late, *_] = rows.index[rows["estimate"].abs() > 0.1]
    assert late > 20
    plan = plan_study(*objects(rare), {"jobs": 1})
    alone = compute_rows(plan, range(late, late + 1), Observer()).replications
    assert alone["estimate"][0] == rows["estimate"][late]


def test_a_worker_gets_its_own_global_and_unseeded_generators_but_a_copy_of_a_seeded_one():
    held = [np.random.normal, random.gauss, np.random.default_rng(), np.random.default_rng(7)]
    pickled = _Pickler.dumps(held)
    one, other = pickle.loads(pickled), pickle.loads(pickled)
    assert [x.__self__ for x in one[:2]] == [x.__self__ for x in held[:2]]
    assert one[2].random() != other[2].random()
    assert one[3].random() == other[3].random()


SHARING = {
    "random.Random": model("self.r.gauss()", "def begin(self, rng): self.r = random.Random(7)"),
    "np.random.Generator": model(
        "self.r.normal()", "def __init__(self): self.r = np.random.default_rng(7)"
    ),
    "np.random ": model("np.random.normal()", "def begin(self, rng): np.random.seed(7)"),
    "same path": model("0", "def blocks(self, rng): yield np.random.default_rng(7).random(99)"),
}


@pytest.mark.parametrize("cause", SHARING)
def test_replications_that_share_random_numbers_are_stopped(cause, tmp_path):
    with pytest.raises(UsageError, match=f"share.*{cause}"):
        study(SHARING[cause], output=tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_program_that_ignores_its_seed_is_stopped():
    program = CommandProcess(
        [sys.executable, "-IS", "-c", "for x in range(99): print(x)", "{seed}"]
    )
    with pytest.raises(UsageError, match="same path"):
        run_study(program, objects("")[1], replications=5, jobs=1)


SOUND = {
    "a layout from a fixed seed": model(
        "self.weight",
        "def begin(self, rng): self.r = random.Random(7); self.weight = self.r.random()",
    ),
    "a constant model": model("0", "def blocks(self, rng): yield np.ones(99)"),
    "a procedure with a fixed seed": (
        "def procedure(source, request):\n"
        " return z(np.random.default_rng(0).choice(source.first(9), 9))"
    ),
    "a log": "LOG = []\ndef procedure(source, request): LOG.append(1); return z(source.first(9))",
    "a lock": model("0", "def __init__(self): self.lock = threading.Lock()"),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", SOUND)
def test_what_only_looks_like_shared_numbers_or_state_runs(kind, in_process):
    assert study(SOUND[kind]).complete


STATEFUL = {
    "Mine.seen": model(
        "np.mean(self.seen)", "seen = []", "def begin(self, rng): self.seen.append(rng.normal())"
    ),
    "SEEN": "SEEN = []\ndef procedure(source, _): SEEN.extend(source.first(9)); return z(SEEN)",
    "RNG": "RNG = np.random.default_rng(7)\n" + model("RNG.normal()"),
    "Mine .*copied": model(
        "next(self.stream)", "def __init__(self): self.stream = (x for x in range(10**9))"
    ),
    "PILOT": (
        "PILOT = {}\ndef procedure(source, request):\n x = source.first(9)\n"
        " return z(x - PILOT.setdefault('centre', x[0]))"
    ),
}


@pytest.mark.parametrize("carrier", STATEFUL)
def test_state_carried_between_replications_is_stopped_and_named(carrier):
    with pytest.raises(UsageError, match=f"state.* {carrier}"):
        study(STATEFUL[carrier])


UNSEEDED = {
    "made": model("np.random.default_rng().normal()"),
    "held": model("self.r.normal()", "def __init__(self): self.r = np.random.default_rng()"),
    "global": "RNG = np.random.default_rng()\n" + model("RNG.normal()"),
}


@pytest.mark.parametrize("kind", UNSEEDED)
def test_unseeded_code_has_valid_figures_and_is_said_not_to_be_reproducible(kind, in_process):
    with pytest.warns(UserWarning, match="not reproducible"):
        results = study(UNSEEDED[kind])
    assert results.manifest.unseeded == results.manifest.keys
    assert results.replications["estimate"].std() > 0.06  # 0.16, against 0.016 with shared noise


def test_unseeded_rows_are_reused_only_to_finish_an_interrupted_run(
    in_process, tmp_path, monkeypatch
):
    def estimates():
        with pytest.warns(UserWarning, match="not reproducible"):
            return study(UNSEEDED["held"], output=tmp_path, report=False).replications["estimate"]

    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, warnings.catch_warnings(action="ignore"):
        patch.setattr("harness.engine.runner.Runner.compute", interrupt)
        with pytest.raises(KeyboardInterrupt) as stopped:
            estimates()
    begun, finished = stopped.value.results.replications["estimate"], estimates()
    assert begun.tolist() == finished[:2].tolist()
    assert not set(estimates()) & set(finished)
