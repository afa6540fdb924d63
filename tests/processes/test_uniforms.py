import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from processes.uniforms import uniforms

BITS = st.sampled_from([np.random.PCG64, np.random.PCG64DXSM, np.random.MT19937])
EDGES = st.sampled_from([1, 2**32 - 1, 2**64 - 1, 2**127 + 1, 2**128 - 1]) | st.integers(0, 2**127)


def assert_same_draws(ours, numpys, sizes):
    for size in sizes:
        assert np.array_equal(uniforms(ours, size), numpys.random(size))
        # A 32-bit draw leaves half a word for the next one.
        assert ours.random(dtype=np.float32) == numpys.random(dtype=np.float32)


@given(BITS, st.integers(0, 2**64))
def test_the_numbers_and_the_later_draws_are_numpys(bits, seed):
    pair = (np.random.Generator(bits(seed)) for _ in range(2))
    assert_same_draws(*pair, [256, 4096, 4097, 0, 32_768, 8192])


@given(EDGES, EDGES)
def test_no_carry_is_lost_from_any_state(state, increment):
    pair = [np.random.default_rng(0) for _ in range(2)]
    for rng in pair:
        rng.bit_generator.state |= {"state": {"state": state, "inc": increment | 1}}
    assert_same_draws(*pair, [4096])
