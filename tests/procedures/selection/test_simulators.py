from types import SimpleNamespace

import numpy as np
import pytest

from procedures import ProcedureError, SettingError
from procedures.selection import KN, NSGS, OCBA, Rinott, select_best
from processes.selection import Inventory


def noise(rng):
    return rng.normal()


def with_blocks(*blocks):
    return SimpleNamespace(blocks=lambda rng: iter(blocks))


@pytest.mark.parametrize("procedure", [KN(), NSGS(), Rinott(), OCBA(budget=100)])
def test_functions_are_called_once_per_observation(procedure):
    outputs = [[], [], []]

    def simulator(i):
        def simulate(rng):
            outputs[i].append(rng.normal(2 * i, 3))
            return outputs[i][-1]

        return simulate

    selection = select_best(map(simulator, range(3)), delta=1, procedure=procedure, seed=0)
    assert selection.best == 2
    assert selection.observations == tuple(map(len, outputs))
    assert selection.means == pytest.approx([np.mean(values) for values in outputs])


def test_the_seed_fixes_the_result_and_systems_differ():
    first, again, other = (select_best([noise, noise], delta=1, seed=s) for s in (1, 1, 2))
    assert first == again != other
    assert first.means[0] != first.means[1]


def test_common_random_numbers_stay_in_step_when_draw_counts_differ():
    def wasteful(rng):
        return rng.normal(size=3)[0] + 0.25

    selection = select_best([noise, wasteful], delta=0.01, common_random_numbers=True, seed=0)
    assert (selection.best, selection.observations, selection.warnings) == (1, (10, 10), ())
    assert selection.means[1] - selection.means[0] == pytest.approx(0.25)


def test_objects_with_blocks():
    policies = Inventory().members()
    assert select_best(policies, delta=0.5, larger_is_better=False, seed=0).best == 1


@pytest.mark.parametrize("value", [1, True, np.True_, np.float32(1), np.array(1.0)])
def test_any_kind_of_number(value):
    assert select_best([lambda rng: 0, lambda rng: value], delta=1).means == (0, 1)


@pytest.mark.parametrize(
    ("simulator", "message"),
    [
        (lambda rng: float("nan"), "simulator 1 .*nan .*call 1"),
        (lambda rng: None, "simulator 1 .*None"),
        (lambda rng: [1.0, 2.0], r"simulator 1 .*\[1.0, 2.0\]"),
        (with_blocks([1.0, np.inf]), "simulator 1 .*inf"),
        (with_blocks([[1.0]]), "one-dimensional"),
        (with_blocks([1.0], [], [2.0]), "simulator 1 stopped.* 2 "),
    ],
)
def test_bad_output(simulator, message):
    with pytest.raises(ProcedureError, match=message):
        select_best([noise, simulator], delta=1)


@pytest.mark.parametrize("procedure", [KN(), Rinott()])
def test_the_cap(procedure):
    with pytest.raises(ProcedureError, match="max_observations=500"):
        select_best([noise, noise], delta=1e-4, procedure=procedure, max_observations=500)


@pytest.mark.parametrize(
    ("simulators", "options", "message"),
    [
        ([noise], {}, "2 systems"),
        (noise, {}, "simulators.*list"),
        ([noise, 3.0], {}, "simulator 1 .*function"),
        ([noise, noise], {"procedure": KN}, r"procedure.*KN\(\)"),
        ([noise, noise], {"seed": -1}, "seed"),
        ([noise, noise], {"procedure": NSGS(), "common_random_numbers": True}, "independently"),
    ],
)
def test_bad_arguments(simulators, options, message):
    with pytest.raises(SettingError, match=message):
        select_best(simulators, delta=1, **options)
