"""The league and the pick, on studies whose rows are written by hand."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pytest
from matplotlib.colors import to_hex
from scipy.stats import binom

from harness import run_study
from harness.api.results import Results
from harness.cli.printing import print_outcome
from harness.config.plan import plan_from_config
from harness.report.cells import cells_of
from harness.report.findings import findings
from harness.report.league import league_table
from harness.report.pick import choose
from harness.results.manifest import Manifest, StoredCell
from harness.results.rows import to_table
from harness.results.summary import assemble
from harness.studies import STUDIES
from procedures.warmup import MSER, FixedDeletion
from processes import AR1
from tests.harness.report.test_figures import assert_fit_to_print, figures, texts

COUNT = 200
PLAIN = {"_target_": "tests.harness.plugins.ZInterval"}


@dataclass(frozen=True)
class Runs:
    """Intervals about a truth of 0. The first runs miss by `by`, and the last ones fail."""

    width: object = 1.0
    size: object = 100
    misses: int = 0
    by: float = 0.01
    failures: int = 0
    warns: bool = False
    count: int = COUNT

    def rows(self):
        widths, sizes = (np.broadcast_to(x, self.count).tolist() for x in (self.width, self.size))
        for i, (width, size) in enumerate(zip(widths, sizes, strict=True)):
            row = {"replication": i, "sample_size": size, "seconds": size / 1000, "message": ""}
            low = self.by if i < self.misses else -width / 2
            answer = {
                "estimate": low,
                "low": low,
                "high": low + width,
                "warnings": "w" * self.warns,
            }
            failed = i >= self.count - self.failures
            yield row | ({"status": "degenerate"} if failed else answer | {"status": "ok"})


def results_of(table):
    """`table` maps (process, procedure) or (process, procedure, swept n) to its runs."""
    config = {"process": {"a": {"_target_": "tests.harness.plugins.Normal"}}}
    common = plan_from_config(config | {"procedure": {"b": PLAIN}}).cells[0].columns
    cells, rows = [], []
    for i, ((process, name, *n), runs) in enumerate(table.items()):
        columns = common | {"process": process, "procedure": f"{name}(n={n[0]})" if n else name}
        if process == "drift":
            columns |= {"truth": np.nan, "steady_state": False}
        swept = {"process": {}, "procedure": {"n": n[0]} if n else {}}
        cells.append(StoredCell(str(i), columns, process, name, swept, False, None))
        rows += [row | {"cell": str(i)} for row in runs.rows()]
    manifest = Manifest("made", "interval", runs.count, 1, "", cells)
    return assemble(manifest, {}, to_table(STUDIES["interval"], rows), None)


def league(table):
    return league_table(cells_of(results_of(table))).numbers.set_index("procedure")


def varied(mean):
    return np.resize([mean - 1, mean + 1], COUNT)


def test_the_league_by_hand():
    ranked = league(
        {
            ("kind", "bold"): Runs(1, varied(10)),
            ("kind", "wary"): Runs(2, varied(20), warns=True),
            ("hard", "bold"): Runs(1, varied(80), misses=100, by=0.35),
            ("hard", "wary"): Runs(4, varied(10), misses=12, by=0),
            ("drift", "bold"): Runs(),
            ("drift", "wary"): Runs(failures=150, warns=True),
        }
    )
    wary, bold = ranked.to_dict("records")
    assert list(ranked.index) == ["wary", "bold"]
    assert (wary["held"], bold["held"], bold["judged"]) == (3, 1, 3)
    assert (bold["lowest_coverage"], bold["lowest_coverage_on"]) == (0.5, "hard")
    assert (bold["highest_silent_miss"], bold["highest_silent_miss_on"]) == (1, "drift")
    assert (wary["highest_silent_miss"], wary["highest_silent_miss_on"]) == (0, "kind, and 2 more")
    rates = [wary[name] for name in ("warned", "warned_when_easy", "failed")]
    assert rates == pytest.approx([2 / 3, 1 / 2, 0])  # to decline on a drift is no failure
    # On `hard`, bold scores 1 + 40 x 0.35 / 2 = 8 against 4.
    assert ranked["relative_interval_score"].tolist() == pytest.approx([2**0.5, 2**0.5])
    assert ranked["relative_sample_size"].tolist() == pytest.approx([2**0.5, 8**0.5])
    assert ranked["relative_seconds"].tolist() == pytest.approx([2**0.5, 8**0.5])


def test_held_has_an_error_and_a_lead_within_it_decides_nothing():
    """With 20 misses in 200 a cell holds, with 21 it does not, and either is a coin's toss."""
    rivals = {"lucky": Runs(2, misses=20), "tight": Runs(misses=21), "poor": Runs(misses=60)}
    ranked = league(
        {("edge", name): runs for name, runs in rivals.items()}
        | {("kind", name): Runs(runs.width) for name, runs in rivals.items()}
        | {("hard", name): Runs(misses=60 * (name == "poor")) for name in rivals}
    )
    assert ranked["held"].to_dict() == {"tight": 2, "lucky": 3, "poor": 1}
    assert list(ranked["rank"].items()) == [("tight", 1), ("lucky", 1), ("poor", 3)]
    holds = binom.cdf(20, COUNT, 0.1)
    assert ranked.loc["lucky", "held_se"] == pytest.approx((holds * (1 - holds)) ** 0.5, abs=0.02)
    assert ranked.loc["poor", "held_se"] == 0


