"""What each figure holds, and that every page of it is fit to print."""

import io
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex

import harness.text.fonts
from harness.report.cells import cells_of
from harness.report.figures import coverage, distributions, pages_of, write_figures
from harness.report.figures.layout import Panel, paginate
from harness.report.figures.scales import log_if_wide
from harness.report.figures.style import styled
from harness.report.findings import findings
from harness.results.published.comparison import compare
from tests.harness.plugins import Normal, ZInterval
from tests.harness.report.test_tables import TInterval, study, tables

MINE = ("+process.a._target_=mine.Normal", "+procedure.z._target_=mine.ZInterval")


@dataclass(frozen=True)
class Stopping(TInterval):
    """Its sample size depends on the path."""

    def __call__(self, source, request):
        return TInterval(self.n + int(9 * (source.first(1)[0] % 1)))(source, request)


def figures(results, name):
    """The pages of one figure."""
    return [draw() for file, draw in pages_of(results).items() if file.split("-")[0] == name]


def panels(pages):
    return [axes for page in pages for axes in page.axes]


def texts(page):
    found = [*page.texts, *(text for legend in page.legends for text in legend.get_texts())]
    for axes in page.axes:
        found += [axes.title, axes.xaxis.label, *axes.texts]
        for axis in (axes.xaxis, axes.yaxis):
            found += axis.get_ticklabels() * axis.get_visible()
    return [text for text in found if text.get_text().strip()]


def assert_fit_to_print(page, fewest_ticks=2):
    assert page.get_figwidth() == 6.5
    assert page.get_figheight() <= 8
    renderer = FigureCanvasAgg(page).get_renderer()
    with styled():
        page.get_layout_engine().execute(page)
        for legend in page.legends:
            legend.draw(renderer)  # which places its texts
        boxes = [(text.get_text(), text.get_window_extent(renderer)) for text in texts(page)]
    for text, box in boxes:
        assert page.bbox.contains(*box.min) and page.bbox.contains(*box.max), text
    for (first, one), (second, other) in combinations(boxes, 2):
        apart = one.x1 <= other.x0 or other.x1 <= one.x0 or one.y1 <= other.y0 or other.y1 <= one.y0
        assert apart, (first, second)
    for axes in page.axes:
        assert len(axes.get_xticks()) >= fewest_ticks
        assert len(axes.get_yticks()) >= 2 or not axes.yaxis.get_visible()


def legend_of(page):
    (legend,) = page.legends
    return dict(zip((text.get_text() for text in legend.texts), legend.legend_handles, strict=True))


def marks(axes):
    """Every marker's position."""
    marked = [line for line in axes.lines if line.get_marker() not in ("None", "", "_")]
    return [tuple(point) for line in marked for point in line.get_xydata()]


@pytest.fixture(scope="module")
def crowded():
    """More procedures than there are colours, with long names, and a paper to compare with."""
    procedures = {f"A_PROCEDURE_WITH_A_long_name(setting={i})": Stopping(i + 3) for i in range(13)}
    results = study(procedures, {"near": Normal(), "far": Normal(1e6)}, replications=20)
    printed = {"coverage": "95.0", "half_length": "0.01", "bias": "0", "sample_size": "27"}
    paper = {"citation": "Someone (2020)", "replications": 1000, "figures": printed}
    cells = [replace(cell, published=paper, reconstructed=True) for cell in results.manifest.cells]
    manifest = replace(results.manifest, cells=cells)
    results = replace(results, manifest=manifest, published=compare(manifest, results.summary))
    pages = {name: draw() for name, draw in pages_of(results).items()}
    return results, lambda name: [pages[file] for file in pages if file.startswith(name)]


def test_every_page_of_a_crowded_study_is_fit_to_print(crowded):
    _, pages = crowded
    assert len(pages("")) > 8
    for page in pages(""):
        assert_fit_to_print(page)


def test_every_cell_of_a_crowded_study_is_drawn(crowded):
    results, pages = crowded
    summary = results.summary
    expected = sorted(zip(summary["sample_size"], 100 * summary["coverage"], strict=True))
    costs = {point for axes in panels(pages("coverage_vs")) for point in marks(axes)}
    assert costs == set(expected)
    assert len(panels(pages("zip"))) == 26
    assert sum(len(axes.lines) - 1 for axes in panels(pages("coverage_function"))) == 26
    assert sum(len(marks(axes)) for axes in panels(pages("published"))) == 4 * 26
    drawn = {x for axes in panels(pages("sample_size")) for x, _ in marks(axes)}
    assert drawn >= set(summary["sample_size"])


