import numpy as np
import pytest
from scipy import integrate, special

from procedures import SettingError
from procedures.selection import ChickInoue

SCORES, VARIANCES = np.array([1.0, 2.0, 1.7, -1.0]), np.array([4.0, 1.0, 9.0, 2.0])
COUNTS = np.array([10, 25, 12, 5])


def test_shares_follow_the_slope_of_the_expected_loss():
    """A rival's value is proportional to d(expected loss) / d(s^2), here by quadrature."""
    own, values = VARIANCES / COUNTS, np.zeros(4)
    for i in (0, 2, 3):
        error, lead = np.sqrt(own[i] + own[1]), SCORES[1] - SCORES[i]
        v = error**4 / (own[i] ** 2 / (COUNTS[i] - 1) + own[1] ** 2 / (COUNTS[1] - 1))

        def loss(s, lead=lead, v=v):
            return integrate.quad(lambda z: special.stdtr(v, -z), lead / s, np.inf)[0] * s

        values[i] = (loss(1.0001 * error) - loss(0.9999 * error)) / (0.0002 * error) / error
    values[1] = values.sum()
    expected = np.sqrt(VARIANCES * values)
    shares = ChickInoue().shares(SCORES, VARIANCES, COUNTS)
    assert shares == pytest.approx(expected / expected.sum(), rel=1e-4)


def test_a_clear_lead_still_sends_the_budget_to_the_closest_pair():
    shares = ChickInoue().shares(np.array([0.0, 100, 90]), np.ones(3), np.full(3, 10_000))
    assert shares == pytest.approx([0, 0.5, 0.5])


def test_the_first_stage_must_give_the_loss_a_mean():
    with pytest.raises(SettingError, match=r"first_stage.* 3"):
        ChickInoue(first_stage=2)
