"""Display names, captions, labels and columns: as config keys, on `report`, and from Python."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import pytest

from harness import UsageError
from harness.api.results import Results, load
from tests.harness.plugins import Normal, Unknown, ZInterval
from tests.harness.report.test_tables import study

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
    assert "No run has a value for extra_x" in table.note


def test_names_reach_tables_and_figures_but_not_the_numbers(results):
    names = {"z": "Z & co", "normal": "N(0, 1)", "coverage": "CP"}
    table = results.table(names=names)
    assert table.rows[0].labels[-1] == "Z & co"
    assert next(iter(table.sections)).startswith("N(0, 1), ")
    assert "CP" in table.entry_headings
    assert table.numbers["procedure"][0] == "z"
    (axes,) = results.figure("coverage", names=names).axes
    assert (axes.get_title(), axes.texts[0].get_text().strip()) == ("N(0, 1)", "Z & co")


def test_a_caption_and_label_go_to_the_table_that_is_asked_for(results):
    assert r"\caption{50\% of \{x\}}\label{tab:a}" in results.latex(
        caption="50% of {x}", label="tab:a"
    )
    assert r"\caption{Gaps}\label{tab:b}" in results.latex("paired", caption="Gaps", label="tab:b")
    assert r"\label{tab:normal-drifting-z-wary-paired}" in results.latex("paired")


@pytest.mark.parametrize(
    ("settings", "says"),
    [
        ({"colums": []}, "Did you mean 'columns'?"),
        ({"columns": ["covrage"]}, "Did you mean 'coverage'?"),
        ({"columns": ["pcs"]}, "this study has no 'pcs'"),
        ({"columns": 3}, "is a list such as"),
        ({"names": {"warry": "W"}}, "Did you mean 'wary'?"),
        ({"names": {"wary": "z"}}, "gives 'z' to more than one procedure"),
        ({"names": ["z"]}, "no mapping"),
        ({"names": {"z": " "}}, "needs text for z"),
        ({"label": r"a}\input{b"}, "takes letters, digits"),
        ({"caption": {"leage": "x"}}, "Did you mean 'league'?"),
        ({"style": "papers"}, "tables.style is report or paper"),
        ({"name": "failures"}, "have no table 'failures'"),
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
    assert "mean & Zed(width=1) & 25 &" in source
    assert [path.name for path in Path("out/figures").iterdir()] == ["mine.png"]
    assert cli("report", "out", "tables.names.z=null", "tables.style=paper").status == 0
    assert r"$\bar{n}$" in Path("out/tables/summary.tex").read_text()
    assert cli("report", "out", "tables.style=null").status == 0
    assert "mean & z(width=1) &" in Path("out/tables/summary.tex").read_text()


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
    assert "Did you mean 'coverage'?" in outcome.err
    assert not Path("out").exists()