def test_no_page_gives_two_series_one_colour(crowded):
    _, pages = crowded
    for name in ("coverage_function", "coverage_vs"):
        named = set()
        for page in pages(name):
            series = {k: line for k, line in legend_of(page).items() if "setting" in k}
            assert len({to_hex(line.get_color()) for line in series.values()}) == len(series)
            named |= set(series)
        assert len(named) == 13


def test_more_rows_than_a_page_holds_continue_on_the_next():
    results = study({f"n{i}": ZInterval(i + 2) for i in range(90)}, replications=2)
    pages = figures(results, "coverage")
    assert {"coverage", "coverage-2"} <= set(pages_of(results))
    rows = [text.get_text().strip() for axes in panels(pages) for text in axes.texts]
    assert rows == list(results.summary["procedure"])
    rates = [x for axes in panels(pages) for x, _ in marks(axes)]
    assert sorted(rates) == sorted(100 * results.summary["coverage"])
    assert f"part 2 of {len(pages)}" in [text.get_text() for text in pages[1].texts]
    for page in pages:
        assert_fit_to_print(page)


def test_a_large_study_gets_every_coverage_on_one_page_and_no_long_figures(tmp_path, monkeypatch):
    monkeypatch.setattr("harness.report.figures._save", lambda *_: b"")
    procedures = {f"n{i}": ZInterval(i + 2) for i in range(2)}
    results = study(procedures, {f"m{i}": Normal(i) for i in range(80)}, replications=2)
    (page,) = figures(results, "coverage")
    excess = sorted(x for x, _ in marks(page.axes[0]))
    assert excess == pytest.approx(sorted(100 * results.summary["coverage"] - 95))
    assert_fit_to_print(page)
    drawn = {each.name: bool(pngs) for each, pngs in write_figures(tmp_path, cells_of(results), [])}
    assert drawn == {
        "league": True,
        "coverage": True,
        "coverage_vs_sample_size": False,
        "zip": False,
    }


@settings(max_examples=6)
@given(
    st.floats(-9, 12).map(lambda power: 10**power),
    st.floats(-4, 6).map(lambda power: 10**power),
    st.sampled_from([-1, 1]),
)
def test_ticks_never_collide_whatever_the_scale(low, spread, sign):
    values = [sign * low, sign * low * (1 + spread)]

    def draw(axes, _styles):
        axes.plot(values, values)
        log_if_wide(axes, "x", values)
        log_if_wide(axes, "y", values)

    (page,) = paginate([Panel("a title", draw, "x")] * 3, {}, "y")
    assert_fit_to_print(page(), fewest_ticks=2 if spread > 1 else 1)


def test_equal_sample_sizes_are_never_spread_out():
    procedures = {"a": ZInterval(), "b": ZInterval(width=1.5), "c": ZInterval(width=2)}
    equal = study(procedures, replications=3)
    (page,) = figures(equal, "coverage_vs_sample_size")
    assert [x for x, _ in marks(page.axes[0])] == list(equal.summary["half_length"])
    assert "average half-length" in [text.get_text() for text in page.texts]
    assert not figures(equal, "sample_size")
    mixed = study(procedures | {"d": ZInterval(50)}, replications=3)
    (page,) = figures(mixed, "coverage_vs_sample_size")
    assert [x for x, _ in marks(page.axes[0])] == [25, 25, 25, 50]


def test_a_few_intervals_that_are_far_too_short_do_not_set_the_scale():
    widths = {"a": 1, "b": 1.1, "c": 1.2, "short": 0.05}
    results = study({name: ZInterval(width=x) for name, x in widths.items()}, replications=100)
    (page,) = figures(results, "coverage_vs_sample_size")
    (axes,), short = page.axes, results.summary.iloc[-1]
    assert axes.get_ylim()[0] > 75
    assert axes.get_xlim()[0] > 10 * short["half_length"]
    (listed,) = axes.get_legend().texts
    assert listed.get_text() == f"{100 * short['coverage']:.0f}% at {short['half_length']:.3f}"
    assert len(set(marks(axes))) == 3
    assert_fit_to_print(page)
    box = axes.get_legend().get_window_extent().transformed(axes.transData.inverted())
    assert box.ymax < min(bar.get_segments()[0][0, 1] for bar in axes.collections)


def test_marks_that_coincide_both_show_and_the_pick_is_ringed():
    procedures = {"pick": ZInterval(width=2), "b": ZInterval(width=3), "c": ZInterval(width=3)}
    (axes,) = panels(figures(study(procedures, replications=200), "coverage_vs_sample_size"))
    pick, ring, *same = (line for line in axes.lines if line.get_marker() != "None")
    assert ring.get_xydata().tolist() == pick.get_xydata().tolist()
    assert len({line.get_marker() for line in same}) == 2
    assert {line.get_fillstyle() for line in same} == {"none"}


