"""The shipped programs, against the same methods in Python, and through every entry point."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import harness
from harness import CommandProcedure, CommandProcess
from harness.external.command import find_program
from procedures import Quantile, Recorded, Request
from procedures.variance import NBM
from processes import MM1

ENDS = ["estimate", "low", "high"]


def test_the_c_procedure_gives_the_rows_of_nbm(built):
    procedures = {"c": CommandProcedure([built / "batch_means", 500]), "python": NBM(n=10_000)}
    results = harness.run_study(MM1(), procedures, confidence=[0.9, 0.99], replications=12, jobs=1)
    c, python = (rows for _, rows in results.replications.groupby("procedure"))
    columns = [*ENDS, "batch_size", "degrees_of_freedom", "sample_size"]
    np.testing.assert_allclose(c[columns].astype(float), python[columns].astype(float), rtol=1e-9)


def test_the_c_procedure_conforms(built):
    checks = harness.check_procedure(
        CommandProcedure([built / "batch_means", 50]), replications=100
    )
    assert [check for check in checks if not check.passed] == []
    assert "relative precision" in [check.name for check in checks]


def test_estimate_takes_both_programs(built):
    model = CommandProcess([built / "mm1", 0.5, "{seed}"])
    procedure = CommandProcedure([built / "batch_means"])
    delay = harness.estimate(model, procedure=procedure, precision=0.04)
    assert delay.half_length <= 0.04 * delay.estimate
    assert delay.sample_size > 20_000
    assert abs(delay.estimate - 1) < 2 * delay.half_length  # four standard errors


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_the_r_procedure_is_sectioning():
    source = Path(__file__).parents[3] / "examples/sectioning.R"
    procedure = CommandProcedure(["Rscript", source], target="quantile", sequential=False)
    series = np.random.default_rng(1).exponential(size=3000)
    interval = procedure(Recorded(series), Request(Quantile(0.75), 0.9))
    estimate = np.sort(series)[2249]
    errors = np.sort(series.reshape(10, 300))[:, 224] - estimate
    half = stats.t.ppf(0.95, 9) * np.sqrt(errors @ errors / 90)
    expected = [estimate, estimate - half, estimate + half]
    assert [getattr(interval, end) for end in ENDS] == pytest.approx(expected, rel=1e-12)


def test_a_study_from_yaml_and_the_command_line_is_checked_and_replayed(built, run, check, cli):
    for name in ("mm1", "batch_means"):
        shutil.copy(find_program(str(built / name)), ".")
    Path("conf/process").mkdir(parents=True)
    Path("conf/process/queue.yaml").write_text(
        'queue: {_target_: harness.CommandProcess, command: [./mm1, 0.5, "{seed}"], truth: 1}'
    )
    procedure = ["procedure=harness.CommandProcedure"]
    procedure += ["procedure.command_procedure.command=[./batch_means,50]"]
    ran = run("process=queue", *procedure, "replications=5", "output=out", "--config-dir=conf")
    assert ran.status == 0, ran.err
    assert list(harness.load("out").replications.status) == ["ok"] * 5
    assert check("out").status == 0
    replayed = cli("replay", "out", "--replication", 3)
    assert "binary 1000" in replayed.out
    assert "differs" not in replayed.out
    conformed = cli("conform", "process=queue", "--config-dir=conf")
    assert conformed.status == 0, conformed.out
