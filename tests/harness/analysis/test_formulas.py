from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.analysis.read.table import InputColumn
from harness.analysis.select.formulas import Formula
from harness.errors import UsageError

NAMES = ["a", "Wait [min]", "a b", "max", "e", "7", "cost/h"]
COLUMNS = [InputColumn(i, name, numeric=True) for i, name in enumerate(NAMES)]


def value(body):
    """InputColumn i holds i + 2."""
    formula = Formula(f"new={body}", COLUMNS)
    return formula.evaluate(lambda column: (np.array([column.index + 2.0]), 0)).item()


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("wait [MIN] - a", 1),
        ("a b*a", 8),
        ("max(a, max) + 1e1*e", 65),
        ("`7` + 7 + `1`", 16),
        ("cost/h/a", 4),
        ("-a^2 + 7 // a + 7 % a", 0),
        ("(a > 1) + (a == 3) + sqrt(abs(-a b))", 3),
    ],
)
def test_by_hand(body, expected):
    assert value(body) == expected


@pytest.mark.parametrize(
    "body",
    ["__import__('os')", "a.real", "a[0]", "[a]", "'a'", "a if a else a", "1 < a < 3", "a +", "2"],
)
def test_anything_but_arithmetic_is_refused(body):
    with pytest.raises(UsageError, match="backquotes"):
        value(body)


def test_names_are_checked():
    with pytest.raises(UsageError, match="column 'b'"):
        value("a+b")
    with pytest.raises(UsageError, match="already"):
        Formula("a=e+1", COLUMNS)


@given(st.text("ae19 .,()[]`+-*/^<=\\\0'j", max_size=12))
def test_any_text_gives_a_number_or_a_message(body):
    with suppress(UsageError):
        assert isinstance(value(body), float)