def test_failing_on_a_few_long_runs_does_not_win_the_pick():
    sizes = np.where(np.arange(4000) < 3980, 10, 10_000)
    rivals = {"shy": Runs(size=np.minimum(sizes, 10), failures=20, count=4000)}
    rivals["steadfast"] = Runs(size=sizes, count=4000)
    [pick] = choose(cells_of(results_of({("a", name): runs for name, runs in rivals.items()})))
    assert pick.verdict == "undecided"


def test_refusing_cannot_win():
    costly = np.where(np.arange(COUNT) < 190, 1, 101)
    rivals = {
        "shy": Runs(costly, np.where(costly > 1, 1, 1 + costly), failures=10),
        "steadfast": Runs(costly, 1 + costly),
        "mute": Runs(size=varied(2), failures=COUNT),
    }
    ranked = league({(process, name): runs for process in "ab" for name, runs in rivals.items()})
    assert ranked.loc["shy", "relative_interval_score"] == 1
    assert ranked.loc["steadfast", "relative_interval_score"] == 1
    assert ranked.loc["steadfast", "relative_sample_size"] == 1
    assert ranked["relative_sample_size"].min() == 1
    assert (ranked.index[-1], ranked.loc["mute", "held"]) == ("mute", 0)


def test_the_error_of_a_geometric_mean_matches_the_jackknife():
    shared = np.random.default_rng(1).exponential(size=(3, COUNT))
    widths = {"a": (shared[0], 2 * shared[1]), "b": (shared[0] + shared[2], 9 * shared[1])}
    table = {(p, name): Runs(w) for p in widths for name, w in zip("xy", widths[p], strict=True)}
    left_out = [(own.sum() - own) / (best.sum() - best) for best, own in widths.values()]
    jackknife = np.sqrt(left_out[0] * left_out[1]).std() * (COUNT - 1) ** 0.5
    error = league(table).loc["y", "relative_interval_score_se"]
    assert error == pytest.approx(jackknife, rel=0.02)


def test_a_swept_sample_size_belongs_to_the_problem():
    table = {
        (process, name, n): Runs(width / n**0.5, n)
        for process in "ab"
        for name, width in (("wide", 3), ("tight", 1))
        for n in (10, 1000)
    }
    ranked = league(table)
    assert ranked["relative_interval_score"].to_dict() == pytest.approx({"tight": 1, "wide": 3})
    assert ranked["problems"].tolist() == [4, 4]
    choices = choose(cells_of(results_of(table)))
    assert [(c.name, c.methods[c.best]) for c in choices[:2]] == [
        ("a, n=10", "tight"),
        ("a, n=1,000", "tight"),
    ]


