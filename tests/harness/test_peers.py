import json
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import signal, stats

from harness import peers
from harness.errors import UsageError
from harness.loading import catalogue
from procedures import Mean, Quantile, Recorded, Request

N, PHI = 20_000, 0.5
# AR(1) about 10, after a wild start that the warm-up step has to remove.
DATA = 10 + signal.lfilter([1], [1, -PHI], np.random.default_rng(2).normal(size=N))
DATA[0] += 5000
SLOW = signal.lfilter([1], [1, -0.995], np.random.default_rng(1).normal(size=2000))
MEAN_ERROR = 1 / (1 - PHI) / N**0.5
# The median's variance parameter, from the arcsine law for the signs of a Gaussian series.
MEDIAN_ERROR = np.sqrt(
    (np.pi / 2 + 2 * np.arcsin(PHI ** np.arange(1, 60)).sum()) / (1 - PHI**2) / N
)

PEERS = [
    ("peer_kim_n_skart", "kim_convergence"),
    ("peer_kim_heidelberger_welch", "kim_convergence"),
    ("peer_kim_mser", "kim_convergence"),
    ("peer_arviz_mean", "arviz_stats"),
    ("peer_arviz_quantile", "arviz_stats"),
    ("peer_arch_bartlett", "arch"),
    ("peer_kim_default", "kim_convergence"),
    ("peer_pyblock", "pyblock"),
    ("peer_emcee", "emcee"),
]


@pytest.mark.parametrize(("name", "module"), PEERS)
def test_interval_is_of_the_size_that_theory_gives(name, module):
    pytest.importorskip(module)
    target, error = (Quantile(0.5), MEDIAN_ERROR) if "quantile" in name else (Mean(), MEAN_ERROR)
    procedure = catalogue.load("procedure", name, {"n": N})
    narrow, wide = (procedure(Recorded(DATA), Request(target, level)) for level in (0.9, 0.99))
    assert abs(narrow.estimate - 10) < 4 * error
    # A factor of two allows for a variance estimate with as few as 7 degrees of freedom.
    assert 0.5 < narrow.half_length / (stats.norm.ppf(0.95) * error) < 2
    assert wide.half_length > 1.4 * narrow.half_length


@pytest.mark.parametrize(("name", "module"), PEERS)
def test_a_missing_extra_is_named_before_any_work(name, module, monkeypatch):
    monkeypatch.setattr(peers, "find_spec", lambda wanted: None if wanted == module else object())
    with pytest.raises(UsageError, match=r"\[peers\]") as raised:
        catalogue.load("procedure", name)
    assert isinstance(raised.value.__cause__, peers.MissingExtra)


def test_a_printed_warning_stays_with_the_interval(capsys):
    """Before 0.1.0, kim-convergence printed to standard output, and its warnings were lost."""
    pytest.importorskip("kim_convergence")
    assert "N-Skart" in peers.kim_n_skart(SLOW, 0.95).warnings[0]
    assert capsys.readouterr() == ("", "")


def test_each_thread_keeps_its_own_printed_warnings(capsys, monkeypatch):
    """The call that warns starts first and ends first, while the quiet one is under way."""
    kim = pytest.importorskip("kim_convergence")
    runs = [SLOW, np.random.default_rng(3).normal(size=3000)]
    alone = [peers.kim_n_skart(run, 0.95) for run in runs]
    assert [bool(interval.warnings) for interval in alone] == [True, False]
    search, stream = kim.N_SKART.estimate_equilibration_length, sys.stderr
    started, released = threading.Semaphore(0), {len(run): threading.Event() for run in runs}

    def held_search(self, series):
        started.release()
        assert released[len(series)].wait(60)
        return search(self, series)

    monkeypatch.setattr(kim.N_SKART, "estimate_equilibration_length", held_search)
    with ThreadPoolExecutor(2) as pool:
        calls, together = [], []
        for run in runs:
            calls.append(pool.submit(peers.kim_n_skart, run, 0.95))
            assert started.acquire(timeout=60)
        print("from another thread", file=sys.stderr)
        for run, call in zip(runs, calls, strict=True):
            released[len(run)].set()
            together.append(call.result())
    assert together == alone
    assert sys.stderr is stream
    assert capsys.readouterr().err == "from another thread\n"


def test_the_stream_is_restored_after_a_failure():
    kim = pytest.importorskip("kim_convergence")
    stream = sys.stderr
    with pytest.raises(kim.CRError):
        peers.kim_default(np.full(100, np.nan), 0.95)
    assert sys.stderr is stream


@pytest.mark.parametrize(
    ("function", "module"), [(peers.pyblock_mean, "pyblock"), (peers.emcee_mean, "emcee")]
)
def test_a_request_for_more_data_is_a_warning(function, module):
    pytest.importorskip(module)
    assert function(DATA[1:], 0.95).warnings == ()
    assert len(function(np.arange(500.0), 0.95).warnings) == 1


def test_kims_default_is_what_its_run_length_control_reports():
    kim = pytest.importorskip("kim_convergence")
    series = DATA[:600]
    limits = {"initial_run_length": 600, "maximum_run_length": 600}
    report = json.loads(
        kim.run_length_control(lambda n: series, **limits, fp="return", fp_format="json")
    )
    interval = peers.kim_default(series, 0.95)
    assert (interval.warmup, interval.estimate, interval.half_length) == pytest.approx(
        (report["equilibration_step"], report["mean"], report["upper_confidence_limit"])
    )


def test_kims_own_truncation_can_be_turned_off():
    pytest.importorskip("kim_convergence")
    assert (
        peers.kim_mser(DATA, 0.95).warmup > 0 == peers.kim_mser(DATA, 0.95, truncate=False).warmup
    )
