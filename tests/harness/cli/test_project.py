"""A user's own project: a src/ layout, and modules that are named like our packages."""

import os
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

import harness

QUICK = ["replications=2", "jobs=1", "report=false"]
# What an installer writes as the `harness` command. Its own folder comes first on the path.
COMMAND = (
    "import sys\nfrom harness.cli import launch\nif __name__ == '__main__': sys.exit(launch())"
)


def write(name, text=""):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)


@pytest.fixture
def elsewhere(mine, monkeypatch):
    """As under the `harness` command, the working directory is not on the path."""
    monkeypatch.setattr(sys, "path", [x for x in sys.path if x not in ("", str(Path.cwd()))])
    write("src/shop/__init__.py")
    shutil.move("mine.py", "src/shop/parts.py")


def test_every_command_finds_an_uninstalled_src_layout(elsewhere, cli, run, check):
    study = ["process=shop.parts.Normal", "procedure=shop.parts.ZInterval"]
    search = [*study, "replications=20", "require.coverage=0.1"]
    np.save("x.npy", np.random.default_rng(1).normal(size=100))
    path = list(sys.path)
    for command in (
        lambda: run(*study, "replications=20", "output=base"),
        lambda: check("base"),
        lambda: cli("replay", "base"),
        lambda: cli("list", "shop.parts.Normal"),
        lambda: cli("conform", study[0]),
        lambda: cli("analyze", "x.npy", "--procedure", "shop.parts.ZInterval"),
        lambda: run("tune", *search, "search.procedure.n=[5,6]"),
        lambda: run("falsify", *search[1:], "process=ar1", "search.process.phi=[0,0.1]"),
    ):
        outcome = command()
        assert outcome.status == 0, outcome.err
        sys.path[:] = path
        for name in ("shop", "shop.parts"):
            sys.modules.pop(name, None)
    harness.assert_no_regression("base", jobs=1)


def test_the_command_and_its_workers_run_ours_beside_namesakes(elsewhere, spawn):
    write("bin/command.py", COMMAND)
    for name in ("harness.py", "src/harness/__init__.py", "procedures/__init__.py", "processes.py"):
        write(name, "open('was run', 'w')")
    study = ["process=iid", "procedure=shop.parts.ZInterval", *QUICK, "jobs=2", "output=out"]
    process = spawn("bin/command.py", *study)
    err = process.communicate()[1]
    assert (process.returncode, Path("was run").exists()) == (0, False), err
    assert set(harness.load("out").replications["status"]) == {"ok"}


def test_a_namesake_that_a_worker_would_import_is_named(elsewhere, run, check):
    """To test the tree in place of an installed copy, the gate puts the tree first."""
    run("process=iid", "procedure=shop.parts.ZInterval", "replications=2", "output=base")
    shutil.copytree("src", "site")
    sys.path.insert(0, str(Path("site").resolve()))
    del sys.modules["shop"], sys.modules["shop.parts"]
    write("src/harness.py")
    outcome = check("base")
    assert (outcome.status, "my_harness" in outcome.err) == (2, True)


@pytest.mark.parametrize(
    ("file", "arguments"),
    [
        ("procedures/own.py", "process=iid procedure=procedures.own.Mine"),
        ("src/procedures/__init__.py", "conform procedures.Mine"),
        ("procedures.py", "list procedures.Mine"),
        ("procedures/own.py", "process=iid procedure=uses.Mine"),
        ("processes.py", "process=processes.MM1 procedure=nbm"),
        ("processes/__init__.py", "process.own._target_=processes.MM1 procedure=nbm"),
    ],
)
def test_a_users_module_that_ours_hides_is_named(elsewhere, cli, file, arguments):
    write(file, "class Mine: ...\nclass MM1: ...")
    write("uses.py", "from procedures.own import Mine")
    outcome = cli(*arguments.split())
    assert outcome.status == 2
    assert "my_proce" in outcome.err and str(Path.cwd()) in outcome.err


def test_a_hidden_module_is_not_in_the_way_of_ours(elsewhere, run):
    write("processes.py", "class MM1: ...")
    write("procedures/own.py")
    study = ["process=[mm1,processes.IID]", "replications=1"]
    assert run(*study, "procedure=procedures.variance.NBM", "procedure.nbm.n=100").status == 0
    assert "'NBM'" in run(*study, "procedure=procedures.variance.NBN").err


@pytest.mark.parametrize("file", ["procedures.py", "procedures/__init__.py"])
def test_a_module_that_hides_our_procedures_is_named_by_every_entry_point(spawn, file):
    write(file)
    program = """if True:
        import harness
        from harness.cli import _COMMANDS, main
        assert {main([command]) for command in (*_COMMANDS, "process=mm1")} == {2}
        for name in set(harness.__all__) - {"JobError", "UsageError"}:
            try:
                getattr(harness, name)
            except harness.UsageError as error:
                print(error)
    """
    out, err = spawn("-c", program).communicate()
    assert all("my_procedures" in line for line in (out + err).splitlines()), err
    assert len(out.splitlines()) == len(harness.__all__) - 2


def test_a_users_processes_package_is_in_the_way_only_of_our_processes(spawn):
    write("processes/__init__.py", "from processes.interface import Normal\nMM1 = Normal")
    for name in ("interface", "mm1"):  # ours has both
        write(f"processes/{name}.py", "from mine import Normal")
    program = """if True:
        import harness, processes
        from harness.cli import main
        study = ["procedure=mine.ZInterval", "replications=2", "jobs=1", "report=false"]
        print([
            main(["process=mm1", *study]),
            main(["process=inventory", *study]),
            main(["falsify", *study]),
            main(["conform", "process=processes.Normal"]),
            main(["process=processes.mm1.Normal", *study]),
        ])
        harness.run_study("mm1", "nbm")
    """
    out, err = spawn("-c", program).communicate()
    assert out.endswith("[2, 2, 2, 0, 0]\n"), err
    assert err.count("my_processes") == 4


@pytest.mark.parametrize(
    "code", ["raise SystemExit(0)", "class Mine:\n    def __init__(self): raise SystemExit(0)"]
)
def test_a_script_that_exits_does_not_end_the_command_as_a_success(cli, code):
    write("script.py", code)
    outcome = cli("process=iid", "procedure=script.Mine")
    assert (outcome.status, "SystemExit" in outcome.err) == (2, True)


def test_a_console_gets_what_it_cannot_encode_as_escapes(spawn):
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    arguments = ["-m", "harness", "tables.caption='é≤σ'", "--cfg", "job"]  # noqa: RUF001
    process = spawn(*arguments, env=environment, encoding="cp1252")
    assert "é\\u2264\\u03c3" in process.communicate()[0]
