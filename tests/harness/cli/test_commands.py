import shlex
from importlib.metadata import version
from pathlib import Path

import pandas as pd
import pytest

from harness import load
from harness.cli.run import default_folder
from harness.config.composing import compose_jobs
from harness.config.plan import plan_from_config
from harness.loading import catalogue
from harness.studies.options import Shard

MAIN = "experiment=sqsts_mm1"
OWN = ("+process.normal._target_=mine.Normal", "+procedure.z._target_=mine.ZInterval")
QUICK = ("replications=3", "jobs=1", "report=false")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("experiment=sqst_mm1", "'sqsts_mm1'"),
        ("process=mm1 procedure=[nbm,skarts]", "'skart'"),
        ("process=mm2 procedure=nbm", "'mm1'"),
        ("chek", "'check'"),
        ("sqsts_mm1", "experiment=sqsts_mm1"),
        ("process=mm1", "procedure=NAME"),
        (f"{MAIN} replicatons=5", "'replications'"),
        (f"{MAIN} +replicatons=5", "'replications'"),
        (f"{MAIN} procedure.sqsts.wieght=cosine", "'weight'"),
        (f"{MAIN} +procedure.sqsts.wieght=cosine", "'weight'"),
        (f"{MAIN} process.mm1.arrival_rate=0.5", "process=[mm1]"),
        (f"{MAIN} procedure.sqst.weight=cosine", "'sqsts'"),
        (f"{MAIN} procedure.weight=cosine", "procedure.sqsts.weight"),
        (f"{MAIN} procedur.sqsts.weight=cosine", "'procedure'"),
        (f"{MAIN} backend={{adress:1}}", "'address'"),
        (f"{MAIN} tables.captoin=a", "'caption'"),
        (f"{MAIN} hydra.run.folder=a", "hydra.run.folder"),
        (f"{MAIN} +procedure.nbm.n=100", "procedure=[nbm]"),
        (f"{MAIN} procedure.sqsts.weight=square", "cosine"),
        (f"{MAIN} targets=[1.5]", "1.5"),
        (f"{MAIN} targets=[]", "empty"),
        (f"{MAIN} targets=[0.5,0.5]", "twice"),
        (f"{MAIN} targets=mean", "quantile"),
        (f"{MAIN} process.mm1_heavy.arrival_rate=1.1", "service_rate"),
        (f"{MAIN} process.mm1_heavy.arrival_rate=fast", "'fast'"),
        (f"{MAIN} replications=0", "replications"),
        (f"{MAIN} replications=2.5", "whole"),
        (f"{MAIN} replications=1e12", "memory"),
        ("experiment=conf/experiment/mine.yaml", "--config-dir DIR"),
        (f"{MAIN} seed=-1", "seed"),
        (f"{MAIN} jobs=0", "jobs"),
        (f"{MAIN} confidence=95", "0.95"),
        (f"{MAIN} confidence=0,95", "comma"),
        (f"{MAIN} precision=2", "0.02"),
        (f"{MAIN} targets=[0.5", "targets=[0.5"),
        (f"{MAIN} backend=desk", "'dask'"),
        (f"{MAIN} backend.address=tcp://127.0.0.1:1", "backend=dask"),
        (f"{MAIN} study=variance", "variance study"),
        (f"{MAIN} --config-dir nowhere", "nowhere"),
        (f"{MAIN} --multirun replications=2,0", "replications"),
        (f"{MAIN} output=mine.py", "mine.py"),
        ("experiment=batch_count procedure.nbm.batches=3", "sweep.procedure.nbm.batches"),
        ("process=ar1 procedure=regenerative", "regeneration"),
        ("process=mm1 procedure=kn", "several"),
        ("process=inventory procedure=nbm", "blocks"),
        ("process=inventory procedure=kn delta=0", "delta"),
        ("process=mm1 procedure=[nbm,mser]", "mser"),
        ("process=mm1 procedure=chow_robbins", "absolute_precision"),
        ("process=mm1 +procedure.a._target_=nowhere.Mine", "module 'nowhere'"),
        ("process=mm1 +procedure.a._target_=mine.ZIntervall", "'ZInterval'"),
        ("process=mm1 procedure=nowhere.Mine", "module 'nowhere'"),
        ("process=mm1 procedure=mine.ZInterval procedure.zinterval.m=5", "'m'"),
        (f"{MAIN} +restrict_processes.sqsts=[mm2]", "'mm2'"),
        (f"{MAIN} published=nowhere.csv", "nowhere.csv"),
        ("report .", "results folder"),
        ("check", "baselines"),
    ],
)
def test_bad_input_gets_one_message_before_any_work(cli, arguments, words):
    outcome = cli(*shlex.split(arguments))
    assert outcome.status == 2
    assert words in outcome.err
    assert outcome.err.count("\n") == 1
    assert not Path("results").exists()


