import re

from hypothesis import given, settings
from hypothesis import strategies as st
from rich.text import Text

from harness import run_study
from harness.results.console import make_console
from harness.results.grid import Grid, Line
from tests.harness.plugins import Normal, ZInterval


def test_rivals_share_one_table_whatever_the_targets():
    rivals = {f"z{n}": ZInterval(n) for n in (4, 9, 16)}
    text = repr(run_study(Normal(), rivals, targets=["mean", 0.5], replications=3, jobs=1))
    assert text.count("half-length") == 1
    assert re.findall(r"^(mean|p=0.5|z\d+) ", text, re.MULTILINE) == [
        *("mean", *rivals),
        *("p=0.5", *rivals),
    ]


@settings(max_examples=30)
@given(st.text("xy_(=", min_size=1, max_size=90), st.lists(st.integers(1, 10**15), max_size=15))
def test_any_table_fits_80_columns_and_keeps_its_numbers_whole(label, values):
    numbers = [f"{value:,}" for value in values]
    grid = Grid(["head"] * len(numbers), [Line(label, [Text(number) for number in numbers])])
    console = make_console()
    with console.capture() as captured:
        console.print(*grid.tables(), sep="\n")
    assert max(map(len, captured.get().splitlines())) <= 80
    assert re.findall(r"[\d,]+", captured.get()) == numbers
    assert "".join(re.findall(r"[xy_(=]", captured.get())).startswith(label)
