import numpy as np
import pytest

from procedures.numerics.quantile_areas import signed_areas
from processes import MM1
from tests.benchmarks import baseline
from tests.support import Simulated

OBSERVATIONS = 2**21
HARD_DATA = {
    "sorted": lambda rng: np.sort(rng.normal(size=OBSERVATIONS)),
    "tied": lambda rng: rng.integers(0, 3, OBSERVATIONS).astype(float),
    "Cauchy": lambda rng: rng.standard_cauchy(OBSERVATIONS),
}


def compare_areas(compare, name, batches, p, **options):
    return compare(
        f"areas, {name}",
        lambda: signed_areas(batches, p),
        lambda: baseline.signed_areas(batches, p),
        **options,
    )


@pytest.mark.parametrize(("p", "goal"), [(0.5, 4), (0.9, 2.5), (0.99, 2)])
def test_queue_delays(compare, p, goal):
    batches = Simulated(MM1(), 1).first(64 * 65_536).reshape(64, -1)
    compare_areas(compare, f"M/M/1, m=65,536, p={p}", batches, p, goal=goal)


@pytest.mark.parametrize("m", [16_384, 262_144])
@pytest.mark.parametrize("kind", HARD_DATA)
def test_hard_data(compare, kind, m):
    """Both sizes cover as many observations, so a quadratic method would take 16 times as long."""
    batches = HARD_DATA[kind](np.random.default_rng(1)).reshape(-1, m)
    compare_areas(compare, f"{kind}, m={m:,}", batches, 0.5, rounds=3)