def test_one_process_or_one_procedure_makes_no_league():
    for keys in ([("a", "x"), ("a", "y")], [("a", "x"), ("b", "x")]):
        assert league_table(cells_of(results_of(dict.fromkeys(keys, Runs())))) is None


def test_a_point_interval_on_an_atom_leaves_that_problem_out_of_the_ratios():
    table = {
        ("atom", "x"): Runs(0),
        ("atom", "y"): Runs(1),
        ("a", "x"): Runs(3),
        ("a", "y"): Runs(),
    }
    assert league(table)["relative_interval_score"].to_dict() == pytest.approx({"y": 1, "x": 3})


SOUND, SHORT = Runs(1.0, misses=11), Runs(0.9, misses=15)  # 94.5% and 92.5%


@pytest.mark.parametrize(
    ("rivals", "verdict", "named"),
    [
        ([SOUND, SHORT], "undecided", "ba"),
        ([replace(r, count=2000, misses=10 * r.misses) for r in (SOUND, SHORT)], "picked", "a"),
        ([Runs(1, misses=2), Runs(1, misses=2), Runs(2)], "undecided", "ab"),
        (
            [Runs(size=varied(9), misses=14), Runs(size=varied(50)), Runs(size=varied(99))],
            "undecided",
            "ab",
        ),
        ([Runs(1, varied(50)), Runs(5, varied(9))], "picked", "b"),
        ([Runs(misses=50), Runs(failures=50)], "none", ""),
    ],
)
def test_the_pick_is_made_only_when_the_replications_settle_it(rivals, verdict, named):
    results = results_of({("p", name): runs for name, runs in zip("abc", rivals, strict=False)})
    cells = cells_of(results)
    (choice,) = choose(cells)
    left = [choice.best] if choice.best else choice.contenders
    assert (choice.verdict, "".join(map(choice.methods.get, left))) == (verdict, named)
    assert ("undecided" in " ".join(findings(results, cells, [choice]))) == (verdict == "undecided")


def test_findings_tell_no_steady_state_from_an_unknown_truth():
    results = results_of({("drift", "bold"): Runs(), ("drift", "wary"): Runs(warns=True)})
    text = " ".join(findings(results, cells_of(results), []))
    assert "1: bold (100.0%)" in text
    assert "unknown" not in text


def test_the_heat_map_tells_a_silent_miss_from_one_with_a_warning():
    runs = [Runs(misses=10), Runs(misses=80, warns=True), Runs(misses=18), Runs(misses=120)]
    table = {("p", name): own for name, own in zip("abcd", runs, strict=True)}
    # It misses 12%, and 8% silently: too often to hold, so it may not be light orange.
    table["p", "e"] = Runs(misses=16, failures=8)
    table |= {("drift", "a"): Runs(failures=COUNT), ("drift", "d"): Runs()}
    (page,) = figures(results_of(table), "league")
    assert_fit_to_print(page, fewest_ticks=0)
    (axes,) = page.axes
    colours = axes.collections[0].get_array()
    squares = [text for text in axes.texts if text.get_text().isdecimal()]
    holds, slight, _, worst, flagged = (to_hex(x.get_color()) for x in page.legends[0].get_lines())
    assert {x.get_text(): to_hex(colours[x.get_position()[::-1]]) for x in squares} == {
        **{"95": holds, "100": holds, "60": flagged, "88": flagged},
        **{"91": slight, "40": worst, "0": worst},
    }


