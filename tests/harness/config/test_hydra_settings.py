import signal
from pathlib import Path

import hydra
import pytest

from harness import assert_no_regression, load
from harness.config.composing import compose_jobs
from harness.loading.catalogue import CONF

STUDY = ("process=mine.Normal", "procedure=mine.ZInterval", "replications=3")
WHERE = """
import os
from mine import Normal

class Traced(Normal):
    def __init__(self):
        open(f"built-in-{os.getpid()}", "w").close()
"""


def test_the_run_directory_is_the_results_folder(run):
    outcome = run(*STUDY, "seed=4", "hydra.run.dir=out/${seed}")
    assert (outcome.status, load("out/4").manifest.seed) == (0, 4)
    assert "hydra." not in outcome.err
    assert sorted(path.name for path in Path().iterdir()) == ["mine.py", "out"]


@pytest.mark.parametrize(
    ("subdir", "names"), [((), ("0", "1")), (("hydra.sweep.subdir=s${seed}",), ("s4", "s5"))]
)
def test_the_sweep_directory_holds_a_folder_for_each_job(run, subdir, names):
    assert run("-m", *STUDY, "seed=4,5", "hydra.sweep.dir=out", *subdir).status == 0
    assert [load(f"out/{name}").manifest.seed for name in names] == [4, 5]


def test_an_experiment_may_ask_for_hydras_usual_directory(tmp_path):
    (tmp_path / "experiment").mkdir()
    text = "hydra:\n  run:\n    dir: outputs/${now:%Y-%m-%d}/${now:%H-%M-%S}"
    (tmp_path / "experiment/a.yaml").write_text(text)
    (job,) = compose_jobs(["experiment=a", "-cd", str(tmp_path)])
    assert job.config["output"].startswith("outputs/2")


@pytest.mark.parametrize(
    ("arguments", "keys"),
    [
        ("hydra.output_subdir=null hydra.job.chdir=false", []),
        ("hydra.run.dir=c output=${hydra:runtime.output_dir}/study", []),
        ("hydra.run.dir=a output=b", ["run.dir"]),
        ("-m hydra.run.dir=a", ["run.dir"]),
        ("hydra.sweep.dir=a", ["sweep.dir"]),
        (
            "hydra.job.chdir=true +hydra.job.env_set.A=1 hydra/job_logging=default "
            "+hydra.callbacks.a._target_=a.B",
            ["job.chdir", "job.env_set", "callbacks", "job_logging"],
        ),
    ],
)
def test_what_cannot_take_effect_gets_a_note(arguments, keys):
    (job,) = compose_jobs(arguments.split())
    assert [note.split()[0] for note in job.notes] == [f"hydra.{key}" for key in keys]
    assert job.config["output"] != "a"


@pytest.mark.parametrize(
    "launcher",
    [
        ("hydra/launcher=joblib", "hydra.launcher.n_jobs=2", "-m"),
        pytest.param(
            ("hydra/launcher=submitit_local",),
            marks=pytest.mark.skipif(not hasattr(signal, "SIGUSR2"), reason="submitit needs it"),
        ),
    ],
    ids=["joblib", "submitit"],
)
def test_a_launcher_runs_the_study_elsewhere_with_the_same_rows(run, spawn, launcher):
    Path("src").mkdir()
    Path("src/traced.py").write_text(WHERE)
    study = ("process=traced.Traced", *STUDY[1:], "seed=4")
    process = spawn("-m", "harness", *study, *launcher, "jobs=1", "report=false", "output=far")
    out, err = process.communicate()
    assert process.returncode == 0, err
    assert "far: finished" in out
    assert {path.name for path in Path().glob("built-in-*")} - {f"built-in-{process.pid}"}
    run(*study, "output=near")
    assert load("far").replications.equals(load("near").replications)


def test_a_launched_job_that_fails_is_named_and_stops_no_other(run):
    launcher = ("hydra/launcher=joblib", "hydra.launcher.n_jobs=1", "hydra.sweep.dir=out")
    Path("out").mkdir()
    Path("out/0").touch()
    outcome = run("-m", *STUDY, "seed=4,5", *launcher)
    assert outcome.status == 2
    assert f"{Path('out/0')}: error" in outcome.err
    assert load("out/1").manifest.seed == 5


def test_a_job_that_asks_for_a_launcher_is_never_run_without_it(run):
    outcome = run("-m", *STUDY, "hydra/launcher=basic,joblib")
    assert (outcome.status, Path("results").exists()) == (2, False)


def test_the_gate_works_inside_a_users_own_hydra(run):
    run("process=iid", *STUDY[1:], "replications=30", "output=base")
    with hydra.initialize_config_dir(str(CONF), version_base="1.3"):
        assert_no_regression("base")
        assert hydra.compose("config").seed == 1