def write_experiment(name, text):
    Path("conf/experiment").mkdir(parents=True, exist_ok=True)
    Path(f"conf/experiment/{name}.yaml").write_text(text, encoding="utf-8")
    return f"experiment={name}", "--config-dir", "conf"


INHERITING = "# @package _global_\ndefaults:\n  - sqsts_mm1\n  - _self_\n"


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a", "", "process=NAME"),
        ("a", INHERITING + "tables:\n\tlabel: a\n", "tabs"),
        ("a", INHERITING + "seed: 1\nseed: 2\n", "duplicate"),
        ("a", INHERITING + "replicatons: 5\n", "'replications'"),
        ("a", INHERITING + "confidence: 0,95\n", "'0,95'"),
        ("a", INHERITING + "procedure: {sqsts: {wieght: cosine}}\n", "'weight'"),
        ("a", INHERITING + "procedure: {sqst: {weight: cosine}}\n", "'sqsts'"),
        ("a", INHERITING + "targets: [0.5\n", "a.yaml, line"),
        ("a", "# @package _global_\nprocess: mm1\nprocedure: nbm\n", "override /process"),
        ("sqsts_mm1", "# @package _global_\nreplications: 5\n", "shipped"),
    ],
)
def test_a_users_experiment_file_is_never_silently_misread(cli, name, text, words):
    outcome = cli(*write_experiment(name, text))
    assert outcome.status == 2
    assert words in outcome.err


SETTINGS = "defaults: [sqsts_mm1]\nconfidence: 0.9\nprocess: {mm1_heavy: {arrival_rate: 0.5}}\n"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("# @package _global_\n" + SETTINGS, "utf-8-sig"),
        ("# @package _global_\r\n" + SETTINGS.replace("\n", "\r\n"), "utf-16"),
        ("# notes\n# @package _global_\n" + SETTINGS, "utf-8"),
        ("---\n" + SETTINGS, "utf-8"),
        (SETTINGS.replace("0.9", '"0.9"').replace("0.5", "'0.5'") + "joint: 'false'", "utf-8"),
        (SETTINGS.replace(": 0.9", ":\xa00.9"), "utf-8"),
        (SETTINGS.replace("0.9", "${oc.env:NO_SUCH_LEVEL,0.9}"), "utf-8"),
    ],
)
def test_an_experiment_means_the_same_however_it_was_saved(mine, text, encoding):
    arguments = write_experiment("a", "")
    Path("conf/experiment/a.yaml").write_bytes(text.encode(encoding))
    cell = plan_from_config(compose_jobs(list(arguments))[0].config).cells[0]
    assert (cell.request.confidence, cell.process.instance.arrival_rate) == (0.9, 0.5)


def test_a_quoted_number_is_a_number_wherever_one_may_stand():
    (job,) = compose_jobs(["process=iid", "procedure=nbm", "procedure.nbm.warmup='100'"])
    assert plan_from_config(job.config).cells[0].procedure.instance.warmup == 100


def test_an_inherited_file_applies_even_without_its_header(mine):
    write_experiment("base", "# notes\n# @package _global_\nseed: 5\n")
    arguments = write_experiment("a", "# @package _global_\ndefaults: [base, sqsts_mm1]\n")
    assert compose_jobs(list(arguments))[0].config["seed"] == 5


@pytest.mark.usefixtures("run")
def test_the_main_job_from_a_users_experiment(cli):
    arguments = write_experiment("short", INHERITING + "targets: 0.5\nreplications: 1e1\n")
    outcome = cli(*arguments, "jobs=1", "report=false")
    assert outcome.status == 0
    assert max(map(len, outcome.out.splitlines())) <= 80
    assert "\x1b" not in outcome.out + outcome.err
    for words in ("498,777", "agrees", "Lolos et al. (2022)", str(Path("results/runs/short"))):
        assert words in outcome.out
    summary = pd.read_csv("results/runs/short/summary.csv")
    measures = [
        "coverage",
        "bias",
        "abs_bias",
        "half_length",
        "rel_precision",
        "batch_size",
        "sample_size",
    ]
    assert summary[measures + [f"{name}_se" for name in measures]].notna().all(axis=None)
    cell = ["process", "procedure", "target", "p", "confidence", "replications", "failed"]
    assert summary[cell].to_numpy().tolist() == [
        ["mm1_heavy", "sqsts", "quantile", 0.5, 0.95, 10, 0]
    ]
    assert sorted(path.name for path in Path().iterdir()) == ["conf", "mine.py", "results"]


@pytest.mark.usefixtures("run")
def test_any_folder_name_works_and_a_truth_can_be_given(cli):
    folder = "run (1), é='2'"
    own = ("+process.model._target_=mine.Unknown", "+process.model.truth=1", OWN[1])
    assert cli(*own, *QUICK, "+procedure.z.n=1e2", f"output={folder}").status == 0
    assert load(folder).summary[["truth", "sample_size"]].to_numpy().tolist() == [[1, 100]]