@pytest.mark.parametrize(("processes", "procedures"), [(41, 2), (2, 19)])
def test_a_large_heat_map_continues_and_leaves_nothing_out(processes, procedures):
    names = [(f"p{i}", f"a_long_name_{j}") for i in range(processes) for j in range(procedures)]
    pages = figures(results_of(dict.fromkeys(names, Runs(count=2))), "league")
    assert sum(text.get_text() == "100" for page in pages for text in texts(page)) == len(names)
    assert len(pages) > 1 or len(pages[0].axes) > 1
    for page in pages:
        assert_fit_to_print(page, fewest_ticks=0)


def test_a_users_procedure_joins_a_league_and_only_its_cells_are_computed(run, capsys):
    league = ["experiment=league_recorded", "process=[iid,trend]", "procedure=[nbm]"]
    league += ["sweep.procedure.n=[200,400]"]
    before = run(*league)
    results = run(*league, "+procedure.mine._target_=mine.ZInterval")
    kept = results.replications["cell"].isin(before.summary["cell"])
    # A time is never the same twice, so these rows were not computed again.
    assert before.seconds.notna().any()
    np.testing.assert_array_equal(results.seconds[kept], before.seconds)
    means = league_table(cells_of(results)).numbers.query("division == 'The mean'")
    assert dict(zip(means["procedure"], means["problems"], strict=True)) == {"nbm": 4, "mine": 4}
    assert re.search(r"^mine +\d +\d/4 ", printed(results, capsys, results.folder), re.MULTILINE)


def printed(results, capsys, folder):
    print_outcome(replace(results, folder=folder))
    return capsys.readouterr().out


def test_the_terminal_ends_with_the_league_of_a_finished_study(capsys, tmp_path):
    rivals = {"good": Runs(count=4), "bad": Runs(count=4, failures=2)}
    results = results_of({(f"p{i}", name): rivals[name] for i in range(50) for name in rivals})
    cells, _, rest = printed(results, capsys, tmp_path).partition("The league\n")
    assert "p49" in cells
    assert "runs failed" in cells
    assert re.search(r"^good +1 +50/50 +100.0 .*\nbad +2 +0/50 +50.0 ", rest, re.MULTILINE)
    assert len(rest.splitlines()) < 24
    unfinished = replace(results, manifest=replace(results.manifest, replications=5))
    assert "The league" not in printed(unfinished, capsys, tmp_path)


def test_the_latex_league_is_one_block_and_its_csv_keeps_the_original_names():
    rivals = {
        "heidelberger_welch_sequential": Runs(varied(2), varied(9), misses=70, warns=True),
        "b": Runs(varied(30), varied(200), failures=9),
    }
    results = Results.of(results_of({(p, name): rivals[name] for p in "pq" for name in rivals}))
    names = {"b": "Bold", "p": "Queue"}
    source = results.latex("league", names=names, caption="Mine")
    assert source.count(r"\begin{tabular}") == source.count("Bold") == 1
    assert r"\caption{Mine}" in source
    renamed = results.table("league", names=names)
    assert "Queue" in repr(renamed)
    assert renamed.numbers.equals(results.table("league").numbers)


def test_a_league_with_no_coverage_has_its_latex():
    processes = {"slow": AR1(phi=0.9), "fast": AR1(phi=0.5)}
    results = run_study(processes, [MSER(n=200), FixedDeletion(n=200)], replications=3, jobs=1)
    assert "mser" in results.latex("league")


def test_stored_names_and_messages_cannot_command_the_terminal(capsys, tmp_path):
    rivals = {"a\x1b[2J": Runs(count=4, failures=2), "b\x1b]0;x\x07": Runs(count=4)}
    results = results_of({(p, name): rivals[name] for p in ("p\x9b1m", "q") for name in rivals})
    results.replications["message"] = "\x1b]52;c;x\x07"
    text = printed(results, capsys, tmp_path) + repr(Results.of(results))
    assert text.replace("\n", "").isprintable()
    assert r"\x1b]52" in text and r"a\x1b[2J" in text
