import math
from contextlib import suppress
from decimal import Decimal
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness import UsageError, load, run_study
from harness.config.composing import compose_jobs
from harness.config.plan import plan_from_config
from harness.loading.catalogue import CONF
from harness.results.published.comparison import _judge, margins
from harness.results.published.lookup import published_rows
from harness.results.published.tables import _figure, read_tables
from procedures.selection import KN
from processes.selection import Slippage


def matches(*overrides):
    plan = plan_from_config(compose_jobs(list(overrides))[0].config)
    return published_rows(plan)[0]


@pytest.mark.parametrize("table", sorted(CONF.glob("published/*.csv")), ids=lambda path: path.stem)
def test_each_shipped_table_has_an_experiment_with_its_rows(table):
    found = [sorted(row["figures"].items()) for row in matches(f"experiment={table.stem}")]
    assert sorted(found) == sorted(sorted(row.figures.items()) for row in read_tables(table))


def test_a_table_is_not_applied_to_a_study_that_lacks_its_measures():
    assert not any(matches("experiment=lugsail_bias", "study=interval"))


def test_a_row_is_found_by_settings_not_by_name():
    (row,) = matches(
        "process=mm1", "process.mm1.initial_customers=113", "procedure=sqsts", "targets=0.9"
    )
    assert (row["figures"]["sample_size"], row["figures"]["coverage"]) == ("357785", "95.3")


@pytest.mark.parametrize(
    "override",
    [
        "process=mm1",
        "process.mm1_heavy.arrival_rate=0.8",
        "procedure.sqsts.weight=cosine",
        "procedure.sqsts.normality_level=0.15",
        "procedure=fquest",
        "targets=0.8",
        "precision=0.05",
        "absolute_precision=0.02",
        "confidence=0.9",
        "joint=true",
    ],
)
def test_an_override_is_never_compared_with_the_wrong_row(override):
    assert not any(matches("experiment=sqsts_mm1", override))


def verdict(measure, value, error, printed):
    ours = {measure: value, f"{measure}_se": error, "replications": 1000, "failed": 0}
    return _judge(measure, ours, Decimal(printed), 1000, 3)


@pytest.mark.parametrize(
    ("value", "expected"),
    [(1042, "agrees"), (1044, "close"), (901, "close"), (1101, "differs"), (899, "differs")],
)
def test_verdicts(value, expected):
    judged = verdict("sample_size", value, 10, "1000")
    assert judged["margin"] == pytest.approx(3 * 10 * math.sqrt(2) + 0.5, abs=0.01)
    assert judged["verdict"] == expected


def test_rounding_widens_the_margin():
    assert verdict("half_length", 0.0484, 1e-6, "0.048")["verdict"] == "agrees"
    assert verdict("half_length", 0.0484, 1e-6, "0.0480")["verdict"] == "close"
    assert verdict("half_length", math.inf, math.nan, "0.048")["verdict"] == "differs"


def test_coverage_is_judged_in_points_and_one_replication_not_at_all():
    assert verdict("coverage", 1.0, 0, "0.998")["verdict"] == "agrees"
    assert verdict("coverage", 0.975, 0.005, "0.994")["verdict"] == "close"
    assert verdict("coverage", 0.91, 0.009, "0.950")["verdict"] == "differs"
    assert verdict("sample_size", 1000, math.nan, "1000")["verdict"] == ""


def test_the_margins_are_in_points_for_rates_and_in_percent_for_the_rest():
    judged = pd.DataFrame(
        [
            ("sample_size", 1000, 110),
            ("coverage", 0.95, 0.03),
            ("coverage", 0.9, 0.045),
            ("bias", 0, 0.1),
            ("half_length", 1, math.nan),
        ],
        columns=["measure", "published", "margin"],
    )
    assert margins(judged) == "3.0 to 4.5 points of coverage, 11% of sample size, 0.10 in bias"


def own_study(mine, table, **options):
    Path("paper.csv").write_text(table, encoding="utf-8")
    procedure = options.pop("procedure", {"z": mine.ZInterval()})
    options = {"replications": 50, "jobs": 1, "published": "paper.csv"} | options
    return run_study(mine.Normal(), procedure, **options)


def test_a_users_table_may_hold_any_target_and_measure(mine):
    table = (
        "procedure,target,replications,coverage,miss_below_pct,bias,rmse,sample_size\n"
        'z,mean,"1,000",0.950,2.5,-0.001,0.2,50\n'
        "z,above:0,1000,,,0,,\n"
    )
    results = own_study(mine, table, targets=["mean", "above:0"], truth={"above:0": 0.5})
    assert results.published[["measure", "published", "verdict"]].to_numpy().tolist() == [
        ["coverage", 0.95, "agrees"],
        ["sample_size", 50, "differs"],
        ["miss_below", 0.025, "agrees"],
        ["bias", -0.001, "agrees"],
        ["rmse", 0.2, "agrees"],
        ["bias", 0, "agrees"],
    ]
    assert "paper.csv: 5 agrees, 0 close, 1 differs" in " ".join(repr(results).split())


HEAD, ROW = (
    "procedure,target,confidence,replications,coverage_pct,bias",
    "z,mean,0.9,1000,90.5,0.125",
)
SEMICOLONS = f"{HEAD}\n{ROW}".replace(",", ";")


