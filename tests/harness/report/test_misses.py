"""Where the misses fall, and the table for a paper, on rows that are written by hand."""

import re

import numpy as np
import pytest

from harness import UsageError
from harness.api.results import Results
from harness.report.misses import QUARTERS
from tests.harness.report.test_figures import assert_fit_to_print
from tests.harness.report.test_league import COUNT, Runs, results_of

GROWING = np.arange(COUNT) + 10


def test_misses_are_counted_by_stopping_time_and_by_side():
    # The first 20 replications miss. They stop first in one cell, and last in the other.
    early = Runs(np.linspace(2, 1, COUNT), GROWING, misses=20)
    late = Runs(1, GROWING[::-1], misses=20, by=-3, failures=40)
    cells = {("p", "fixed"): Runs(misses=90), ("p", "early"): early, ("p", "late"): late}
    results = Results.of(results_of(cells))
    first, second = results.table("misses").numbers.to_dict("records")
    assert (first["coverage_first"], first["coverage_last"]) == (0.6, 1)
    assert (second["coverage_first"], second["coverage_last"], second["runs"]) == (1, 0.5, 160)
    assert [(row["below"], row["above"]) for row in (first, second)] == [(0, 20), (20, 0)]
    assert first["worst"] == "19 18 17"  # the same error, in ever shorter half-lengths
    assert first["cell_number"] == 1
    page = results.figure("misses")
    heights = [[bar.get_height() for bar in axes.patches] for axes in page.axes]
    assert heights == [[40, 0, 0, 0, 0, 0, 0, 0], [0, 0, 0, 50, 0, 0, 0, 50]]
    assert_fit_to_print(page)


def test_a_large_study_shows_the_cells_that_miss_most_and_keeps_all_in_its_numbers():
    cells = {("p", f"m{i}"): Runs(size=GROWING[:40], misses=i, count=40) for i in range(30)}
    table = Results.of(results_of(cells)).table("misses")
    assert [row.labels[0] for row in table.rows] == [f"m{i}" for i in range(6, 30)]
    assert len(table.numbers) == 30


def test_a_selection_study_has_misses_with_no_side(run):
    results = run("process=slippage", "procedure=kn", "process.slippage.systems=3")
    (row,) = results.table("misses").numbers.to_dict("records")
    quarters = [row[f"good_selection_{name}"] for name in QUARTERS]
    assert np.mean(quarters) == results.summary["good_selection"][0] == 1 - row["misses"] / 4
    assert "below" not in row
    assert_fit_to_print(results.figure("misses"))


def test_fixed_samples_have_no_table_of_misses():
    with pytest.raises(UsageError, match="no table 'misses'"):
        Results.of(results_of({("p", "a"): Runs(misses=9)})).table("misses")


def body(source):
    lines = source.partition(r"\midrule")[2].splitlines()
    return [line.removesuffix(r" \\").split(" & ") for line in lines if " & " in line]


def test_a_table_for_a_paper_has_one_number_a_cell_and_a_typeface_a_procedure():
    rivals = {"a": Runs(misses=10), "b": Runs(2, 5000, misses=40), "$c": Runs(size=7)}
    results = Results.of(results_of({("p", name): runs for name, runs in rivals.items()}))
    source = results.latex(style="paper", columns=["coverage", "sample_size"], caption="Mine")
    assert body(source) == [
        ["95.0", "100"],
        [r"\textbf{80.0}", r"\textbf{5,000}"],
        [r"\textit{100.0}", r"\textit{7}"],
    ]
    assert r"Mine. Rows: a, b (in bold typeface), \$c (in italic typeface)." in source
    largest = float(re.search(r"at most ([\d.]+) points", source)[1])
    assert largest == pytest.approx(100 * (0.8 * 0.2 / 199) ** 0.5, abs=0.01)
    assert r"$\bar{n}$" in source
    assert r"$\bar{n}$" not in results.latex(style="paper", names={"sample_size": "$n$"})


def test_a_table_for_a_paper_names_many_procedures_and_hides_no_failure():
    cells = {("p", name): Runs(failures=3 * (name == "e")) for name in "abcde"}
    rows = body(Results.of(results_of(cells)).latex(style="paper"))
    assert [(row[1], row[-1]) for row in rows] == list(zip("abcde", "00003", strict=True))
