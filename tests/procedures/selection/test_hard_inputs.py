import numpy as np
import pytest

from procedures import InsufficientData, ProcedureError, Recorded, SettingError
from procedures.selection import (
    KN,
    NSGS,
    OCBA,
    ChickInoue,
    KNPlus,
    KNPlusPlus,
    Rinott,
    RinottPlus,
    SelectionRequest,
    Subset,
)
from procedures.variance import NBM
from processes.selection import AR1Systems, MM1Systems, Monotone, Slippage

SHORT = {"first_stage": 40, "batch_size": 4}
GUARANTEED = [
    Rinott(),
    NSGS(),
    KN(),
    RinottPlus(**SHORT),
    KNPlus(step=3, estimator="area", **SHORT),
    KNPlusPlus(step=3, **SHORT),
]
ALL = [*GUARANTEED, OCBA(budget=200), ChickInoue(budget=200)]
DATA = np.random.default_rng(0).normal([[0], [1], [0.5]], 3, (3, 3000))

pytestmark = pytest.mark.filterwarnings("error")


def each(procedures):
    return pytest.mark.parametrize("procedure", procedures, ids=lambda p: type(p).__name__)


def select(procedure, rows, delta=1.0, **request):
    return procedure([Recorded(row) for row in rows], SelectionRequest(delta, **request))


@each(ALL)
@pytest.mark.parametrize(("scale", "shift"), [(1e-200, 0), (1e200, 0), (1, 1e9), (-1, 0)])
def test_units_origin_and_direction_change_nothing(procedure, scale, shift):
    plain = select(procedure, DATA)
    moved = select(procedure, DATA * scale + shift, abs(scale), larger_is_better=scale > 0)
    assert (moved.best, moved.observations) == (plain.best, plain.observations)
    assert (np.array(moved.means) - shift) / scale == pytest.approx(plain.means, abs=1e-5)


@each(ALL)
@pytest.mark.parametrize(
    ("levels", "best", "tied"), [((0.1, 0.3, 0.2), 1, False), ((0, 0, 0), 0, True)]
)
def test_constant_systems(procedure, levels, best, tied):
    selection = select(procedure, [np.full(200, level) for level in levels])
    assert selection.best == best
    assert "0, 1, 2" in selection.warnings[0] and "constant" in selection.warnings[0]
    assert ("tied" in selection.warnings[-1]) == tied


@each(ALL)
@pytest.mark.parametrize(("level", "best"), [(-5, 1), (5, 0)])
def test_one_constant_system_beside_a_noisy_one(procedure, level, best):
    assert select(procedure, [np.full(3000, level), DATA[0]]).best == best


@each(ALL)
def test_identical_leaders(procedure):
    assert select(procedure, [DATA[0] - 5, DATA[1], DATA[1]]).best in (1, 2)


def test_kn_ends_a_tie_when_the_region_closes():
    # The differences alternate +-1 for ten observations, then vanish: S^2 = 10/9.
    rows = np.zeros((2, 2000))
    rows[0, :10:2] = rows[1, 1:10:2] = 1
    selection = select(KN(), rows, delta=0.1)
    end = int(np.ceil(9 * (0.1 ** (-2 / 9) - 1) * (10 / 9) / 0.1**2))
    assert selection.observations == (end, end)
    (warning,) = selection.warnings
    assert "0, 1 " in warning and "tied" in warning


@each(GUARANTEED)
def test_delta_out_of_all_proportion(procedure):
    with pytest.raises(ProcedureError, match="delta"):
        select(procedure, DATA * 1e200)
    with pytest.raises(InsufficientData):
        select(procedure, DATA, delta=0.001)
    assert set(select(procedure, DATA * 1e-200).observations) == {procedure.first_stage}


@each(GUARANTEED)
def test_more_confidence_costs_more(procedure):
    costs = [sum(select(procedure, DATA, confidence=c).observations) for c in (0.2, 0.9, 0.99)]
    assert costs[0] < costs[1] < costs[2]


def test_more_systems_than_memory_holds_are_refused():
    for problem in (Slippage, Monotone, AR1Systems, MM1Systems):
        with pytest.raises(ValueError, match=r"systems.* 100,000"):
            problem(systems=10**9)
    for procedure in (KN(), KNPlus(), KNPlusPlus(), NSGS(), Subset()):
        with pytest.raises(SettingError, match="20,000"):
            procedure.check_systems(100_000)
    Rinott().check_systems(100_000)


@each(ALL)
def test_one_system_and_a_first_stage_of_one_are_refused(procedure):
    with pytest.raises(SettingError, match="2 systems"):
        select(procedure, DATA[:1])
    with pytest.raises(SettingError, match="first_stage"):
        type(procedure)(first_stage=1)


@each([procedure for procedure in ALL if procedure != KN()])
def test_only_kn_takes_common_random_numbers(procedure):
    with pytest.raises(SettingError, match="common_random_numbers"):
        procedure.check(SelectionRequest(1.0, common_random_numbers=True))


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: SelectionRequest(0), "delta.*above 0"),
        (lambda: SelectionRequest(float("nan")), "delta"),
        (lambda: SelectionRequest(1, 95), "confidence.*0.95"),
        (lambda: SelectionRequest(1, larger_is_better="no"), "larger_is_better"),
        (lambda: KNPlus(estimator="spectral"), "nbm, obm, area"),
        (lambda: KNPlus(first_stage=1500), "first_stage.*batch_size"),
        (lambda: KNPlus(estimator=NBM(warmup=100)), "warmup"),
        (lambda: KNPlus(step=0), "step"),
        (lambda: KNPlusPlus(update_growth=1), "update_growth"),
        (lambda: select(OCBA(budget=25), DATA), "budget.* 30"),
    ],
)
def test_bad_settings(attempt, message):
    with pytest.raises(SettingError, match=message):
        attempt()


def test_the_number_of_systems_is_checked_without_data():
    OCBA(budget=30).check_systems(3)
    with pytest.raises(SettingError, match=r"budget.* 40"):
        OCBA(budget=30).check_systems(4)
    for procedure in ALL:
        with pytest.raises(SettingError, match="2 systems"):
            procedure.check_systems(1)