@pytest.mark.parametrize(
    "text",
    [
        f"Table 2: coverage, bias, and more\n\n{HEAD}\n{ROW}",
        f"Results; final,,,,,\n{SEMICOLONS}",
        f"sep=;\n{SEMICOLONS}",
        SEMICOLONS.replace(".", ","),
        SEMICOLONS.replace(".", ",").replace("1000", "1.000"),
        f"```csv\n{HEAD}\n{ROW}\n```",
        f"{HEAD}\n,,,count,%,(minutes)\n{ROW}",
        f"{HEAD.replace('_pct', '')}\n-,-,(%),-,percent,s\n{ROW.replace('0.9,', '90,')}",
        f"{HEAD.replace('_pct', ' (%)').upper()}\n{ROW.replace('mean', 'MEAN')}",
        f"{HEAD.replace('_pct', '')}\nz,Mean,90%,1 000,90.5 %,0.125",
        f"{HEAD},,\n{ROW}\n{HEAD},,\n,,,,,\nSource: our draft of 2024,,,,,",
    ],
)
def test_a_table_is_read_as_people_and_spreadsheets_write_it(tmp_path, text):
    (tmp_path / "a.csv").write_text(text)
    (row,) = read_tables(tmp_path)
    assert (row.subjects["procedure"], row.replications) == ("z", 1000)
    assert (row.request["target"], row.request["confidence"]) == ("mean", 0.9)
    assert row.figures == {"coverage": "90.5", "bias": "0.125"}


@given(st.text(',;\t"\n%#019.ek', max_size=30))
def test_any_text_under_a_header_is_read_or_refused(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_text(f"replications,coverage\n{text}")
    with suppress(UsageError):
        assert all(0 <= float(row.figures["coverage"]) <= 100 for row in read_tables(path))


def test_names_match_whatever_their_capitals(mine):
    results = own_study(mine, "process,procedure,replications,bias\nNORMAL,Z,9,0", replications=5)
    assert len(results.published) == 1


def test_a_users_table_for_a_selection_study(tmp_path):
    (tmp_path / "a.csv").write_text(
        "Delta;Replications;PCS pct;Notes\n1;1000;10;a, b\n", "utf-16", newline="\r\n"
    )
    results = run_study(Slippage(), KN(), replications=20, jobs=1, published=tmp_path)
    assert results.published[["measure", "verdict"]].to_numpy().tolist() == [["pcs", "differs"]]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("zz,0.9,", "z on normal: .* z, not zz"),
        ("z,0.91,", "confidence .* 0.9, not 0.91"),
        ("y,0.9,0.1", "y on normal: .*precision"),
        (",0.9,", "several"),
        ("z,0.9,,9,25\nz,0.9,", "line 3 .*line 2"),
    ],
)
def test_a_row_that_goes_unused_is_reported(mine, row, words):
    table = f"procedure,confidence,precision,replications,sample_size\n{row},9,25\n"
    procedures = {"y": mine.ZInterval(), "z": mine.ZInterval()}
    with pytest.warns(UserWarning, match=words):
        own_study(mine, table, procedure=procedures, confidence=[0.5, 0.9], replications=2)


def test_a_yaml_file_beside_the_table_matches_by_settings(mine):
    about = "citation: Ours\nreplications: 9\nprocedures: {Z: {_target_: mine.ZInterval, n: 16}}"
    Path("paper.yaml").write_text(about)
    table = "procedure,sample_size\nZ,16\n"
    results = own_study(mine, table, procedure=mine.ZInterval(n=16))
    assert results.published[["citation", "verdict"]].to_numpy().tolist() == [["Ours", "agrees"]]
    with pytest.warns(UserWarning, match=" n .*25, not 16"):
        assert own_study(mine, table).published.empty


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("", "no rows"),
        ("coverage\n0.95", "`replications`"),
        ("replications,coverge\n9,0.95", "'coverage'"),
        ("replications,coverage\n9,95", "coverage_pct"),
        ("replications,coverage,coverage_pct\n9,0.9,90", "two columns"),
        ("replications;bias;rmse\n9;0,125;0.5", "decimals"),
        ("replications,bias\n9,0\nreplications,bias,rmse\n9,0,1", "line 2 .* above"),
        ("replications,sample_size\n,thousands\n9,25", "609e3"),
        ("replications,procedure.n,bias\n9,25,0", "_target_"),
        ("replications,sample_size\n9,1,000", "line 2 .* 3 fields"),
        ("replications,p,bias\n9,95,0", "not a target"),
        ("replications,bias\n9,", "no figure"),
    ],
)
def test_a_bad_table_is_refused_before_any_work(mine, table, words):
    with pytest.raises(UsageError, match=words):
        own_study(mine, table, output="out")
    assert not Path("out").exists()


@given(st.decimals(0, 1, places=4))
def test_a_fraction_and_its_percentage_are_the_same_figure(share):
    assert _figure("coverage", str(share)) == _figure("coverage_pct", f"{share.scaleb(2)}%")
    assert Decimal(_figure("coverage", str(share))[1]) == 100 * share


def test_the_tables_of_a_config_folder_reach_the_report(run, check, cli):
    Path("conf/published").mkdir(parents=True)
    Path("conf/published/a.csv").write_text("replications,bias,extra_rounds\n100,0.000,3\n")
    study = ("process=mine.Normal", "procedure=mine.ZInterval", "replications=20", "output=out")
    assert "--config-dir conf" in run(*study).err
    assert "a.csv" in run(*study, "--config-dir", "conf").out
    assert list(load("out").published["verdict"]) == ["agrees", ""]
    assert cli("report", "out").status == 0
    assert "margin" in Path("out/report.html").read_text("utf-8")
    Path("conf/published/a.csv").unlink()
    Path("conf/published").rmdir()
    assert (check("out").status, cli("replay", "out").status) == (0, 0)