def test_a_long_y_label_fits_a_short_page():
    rivals = study({"a": TInterval(), "b": TInterval(5)}, {x: Normal() for x in "xyz"}, 3)
    for page in figures(rivals, "coverage_function"):
        assert_fit_to_print(page)


def test_a_fixed_budget_is_never_marked_below_a_level_that_it_does_not_promise(run):
    results = run(
        *("process=slippage", "procedure=[ocba,kn]", "procedure.ocba.budget=100"),
        *("process.slippage.systems=10", "confidence=0.999"),
    )
    ocba, kn = cells = cells_of(results)
    assert replace(ocba.promise, made=True).broken
    assert not ocba.promise.broken
    assert kn.promise.made and kn.promise.level == 0.05
    (page,) = figures(results, "coverage")
    (unpromised,) = (x.get_marker() for name, x in legend_of(page).items() if "budget" in name)
    (line,) = (line for line in page.axes[0].lines if line.get_marker() == unpromised)
    assert list(line.get_xdata()) == [100 * ocba.promise.rate]
    assert_fit_to_print(page)
    assert not tables(results)["summary"].numbers["below_nominal"].any()
    said = " ".join(findings(results, cells, []))
    assert "budget" in said
    assert "ocba" not in said.partition("budget")[0]


def test_names_reach_the_legend_unchanged():
    names = ["<b>a_&%</b>", "=1+1", "_u $x^$ |\\"]
    results = study({name: TInterval(5) for name in names}, replications=3)
    (page,) = figures(results, "coverage_function")
    assert list(legend_of(page)) == names


@pytest.mark.usefixtures("real_fonts")
@pytest.mark.filterwarnings("error:Glyph")
@pytest.mark.parametrize("fonts", ["installed", "only matplotlib's"])
def test_a_name_in_any_script_is_drawn_in_a_font_that_has_it_or_as_its_code(fonts, monkeypatch):
    if fonts != "installed":
        monkeypatch.setattr(harness.text.fonts, "_families", lambda: ["DejaVu Sans", "STIXGeneral"])
    monkeypatch.setattr(
        harness.text.fonts, "_family", cache(harness.text.fonts._family.__wrapped__)
    )
    names = ["中文", "한국", "हिंदी", "🚀", "\N{SCRIPT SMALL G}", "a\x1b[2J"]
    page = study(dict.fromkeys(names, ZInterval()), replications=3).figure("coverage")
    page.savefig(pdf := io.BytesIO(), format="pdf")
    assert b"/Type3" not in pdf.getvalue()  # which publishers refuse
    drawn = [text.get_text().strip() for text in page.axes[0].texts]
    for name, text in zip(names[:4], drawn, strict=False):
        assert text in (name, "".join(f"U+{ord(c):04X}" for c in name))
    assert drawn[4:] == [names[4], r"a\x1b[2J"]
    assert fonts == "installed" or drawn[0] == "U+4E2DU+6587"


@dataclass(frozen=True)
class OneSided(TInterval):
    def __call__(self, source, request):
        return replace(super().__call__(source, request), low=-np.inf)


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_an_infinite_limit_is_shown_and_never_dropped():
    sweep = {"procedure": {"n": [5, 9]}}
    results = study(OneSided(), replications=20, sweep=sweep)
    for table in (results.table(), results.table(style="paper").printed):
        column = table.entry_headings.index("half-length")
        assert [row.entries[column].value for row in table.rows] == ["inf", "inf"]
    axes = results.figure("zip").axes[0]
    lows = [segment[0, 0] for segment in axes.collections[0].get_segments()]
    assert len(lows) == 20
    assert -np.inf < max(lows) < axes.get_xlim()[0]
    assert results.figure("sweep").axes[2].texts[0].get_text().startswith("2 infinite")
    rivals = study({"open": OneSided(), "closed": TInterval()}, replications=20)
    (listed,) = rivals.figure("coverage_vs_sample_size").axes[0].get_legend().texts
    assert listed.get_text().endswith("% at inf")


def test_only_a_page_that_shows_a_star_explains_it(run):
    rivals = ("procedure=[fixed_deletion,welch]", "+sweep.procedure.count=[0,500]")
    results = run("process=ar1", "process.ar1.start=0.0", *rivals)
    for name, has_star in (("sweep", False), ("welch", True)):
        notes = [text.get_text() for text in results.figure(name).texts]
        assert any(note.startswith("*") for note in notes) == has_star


def test_precision_is_an_axis():
    results = study(Stopping(), replications=4, absolute_precision=[0.5, None, 2.0])
    axes = results.figure("precision").axes[0]
    expected = results.summary.dropna(subset="absolute_precision")
    assert marks(axes) == list(zip([0.5, 2.0], 100 * expected["coverage"], strict=True))


