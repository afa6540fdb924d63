"""The allowance for long memory."""

import math
from dataclasses import astuple

import numpy as np
import pytest
import scipy.fft

from procedures import Exceedance, Mean, Quantile, Recorded, Request
from procedures.steady import NSteady, Steady, examine, memory
from procedures.steady.memory import weigh_memory
from procedures.steady.spectrum import Spectrum
from processes import LongMemory
from tests.support import Simulated

N = 512
K = np.arange(1.0, N)


def with_powers(powers):
    return Spectrum(scipy.fft.idct(np.sqrt([0, *powers]), norm="ortho"))


@pytest.mark.parametrize("hurst", [0.7, 0.8])
def test_a_power_law_gives_the_standard_error_of_its_process(hurst):
    process, d = LongMemory(hurst=hurst), hurst - 0.5
    # ARFIMA's spectrum at low frequencies, when the process has unit variance.
    spectrum = with_powers(
        math.gamma(1 - d) ** 2 / math.gamma(1 - 2 * d) * (np.pi * K / N) ** (-2 * d)
    )
    covariances = np.array([process.autocovariance(lag) for lag in range(1, N)])
    exact = math.sqrt(N + 2 * (N - K) @ covariances) / N
    found = weigh_memory(spectrum, 1.0, 1)
    assert spectrum.standard_error < 0.65 * exact
    # Steeper laws with a floor fit almost as well, and the average over them errs on the wide side.
    assert exact < found.widening * spectrum.standard_error < 1.4 * exact
    assert found.hurst == pytest.approx(hurst)


@pytest.mark.parametrize(
    "powers", [K**0, K, 1 / (1 + (K / 20) ** 2), 1 / (1 + (K / 100) ** 2) + 0.1]
)
def test_short_memory_is_not_widened(powers):
    assert weigh_memory(with_powers(powers), 1.0, 1).widening < 1.01


def test_the_compiled_comparison_is_the_plain_one(monkeypatch):
    spectrum = Spectrum(Simulated(LongMemory(), 1).first(300))
    compiled = astuple(weigh_memory(spectrum, 1.0, 1))
    monkeypatch.setattr(memory, "_weigh", getattr(memory._weigh, "py_func", memory._weigh))
    monkeypatch.setattr(memory, "_products", np.matmul)
    assert astuple(weigh_memory(spectrum, 1.0, 1)) == pytest.approx(compiled)


def test_a_power_law_that_must_bend_within_a_block_is_doubted():
    spectrum = with_powers(K**-0.4)
    variance = spectrum.means.var()
    assert weigh_memory(spectrum, 100 * variance, 1000).widening > 1.8
    assert weigh_memory(spectrum, variance, 1000).widening < 1.05


@pytest.mark.parametrize(
    ("procedure", "target", "truth"),
    [
        (Steady(first_look=8192), Mean(), 10),
        (NSteady(n=4000), Quantile(0.5), 10),
        (NSteady(n=4000), Exceedance(10), 0.5),
    ],
)
def test_long_memory_is_rarely_missed_in_silence(procedure, target, truth):
    process, count = LongMemory(hurst=0.72), 120  # with no allowance, a quarter would be
    intervals = [procedure(Simulated(process, seed), Request(target)) for seed in range(count)]
    silent = sum(not (i.low <= truth <= i.high or i.warnings) for i in intervals)
    assert silent <= 0.1 * count + 2 * math.sqrt(count * 0.1 * 0.9)


@pytest.mark.parametrize("kind", [Steady, NSteady])
def test_the_allowance_can_be_switched_off(kind):
    source = Simulated(LongMemory(), 1)
    on, off = (kind(long_memory=switch)(source, Request()) for switch in (True, False))
    assert on.estimate == off.estimate
    assert on.half_length > off.half_length


def test_plain_long_memory_is_named_and_ends_the_search_for_a_precision():
    rng, k = np.random.default_rng(1), np.arange(1, 8192)
    series = 10 + scipy.fft.idct([0, *(rng.choice([-1, 1], len(k)) * k**-0.3)], norm="ortho")
    assert not all(c.passed for c in examine([series], Mean()).checks if c.name == "short_memory")
    interval = Steady(first_look=8192, patience=8192)(
        Recorded(np.tile(series, 2)), Request(precision=1e-9)
    )
    assert any("Hurst" in warning and "0.8" in warning for warning in interval.warnings)
