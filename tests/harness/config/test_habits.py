"""What people type in other Hydra applications, and on Windows."""

from pathlib import Path

import pytest

from harness import UsageError
from harness.config.composing import compose_jobs
from harness.config.habits import listed
from harness.config.plan import plan_from_config

FILES = {
    "conf/config.yaml": "defaults: [process: ar1, procedure: obm, _self_]\nreplications: 6",
    "conf/alone.yaml": "defaults: [process: iid, procedure: flat, _self_]\nreplications: 7",
    "conf/child.yaml": "defaults: [alone, _self_]\nreplications: 8",
    "conf/last_word.yaml": "defaults: [experiment: short, _self_]\nreplications: 11",
    "conf/experiment/short.yaml": "defaults: [override /process: mm1]\nreplications: 9",
    "conf/procedure/flat.yaml": "_target_: procedures.variance.NBM\nn: 500",
    "conf/procedure/flat_heir.yaml": "defaults: [flat]\nbatches: 5",
    "other/heir.yaml": "defaults: [config, override process: iid, _self_]\nreplications: 12",
    "settings.yaml": "replications: 10",
    "output/config.yaml": "",
}


@pytest.fixture
def project(working_directory):
    for name, text in FILES.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


@pytest.mark.parametrize(
    ("arguments", "names", "replications"),
    [
        ("--config-name alone", "iid flat", 7),
        ("-cn child.yaml -cp conf process=mm1 seed=2", "mm1 flat", 8),
        ("-cn conf/alone.yaml +experiment=short", "mm1 flat", 9),
        ("-cn last_word procedure=nbm", "mm1 nbm", 11),
        ("-cn settings process=iid procedure=nbm output=a", "iid nbm", 10),
        ("-cn heir -cd other procedure=nbm +process=ar1", "iid ar1 nbm", 12),
        ("--config-path conf", "ar1 obm", 6),
        ("-cp other +process=iid +procedure=nbm +procedure=obm", "iid nbm obm", 1000),
        ("-cd conf process=iid procedure=nbm +procedure=flat", "iid nbm flat", 1000),
        ("+experiment=sqsts_mm1 +procedure=sequest +replications=4", "mm1_heavy sqsts sequest", 4),
        ("++experiment=sqsts_mm1 ++procedure=sequest +backend=local", "mm1_heavy sequest", 1000),
        ("process=iid procedure=[nbm,obm] ~procedure=obm experiment=null", "iid nbm", 1000),
    ],
)
def test_a_habit_gives_the_study_that_was_meant(project, arguments, names, replications):
    (job,) = compose_jobs(arguments.split())
    plan = plan_from_config(job.config, given=job.given)
    assert [*plan.config["process"], *plan.config["procedure"]] == names.split()
    assert (plan.options.replications, job.notes) == (replications, [])


@pytest.mark.parametrize(
    ("arguments", "term"),
    [
        ("-cn nowhere", "nowhere.yaml"),
        ("process=iid procedure=flat", "--config-dir"),
        ("process=iid procedure._target_=a.B procedure.n=5", "procedure.NAME._target_"),
        ("-cn alone procedure.n=5", "procedure.flat.n"),
        ("experiment=sqsts_mm1 +experiment=sqsts_ar1", "--multirun"),
        ("experiment=sqsts_mm1 +procedure=sqsts", "twice"),
    ],
)
def test_a_habit_that_cannot_work_is_told_what_to_write(project, arguments, term):
    with pytest.raises(UsageError, match=term):
        plan_from_config(compose_jobs(arguments.split())[0].config)


def test_a_flat_file_is_named_like_any_other(project):
    choice = ["procedure=[flat,flat_heir]", "+procedure@procedure.third=flat"]
    (job,) = compose_jobs(["-cd", "conf", *choice, "procedure.flat.n=600"])
    flat = {"_target_": "procedures.variance.NBM", "n": 500}
    expected = {"flat": flat | {"n": 600}, "flat_heir": flat | {"batches": 5}, "third": flat}
    assert job.config["procedure"] == expected


def test_the_gate_follows_a_flat_files_defaults(project, run, check, cli):
    assert "n = 500" in cli("list", "flat", "-cd", "conf").out
    assert run("-cn", "alone", "output=base").status == 0
    assert check("base", "--strict").status == 0
    Path("conf/procedure/flat.yaml").write_text("_target_: procedures.variance.NBM\nn: 400")
    outcome = check("base", "--strict")
    assert (outcome.status, "procedure.flat.n" in outcome.out) == (1, True)


@pytest.mark.parametrize(
    ("key", "given", "meant"),
    [
        ("output", r"C:\a b\(c)", None),
        ("output", r"C:\runs\${seed}", r"C:\runs\1"),
        ("hydra.run.dir", r"out\(1), é", None),
        ("published", r"..\x.csv", None),
        ("published", r"[..\x.csv, C:\Files (x86)\y.csv]", [r"..\x.csv", r"C:\Files (x86)\y.csv"]),
        ("+process.a.file", "\\\\server\\share\\(x)\\", None),
    ],
)
def test_a_windows_path_is_taken_as_it_is_written(key, given, meant):
    (job,) = compose_jobs([f"{key}={given}"])
    config = job.config
    found = config["process"]["a"]["file"] if "file" in key else config.get(key, config["output"])
    assert [*map(Path, listed(found))] == [*map(Path, listed(meant or given))]


def test_windows_paths_can_be_swept():
    jobs = compose_jobs(["-m", r"+process.a.file=C:\a (1)\x,\\server\y"])
    assert [job.config["process"]["a"]["file"] for job in jobs] == [r"C:\a (1)\x", r"\\server\y"]