def test_the_coverage_function_needs_a_t_interval_and_no_precision_target():
    def applies(procedure, **options):
        return bool(coverage.across_levels(cells_of(study(procedure, None, 3, **options))).pages)

    assert applies(TInterval())
    assert not applies(ZInterval())
    assert not applies(TInterval(), absolute_precision=5.0)


def test_the_zip_plot_puts_misses_above_hits_and_failures_on_top():
    (cell,) = cells_of(study(TInterval(limit=1), replications=40))
    drawing = distributions.zip_plot([cell])
    segments = np.array(drawing.pages[0]().axes[0].collections[0].get_segments())
    low, high, rank = segments[:, 0, 0], segments[:, 1, 0], segments[:, 0, 1]
    assert len(rank) == cell.succeeded < 40
    assert rank.max() < 100 * cell.succeeded / 40
    assert list((low <= 0) & (high >= 0)) == list(rank < 100 * cell.value("coverage"))


def curve(axes):
    return axes.lines[0].get_xydata().T


def test_a_sweep_draws_every_problem_at_its_true_x_and_no_constant(run):
    results = run(
        *MINE,
        *("+sweep.procedure.n=[10,40]", "+sweep.procedure.width=[1,2]"),
        "confidence=[0.5,0.6,0.7,0.8,0.85,0.9,0.95]",
    )
    pages = figures(results, "sweep")
    titles = [" ".join(axes.get_title().split()) for axes in panels(pages)]
    assert len(pages) == 2
    assert [title.split(": ")[1] for title in titles] == [
        *("coverage %", "abs. error", "half-length")
    ] * 7
    lengths = [point for axes in panels(pages)[2::3] for point in marks(axes)]
    expected = results.summary[["sample_size", "half_length"]].itertuples(index=False, name=None)
    assert sorted(lengths) == sorted(expected)
    assert_fit_to_print(pages[0])
    # The width moves neither the sample size nor the estimate's error.
    by_width = run(*MINE, "+sweep.procedure.width=[1,2]")
    titles = [axes.get_title() for axes in panels(figures(by_width, "sweep"))]
    assert titles == ["a: coverage %", "a: half-length"]


def test_a_variance_sweep_draws_bias_and_its_theory_by_batch_size(run):
    sweep = "+sweep.procedure.batch_size=[64,8]"
    results = run("study=variance", "process=ar1", "procedure=nbm", "procedure.nbm.n=2000", sweep)
    assert set(pages_of(results)) == {"estimator_error", "sweep"}
    (page,) = figures(results, "estimator_error")
    bias, deviation, mse = page.axes
    summary = results.summary.sort_values("batch_size")
    assert curve(bias) == pytest.approx(summary[["batch_size", "bias"]].T.to_numpy())
    assert list(bias.lines[1].get_ydata()) == list(summary["predicted_bias"])
    assert list(curve(deviation)[1]) == list(summary["estimate_sd"])
    assert list(curve(mse)[1]) == list(summary["mse"])
    assert_fit_to_print(page)


def test_a_sweep_over_names_gives_each_a_row(run):
    sweep = "+sweep.procedure.weight=[constant,quadratic]"
    results = run("process=ar1", "procedure=area", "procedure.area.n=2000", sweep)
    (page,) = figures(results, "sweep")
    rows = [text.get_text().strip() for text in page.axes[0].texts]
    assert rows == ["weight=constant", "weight=quadratic"]
    assert list(curve(page.axes[-1])[0]) == list(results.summary["half_length"])
    assert_fit_to_print(page)


def test_a_selection_sweep_draws_cost_against_the_number_of_systems(run):
    results = run("process=slippage", "procedure=nsgs", "+sweep.process.systems=[2,5]")
    assert {"coverage", "selection_cost", "sample_size"} <= set(pages_of(results))
    total, _ = panels(figures(results, "selection_cost"))
    assert curve(total) == pytest.approx(results.summary[["systems", "sample_size"]].T.to_numpy())


def test_a_warmup_study_draws_the_stored_curve(run):
    results = run("process=ar1", "procedure=[mser,welch]")
    assert set(pages_of(results)) == {"estimator_error", "welch"}
    (page,) = figures(results, "welch")
    first = results.replications.query("procedure == 'welch' and replication == 0").iloc[0]
    assert list(curve(page.axes[0])[1]) == list(first["curve"])
    assert "8k" in [label.get_text() for label in page.axes[0].get_xticklabels()]  # beside 10k
    for each in (page, *figures(results, "estimator_error")):
        assert_fit_to_print(each)
