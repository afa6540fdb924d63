import numpy as np
import pytest
from scipy.signal import lfilter

from procedures import InsufficientData, Quantile, Recorded, Request
from procedures.quantile import FIRQuest

# Computed from the same data by `firquest` of the LINE solver (line-solver 3.0.8.0): the runs,
# their length, p and the seed; then the batches per run, their size, the estimate and its interval.
LINE = [
    (2, 2000, 0.9, 0, 5, 384, 2.2717958554, 1.8749330884, 3.8641153358),
    (2, 5003, 0.5, 1, 14, 343, 0.9572974218, 0.8953018472, 1.0192929964),
    (3, 2000, 0.9, 2, 4, 480, 2.4485539359, 2.0359034699, 2.8090575856),
    (4, 26000, 0.95, 27, 5, 5058, 3.1320611711, 3.0629776043, 3.2011447378),
    (5, 2000, 0.9, 6, 2, 960, 2.5013975544, 2.3542584824, 2.6485366263),
    (9, 2000, 0.9, 8, 5, 384, 2.4405718021, 2.3103089186, 2.5708346857),
    (10, 2000, 0.9, 10, 1, 1920, 2.3724502378, 2.1896285742, 2.6013195583),
    (22, 5003, 0.5, 17, 2, 2401, 0.9953272325, 0.975000338, 1.0156541269),
    (23, 5003, 0.5, 19, 2, 2401, 1.0011546332, 0.9828536222, 1.0194556441),
    (33, 2000, 0.9, 22, 1, 1920, 2.4370670171, 2.3452139017, 2.5343640919),
    (2, 40000, 0.9, 24, 5, 7800, 2.4274755755, 2.3387891086, 2.4954837876),
]
REQUEST = Request(Quantile(0.9))


def lognormal_runs(count, n, seed):
    return np.exp(lfilter([0.3], [1, -0.9], np.random.default_rng(seed).normal(size=(count, n))))


@pytest.mark.parametrize("case", LINE, ids=lambda case: f"{case[0]}x{case[1]}")
def test_it_equals_the_line_solver(case):
    count, n, p, seed, b, m, *expected = case
    result = FIRQuest()(Recorded(*lognormal_runs(count, n, seed)), Request(Quantile(p)))
    assert (result.batch_count, result.batch_size, result.warmup) == (count * b, m, n - b * m)
    assert [result.estimate, result.low, result.high] == pytest.approx(expected, rel=1e-9)


def test_a_warmup_setting_comes_off_every_run_first():
    runs = lognormal_runs(3, 2500, 1)
    expected = FIRQuest()(Recorded(*runs[:, 500:]), REQUEST)
    result = FIRQuest(warmup=500)(Recorded(*runs), REQUEST)
    assert (result.low, result.high) == (expected.low, expected.high)
    assert result.warmup == expected.warmup + 500
    with pytest.raises(InsufficientData, match="2,650"):
        FIRQuest(warmup=2400)(Recorded(*runs), REQUEST)


def test_cutting_unequal_runs_is_reported():
    first, second = lognormal_runs(2, 3000, 1)
    result = FIRQuest()(Recorded(first, second[:2000]), REQUEST)
    assert "shortest" in result.warnings[0] and "2,000" in result.warnings[0]