@pytest.mark.usefixtures("run")
def test_multirun_gives_each_job_a_folder(cli):
    assert cli("--multirun", *OWN, *QUICK, "seed=1,2", "output=out").status == 0
    assert [load(f"out/seed={seed}").manifest.seed for seed in (1, 2)] == [1, 2]
    assert sorted(path.name for path in Path().iterdir()) == ["mine.py", "out"]


def test_jobs_get_folders_that_any_disk_can_hold_and_tell_apart(run):
    assert run("-m", *OWN, "replications=1", "tables.label=a,A", "output=out").status == 0
    assert len({path.name.casefold() for path in Path("out").iterdir()}) == 2
    assert default_folder("aux", Shard()).name.startswith("aux-")


def test_a_broken_requirement_fails_a_multirun_but_does_not_stop_it(run):
    widths = ("+procedure.z.width=0.01,3", "require.coverage=0.9", "replications=30")
    assert run("--multirun", *OWN, *widths, "output=out").status == 1
    assert len(list(Path("out").glob("*/summary.csv"))) == 2


def test_choosing_other_procedures_drops_the_experiments_settings_for_the_rest():
    (job,) = compose_jobs(["experiment=batch_or_replicate", "procedure=nbm"])
    assert list(job.config["procedure"]) == ["nbm"]


def test_a_newcomer_is_told_what_to_do(cli):
    outcome = cli()
    assert outcome.status == 0
    assert f"python -m harness {MAIN}" in outcome.out


def test_list_describes_everything(cli):
    out = cli("list").out.replace("\n    ", " ")  # a long name's description is on the next line
    lines = {line.split()[0]: line for line in out.splitlines() if line[:2] == "  "}
    for group in catalogue.GROUPS:
        for name in catalogue.names(group):
            assert len(lines[name].split()) > 2
    assert all(lines[name].endswith((" s", " min", " h")) for name in catalogue.names("experiment"))


def test_list_groups_procedures_by_question_and_shows_the_users_files(cli):
    write_experiment("own", "# @package _global_\n# My own study\n")
    out = cli("list", "--config-dir", "conf").out
    sections = {
        line.split()[0]: block.splitlines()[0]
        for block in out[out.index("Procedures (") :].split("\n\n")
        for line in block.splitlines()[1:]
    }
    assert list(sections)[:2] == ["steady", "n_steady"]
    assert "Recommended" in sections["steady"]
    assert "quantile?" in sections["sqsts"] == sections["peer_arviz_quantile"]
    assert "best" in sections["kn"]
    assert f"  {'own':<22} My own study" in out
    assert cli("list", "--config-dir", "nowhere").status == 2


def test_the_version_is_ours(cli):
    assert cli("--version").out == f"output-analysis-harness {version('output-analysis-harness')}\n"


def test_cfg_shows_the_config_and_runs_nothing(cli):
    assert "initial_customers: 113" in cli(MAIN, "--cfg", "job").out
    assert not Path("results").exists()


def test_help_list_and_config_errors_do_not_load_the_slow_libraries(spawn):
    program = """if True:
        import contextlib, sys
        from harness.cli import main
        for arguments in (["--help"], ["list"], ["experiment=sqsts_mm1", "confidence=95"]):
            assert "numpy" not in sys.modules
            with contextlib.suppress(SystemExit):
                main(arguments)
        assert not {"numba", "pandas", "scipy", "matplotlib"} & set(sys.modules)
        # This one has to build the procedure and the process.
        assert main(["experiment=sqsts_mm1", "targets=mean"]) == 2
        sys.exit(sorted({"scipy.special", "scipy.stats", "pandas"} & set(sys.modules)) or 0)
    """
    process = spawn("-c", program)
    err = process.communicate()[1]
    assert process.returncode == 0, err


@pytest.mark.usefixtures("run")
def test_the_printed_replay_command_shows_the_traceback(cli):
    own = (OWN[0], OWN[1], "+procedure.fragile._target_=mine.Fragile")
    outcome = cli(*own, *QUICK, "replications=30")
    (command,) = (line for line in outcome.out.splitlines() if "harness replay" in line)
    replayed = cli(*command.split()[3:])
    assert replayed.status == 1
    assert "Traceback" in replayed.out
    assert "ZeroDivisionError: too large a start" in replayed.out

    steps = cli("replay", "results/runs/normal-z-fragile", "--procedure", "z", "--replication", 4)
    title, step, again, stored = steps.out.strip().splitlines()
    assert (title[-13:], step) == ("replication 4", "  took 25 values")
    assert again.removeprefix("replayed: ") == stored.removeprefix("stored:   ")
    assert cli("replay", "results/runs/normal-z-fragile", "--replication", 30).status == 2


def test_conform_passes_a_sound_procedure_and_fails_an_unsound_one(cli):
    assert cli("conform", "nbm", "procedure.nbm.n=2000").status == 0
    outcome = cli("conform", "mine.ZInterval")
    assert outcome.status == 1
    assert "FAIL" in outcome.out
