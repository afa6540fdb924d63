import math
import sys

import numpy as np
from hypothesis import example, given
from hypothesis import strategies as st

from processes.logarithms import log_in_place


def assert_logarithms_of(values):
    ours, expected = np.array(values), np.array([math.log(value) for value in values])
    log_in_place(ours)
    assert (abs(ours - expected) <= 4 * np.spacing(abs(expected))).all()


@given(st.lists(st.floats(sys.float_info.min, allow_infinity=False), max_size=40))
@example([1.0, 1 - 2**-53, 1 + 2**-52, 2**-53, sys.float_info.min, sys.float_info.max])
def test_any_normal_number_has_the_logarithm_of_the_c_library(values):
    assert_logarithms_of(values)


def test_uniforms_and_the_ends_of_the_series_range_have_it_too():
    ends = math.sqrt(0.5) + 2**-53 * np.arange(-500, 500)
    assert_logarithms_of([*np.random.default_rng(1).random(50_000), *ends, *(2 * ends)])
