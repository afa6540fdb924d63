"""Display names, captions, labels and columns: as config keys, on `report`, and from Python."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import pytest

from harness import UsageError
from harness.api.results import Results, load
from harness.report.terminal import league_text
from tests.harness.plugins import Normal, Unknown, ZInterval
from tests.harness.report.test_tables import TInterval, study

STUDY = ("+process.a._target_=mine.Unknown", "+procedure.z._target_=mine.ZInterval")


@dataclass(frozen=True)
class Wary(ZInterval):
    """Warns when its first value is positive, and reports that value."""

    def __call__(self, source, request):
        first = source.first(1)[0]
        warnings = ("high start",) * bool(first > 0)
        return replace(
            super().__call__(source, request), warnings=warnings, extras={"first": first}
        )


class Drifting(Unknown):
    steady_state = False


@pytest.fixture(scope="module")
def results():
    procedures = {"z": ZInterval(width=0.5), "wary": Wary(width=0.5)}
    return Results.of(study(procedures, {"normal": Normal(), "drifting": Drifting()}, 40))


def test_the_default_table_has_the_new_measures_and_no_truth_where_none_exists(results):
    table = results.table()
    assert table.entry_headings[-5:] == [
        *("interval score", "silent miss %", "warned %", "failed", "first")
    ]
    assert [row.labels[1] for row in table.rows[::2]] == ["0", "none"]
    runs = results.replications.query("process == 'drifting' and procedure == 'wary'")
    unwarned = 100 * (runs["warnings"] == "").mean()
    silent, warned, failed, first = (entry.value for entry in table.rows[3].entries[-4:])
    assert (silent, warned, failed) == (f"{unwarned:.1f}", f"{100 - unwarned:.1f}", "0")
    assert float(first) == pytest.approx(runs["extra_first"].mean(), abs=0.05)
    assert "no steady state" in table.note


def test_columns_come_as_chosen_but_silent_misses_never_come_alone(results):
    table = results.table(columns=["warned", "seconds", "silent_miss", "extra_first", "extra_x"])
    assert table.label_headings + table.entry_headings == [
        *("target", "procedure", "CPU seconds"),
        *("silent miss %", "warned %", "failed", "first", "x"),
    ]
    assert "extra_x" in table.note


def test_names_reach_tables_and_figures_but_not_the_numbers(results):
    names = {"z": "Z & co", "normal": "N(0, 1)", "coverage": "CP"}
    table = results.table(names=names)
    assert table.rows[0].labels[-1] == "Z & co"
    assert next(iter(table.sections)).startswith("N(0, 1), ")
    assert "CP" in table.entry_headings
    assert table.numbers["procedure"][0] == "z"
    (axes,) = results.figure("coverage", names=names).axes
    assert (axes.get_title(), axes.texts[0].get_text().strip()) == ("N(0, 1)", "Z & co")


@pytest.fixture(scope="module")
def swept():
    sweep = {"procedure": {"width": [1, 3]}, "process": {"mean": [0.0, 9.0]}}
    return study({"z": ZInterval(), "t": TInterval()}, Normal(), 5, sweep=sweep)


def test_a_swept_setting_has_a_column_of_its_own(swept):
    table = swept.table(names={"width": "w"})
    assert table.label_headings == ["target", "truth", "procedure", "w"]
    assert [row.labels[2:] for row in table.rows[:3]] == [["z", "1"], ["z", "3"], ["t", ""]]


@pytest.mark.parametrize("style", ["report", "paper"])
@pytest.mark.parametrize(
    ("across", "groups", "rows"),
    [
        ("procedure", ["z", "t"], 6),
        ("width", ["width = 1", "width = 3", "width not swept"], 4),
        ("mean", ["mean = 0.0", "mean = 9.0"], 3),
        ("process", ["normal"], 6),
    ],
)
def test_across_puts_every_cell_once_under_its_own_heading(swept, style, across, groups, rows):
    table = swept.table(across=across, style=style, columns=["truth", "half_length"])
    table = table.printed or table
    assert (list(dict.fromkeys(table.spanners)), len(table.rows)) == (groups, rows)
    assert ("truth" in table.entry_headings) == (across == "mean")  # where it differs along a row
    shown = [
        (group, float(entry.value))
        for row in table.rows
        for group, heading, entry in zip(
            table.spanners, table.entry_headings, row.entries, strict=True
        )
        if heading == "half-length" and entry.value
    ]
    expected = []
    for cell, value in zip(swept.manifest.cells, swept.summary["half_length"], strict=True):
        settings = cell.swept["procedure"] | cell.swept["process"]
        group = f"{across} = {settings[across]}" if across in settings else f"{across} not swept"
        expected.append((getattr(cell, across, group), pytest.approx(value, rel=0.05)))
    assert sorted(shown) == sorted(expected, key=lambda pair: (pair[0], pair[1].expected))


def test_every_writer_names_the_groups(swept):
    table = swept.table(across="procedure", names={"z": "<Z>&"}, columns=["coverage", "bias"])
    assert "| &lt;Z&gt;&amp;: bias | t: coverage % |" in repr(table)
    assert 'colspan="2">&lt;Z&gt;&amp;</th>' in table._repr_html_()
    assert r"{\textless{}Z\textgreater{}\&} & \multicolumn" in table.latex()
    assert table.latex().count(r"\cmidrule") == 2


def test_a_sweep_draws_a_procedures_extras():
    results = study(Wary(), replications=6, sweep={"process": {"mean": [0.0, 9.0]}})
    axes = results.figure("sweep").axes[-1]
    assert axes.get_title().endswith(": first")
    assert list(axes.lines[0].get_ydata()) == list(results.summary["extra_first"])


def test_a_terminal_has_one_line_of_legend_and_keeps_the_warnings(results):
    notes = repr(results).rpartition("\n\n")[2].splitlines()
    assert [line.split()[0] for line in notes] == ["40", "low:", "Standard"]
    assert len(league_text(results).rpartition("\n\n")[2].splitlines()) == 1


def test_a_caption_and_label_go_to_the_table_that_is_asked_for(results):
    assert r"\caption{50\% of \{x\}}\label{tab:a}" in results.latex(
        caption="50% of {x}", label="tab:a"
    )
    assert r"\caption{Gaps}\label{tab:b}" in results.latex("paired", caption="Gaps", label="tab:b")
    assert r"\label{tab:normal-drifting-z-wary-paired}" in results.latex("paired")


@pytest.mark.parametrize(
    ("settings", "says"),
    [
        ({"colums": []}, "'columns'"),
        ({"columns": ["covrage"]}, "'coverage'"),
        ({"columns": ["pcs"]}, "'pcs'"),
        ({"columns": 3}, "'3'"),
        ({"names": {"warry": "W"}}, "'wary'"),
        ({"names": {"wary": "z"}}, "'z'"),
        ({"names": ["z"]}, "tables.names"),
        ({"names": {"z": " "}}, "for z"),
        ({"label": r"a}\input{b"}, "tables.label"),
        ({"caption": {"leage": "x"}}, "'league'"),
        ({"style": "papers"}, "report, paper"),
        ({"across": "n"}, "procedure, process"),
        ({"name": "failures"}, "table 'failures'"),
    ],
)
def test_a_bad_setting_is_named(results, settings, says):
    with pytest.raises(UsageError, match=re.escape(says)):
        results.table(**settings)


def test_report_restyles_a_folder_and_remembers(run, cli):
    run(*STUDY, "+sweep.procedure.width=[1]", "tables.label=tab:run", "+tables.caption.paired=P")
    Path("out/figures").mkdir()
    Path("out/figures/zip-2.png").touch()
    Path("out/figures/mine.png").touch()
    settings = ("tables.caption=Cost: small, (very)", "tables.columns=[sample_size,rmse]")
    assert cli("report", "out", *settings, "+tables.names.z=Zed").status == 0
    assert cli("report", "out", "tables.names.a='M/M/1'").status == 0
    source = Path("out/tables/summary.tex").read_text()
    assert source == load("out").latex()
    assert r"\caption{Cost: small, (very)}\label{tab:run}" in source
    assert "M/M/1" in source
    assert "mean & Zed & 1 & 25 &" in source
    assert [path.name for path in Path("out/figures").iterdir()] == ["mine.png"]
    assert cli("report", "out", "tables.names.z=null", "tables.style=paper").status == 0
    assert r"$\bar{n}$" in Path("out/tables/summary.tex").read_text()
    assert cli("report", "out", "tables.style=null").status == 0
    assert "mean & z & 1 &" in Path("out/tables/summary.tex").read_text()


@pytest.mark.parametrize("setting", ["tables.columns=[covrage]", "seed=2"])
def test_report_changes_nothing_when_a_setting_is_bad(run, cli, setting):
    run(*STUDY)
    before = {path: path.read_bytes() for path in Path("out").iterdir()}
    outcome = cli("report", "out", setting)
    assert (outcome.status, outcome.err.count("\n")) == (2, 1)
    assert {path: path.read_bytes() for path in Path("out").iterdir()} == before


def test_a_run_refuses_bad_settings_before_it_starts(cli):
    outcome = cli(*STUDY, "tables.columns=[covrage]", "jobs=1", "output=out")
    assert outcome.status == 2
    assert "'coverage'" in outcome.err
    assert not Path("out").exists()
