import logging
import os
from pathlib import Path
from unittest import mock

import pytest
from hydra.core.override_parser.overrides_parser import OverridesParser
from hypothesis import given
from hypothesis import strategies as st

from harness import UsageError
from harness.config.composing import _with_paths_quoted, compose_jobs
from harness.config.loader import Loader

STUDY = ["process=mm1", "procedure=nbm"]


def targets(*arguments, group="procedure"):
    return [
        {name: node["_target_"] for name, node in job.config[group].items()}
        for job in compose_jobs(list(arguments))
    ]


def test_hydra_composes_once_for_each_job():
    load = Loader.load_configuration
    with mock.patch.object(
        Loader, "load_configuration", autospec=True, side_effect=load
    ) as compose:
        compose_jobs(STUDY)
        assert compose.call_count == 1
        compose_jobs([*STUDY, "-m", "seed=1,2"])
        assert compose.call_count == 3


@pytest.mark.parametrize(
    ("arguments", "seeds"),
    [
        ("--multirun seed=range(1,3)", [1, 2]),
        ("hydra.mode=MULTIRUN seed=4,5", [4, 5]),
        ("-m procedure=glob(kn_*) seed=${hydra:job.num}", [0, 1]),
        ("--run seed=${replications}", [1000]),
    ],
)
def test_hydras_ways_to_sweep_and_interpolate(arguments, seeds):
    assert [job.config["seed"] for job in compose_jobs(arguments.split())] == seeds


def test_an_experiment_file_may_hold_the_multirun(tmp_path):
    (tmp_path / "experiment").mkdir()
    text = "# @package _global_\nhydra: {mode: MULTIRUN, sweeper: {params: {seed: '6,7'}}}"
    (tmp_path / "experiment/a.yaml").write_text(text)
    jobs = compose_jobs(["experiment=a", "-cd", str(tmp_path)])
    assert [job.config["seed"] for job in jobs] == [6, 7]


def test_the_jobs_of_a_sweep_share_one_time_stamp():
    first, second = compose_jobs(["-m", "seed=1,2", "output=${now:%f}"])
    assert first.config["output"] == second.config["output"]


@pytest.mark.parametrize(
    ("given", "value"), [("Table (2), é.csv", "Table (2), é.csv"), ("[a.csv,b]", ["a.csv", "b"])]
)
def test_published_names_files_although_conf_has_a_folder_of_that_name(given, value):
    assert compose_jobs([f"published={given}"])[0].config["published"] == value


def test_a_class_is_chosen_like_a_name():
    assert targets("experiment=sqsts_mm1", "procedure=a.TenBatches") == [
        {"ten_batches": "a.TenBatches"}
    ]
    assert targets("process=shop.Shop", group="process") == [{"shop": "shop.Shop"}]
    assert [*targets("experiment=sqsts_mm1", "+procedure=a.B")[0]] == ["sqsts", "b"]
    assert [*targets("procedure=[nbm,a.NBM,a.B,c.B]")[0]] == ["nbm", "a_nbm", "a_b", "c_b"]
    assert targets("-m", "procedure=a.B,a.C") == [{"b": "a.B"}, {"c": "a.C"}]
    (job,) = compose_jobs(["procedure.b.n=5", "procedure=a.B"])
    assert job.config["procedure"]["b"]["n"] == 5


def test_a_requirement_needs_no_plus():
    (job,) = compose_jobs(["require={coverage:0.9}", "require.silent_miss=0.1"])
    assert job.config["require"] == {"coverage": 0.9, "silent_miss": 0.1}


def test_a_procedure_whose_library_is_missing_is_left_out():
    marks = ["+procedure.nbm.if_installed=numpy", "+procedure.obm.if_installed=not_a_library"]
    (job,) = compose_jobs(["procedure=[nbm,obm]", *marks])
    assert list(job.config["procedure"]) == ["nbm"]
    assert "if_installed" not in repr(job.config)
    assert ["obm" in note and "not_a_library" in note for note in job.notes] == [True]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--cfg job -p procedure.nbm", "# @package procedure.nbm\n_target_"),
        ("-c job --resolve -p seed seed=${replications}", "1000\n"),
        ("--cfg job seed=${replications}", "seed: ${replications}"),
        ("--cfg hydra", "job_logging"),
        ("--cfg all", "arrival_rate"),
        ("--help seed=77", "seed: 77"),
        ("--info defaults", "procedure/nbm"),
    ],
)
def test_flags_that_are_answered_without_running(capsys, monkeypatch, flags, words):
    monkeypatch.setattr(logging.root, "handlers", [])  # Hydra prints through logging
    monkeypatch.setattr(logging.root, "level", logging.root.level)
    assert compose_jobs([*STUDY, *flags.split()]) == []
    assert words in capsys.readouterr().out


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--experimental-rerun a", "rerun"),
        pytest.param("seed='" + "${" * 400 + "a" + "}" * 400 + "'", "nested", id="nested"),
        ("--multiruns", "--multiruns"),
        ("seed=range(1,3)", "--multirun"),
        ("-m seed=interval(1,3)", "interval"),
        ("+hydra.sweeper.params.seed=1", "null"),
    ],
)
def test_bad_flags(flags, words):
    with pytest.raises(UsageError, match=words):
        compose_jobs([*STUDY, *flags.split()])


def test_a_config_folder_may_have_any_name(tmp_path):
    folder = Path(tmp_path, "my conf, (it's) é", "procedure")
    folder.mkdir(parents=True)
    (folder / "own.yaml").write_text("own: {_target_: a.B}")
    assert targets("procedure=own", f"--config-dir={folder.parent}") == [{"own": "a.B"}]


@given(st.text("ab '\"\\,=[]{}():é", max_size=8))
def test_an_output_folder_may_have_any_name(text):
    override = OverridesParser.create().parse_override(_with_paths_quoted(f"output=a{text}"))
    assert override.value() == f"a{text}".replace(os.sep, "/")


@pytest.mark.parametrize(
    ("arguments", "trial"),
    [
        ("", None),
        ("output=a jobs=1 seed=2 replications=5000 hydra/launcher=basic", None),
        ("replications=10", ["published"]),
        ("procedure.sqsts.weight=cosine", ["published"]),
        ("process=mm1", ["published"]),
        ("replications=10 require.coverage=0.9", ["published"]),
        ("replications=10 require.published=close", None),
    ],
)
def test_the_promises_of_an_altered_experiment_are_marked_as_a_trial(arguments, trial):
    (job,) = compose_jobs(["experiment=sqsts_mm1", *arguments.split()])
    assert job.config["require"].get("trial") == trial
