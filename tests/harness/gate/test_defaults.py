"""A setting that the user did not choose follows today's default; one that they chose does not."""

import re
import shutil
import sys
from pathlib import Path

import pytest
import yaml
from hydra.core.plugins import Plugins
from hydra.plugins.search_path_plugin import SearchPathPlugin

from harness import assert_no_regression, load, run_study
from harness.loading import catalogue
from tests.harness.gate.test_gate import rewrite

QUICK = ("replications=30", "output=base")
OPTIONS = {"replications": 30, "jobs": 1, "report": False, "output": "base"}
FILE = "z:\n  _target_: mine.ZInterval\n  n: 1e2\n  width: 1.0\n"
FROM_FILE = ("process=mine.Normal", "procedure=z", "--config-dir", "conf")
MOVED = r"width: 1\.0 .* 0\.5 "
SETTING = re.compile(r"^ +proce\w+\.\S+:", re.MULTILINE)


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)


def halve_in_class(mine):
    rewrite(mine, "width: float = 1.0", "width: float = 0.5")


def halve_in_file():
    write("conf/procedure/z.yaml", FILE.replace("1.0", "0.5"))


def assert_caught(check, words=MOVED):
    outcome = check("base")
    assert (outcome.status, len(SETTING.findall(outcome.out))) == (1, 1), outcome
    assert re.search(words, outcome.out)


def assert_untouched(check):
    outcome = check("base")
    assert outcome.status == 0
    assert "0 changed" in outcome.out
    assert not SETTING.search(outcome.out)


def test_a_class_default_behind_run_study(check, mine):
    run_study(mine.Normal(), mine.ZInterval(n=100), **OPTIONS)
    assert_untouched(check)
    halve_in_class(mine)
    assert_caught(check, f"procedure.zinterval.{MOVED}")
    with pytest.raises(AssertionError, match=MOVED):
        assert_no_regression("base")

    assert check("base", "--accept").status == 0
    assert load("base").summary["half_length"][0] == pytest.approx(0.5 * mine.Z_95 / 10)
    assert_untouched(check)
    rewrite(mine, "width: float = 0.5", "width: float = 0.25")
    assert_caught(check, r"width: 0\.5 .* 0\.25 ")


def test_a_default_inside_another_object(check, mine):
    run_study(mine.Normal(), mine.Wrapping(mine.ZInterval(n=100)), **OPTIONS)
    halve_in_class(mine)
    assert_caught(check, f"procedure.wrapping.inner.{MOVED}")


def test_a_default_of_an_object_in_a_list(check, mine):
    run_study(mine.Normal(), mine.First((mine.ZInterval(n=100),)), **OPTIONS)
    assert_untouched(check)
    halve_in_class(mine)
    assert_caught(check, f"procedure.first.members.0.{MOVED}")
    assert check("base", "--accept").status == 0
    assert_untouched(check)
    rewrite(mine, "width: float = 0.5", "width: float = 0.25")
    assert_caught(check, r"width: 0\.5 .* 0\.25 ")


def test_a_default_of_a_swept_object(check, mine):
    sweep = {"procedure": {"inner": [mine.ZInterval(n=100), mine.ZInterval(width=2.0)]}}
    run_study(mine.Normal(), mine.Wrapping(mine.ZInterval()), sweep=sweep, **OPTIONS)
    assert_untouched(check)
    halve_in_class(mine)
    assert re.search("1 identical.*1 regressed", check("base").out)


def test_a_default_of_a_dataclasss_subclass_with_its_own_constructor(check, mine):
    run_study(mine.Normal(), {"a": mine.Scaled(), "b": mine.Scaled(2.0)}, **OPTIONS)
    assert_untouched(check)
    rewrite(mine, "scale: float = 1.0", "scale: float = 0.5")
    assert_caught(check, "procedure.a.scale: 1.0 ")


def test_a_worked_out_setting_follows_the_chosen_and_the_swept_ones(check, mine):
    sweep = {"procedure": {"n": [200, 400]}}
    results = run_study(mine.Normal(), mine.Batched(batches=4), sweep=sweep, **OPTIONS)
    assert results.summary["sample_size"].tolist() == [50, 100]
    assert_untouched(check)


def test_a_default_that_the_constructor_works_out(check, mine):
    run_study(mine.Normal(), mine.Deriving(), **OPTIONS)
    assert_untouched(check)
    rewrite(mine, "width or 1.0", "width or 0.5")
    assert_caught(check, "procedure.deriving.width: 1.0 ")


def test_a_class_default_behind_the_command_line(run, check, mine):
    run("process=mine.Normal", "procedure=mine.ZInterval", *QUICK)
    halve_in_class(mine)
    assert_caught(check)


def test_a_default_in_the_users_file(run, check):
    write("conf/procedure/z.yaml", FILE)
    run(*FROM_FILE, *QUICK)
    assert_untouched(check)
    halve_in_file()
    assert_caught(check)
    assert check("base", "--accept").status == 0
    assert_untouched(check)
    shutil.rmtree("conf")
    outcome = check("base")
    assert (outcome.status, "conf/procedure/z.yaml" in outcome.err) == (2, True)


BARE = "_target_: mine.ZInterval\nwidth: 1.0\n"
OUTER = "z: {_target_: mine.Wrapping}\n"
GLOBAL = "# @package _global_\n"


@pytest.mark.parametrize(
    ("choice", "files"),
    [
        ("procedure=[other_name]", {"procedure/other_name": FILE}),
        ("procedure=z", {"procedure/z": f"# @package procedure.z\n{BARE}"}),
        (
            "procedure=z",
            {"procedure/z": GLOBAL + "procedure: {z: {_target_: mine.ZInterval, width: 1.0}}"},
        ),
        (
            "procedure=z",
            {"procedure/z": f"defaults: [parts/w@z.inner]\n{OUTER}", "procedure/parts/w": BARE},
        ),
        (
            "procedure=z",
            {"procedure/z": f"defaults: [/rule@z.inner: w]\n{OUTER}", "rule/w": BARE},
        ),
        (
            "experiment=e",
            {"procedure/z": FILE, "experiment/e": GLOBAL + "defaults: [/procedure/z]"},
        ),
        (
            "experiment=e +procedure=y",
            {
                "procedure/z": FILE,
                "procedure/y": "y: {_target_: mine.ZInterval}",
                "experiment/e": GLOBAL + "defaults: [override /procedure: [z]]",
            },
        ),
    ],
)
def test_a_default_in_a_file_however_hydra_brings_it_in(run, check, choice, files):
    for name, text in files.items():
        write(f"conf/{name}.yaml", text)
    assert run("process=mine.Normal", *choice.split(), "-cd", "conf", *QUICK).status == 0
    assert_untouched(check)
    for name, text in files.items():
        write(f"conf/{name}.yaml", text.replace("1.0", "0.5"))
    assert_caught(check)


class AddsPackage(SearchPathPlugin):
    def manipulate_search_path(self, search_path):
        search_path.append("theirs", "pkg://packaged")


@pytest.mark.parametrize("by_plug_in", [False, True])
def test_a_default_in_a_package(run, check, monkeypatch, by_plug_in):
    write("packaged/__init__.py", "")
    write("packaged/procedure/z.yaml", FILE)
    write("packaged/experiment/e.yaml", GLOBAL + "procedure: {z: {n: 50}}")
    arguments = ["hydra.searchpath=[pkg://packaged]"]
    if by_plug_in:
        installed = Plugins.instance().plugin_type_to_subclass_list
        monkeypatch.setitem(installed, SearchPathPlugin, [AddsPackage])
        arguments = []
    monkeypatch.delitem(sys.modules, "packaged", raising=False)
    assert run("process=mine.Normal", "procedure=z", "experiment=e", *arguments, *QUICK).status == 0
    assert_untouched(check)
    write("packaged/procedure/z.yaml", FILE.replace("1.0", "0.5").replace("1e2", "70"))
    assert_caught(check)


def test_a_nested_setting_that_was_deleted_stays_so(run, check):
    inner = "{_target_: mine.ZInterval, width: 2.0}"
    write("conf/procedure/z.yaml", f"z: {{_target_: mine.Wrapping, inner: {inner}}}")
    run(*FROM_FILE, "~procedure.z.inner.width", *QUICK)
    assert_untouched(check)


@pytest.mark.parametrize(
    ("text", "words"),
    [("z: [a", "z.yaml"), (FILE.replace("1.0", "${gone}"), "procedure.z.width")],
)
def test_a_file_that_has_been_broken_since_is_named(run, check, text, words):
    write("conf/procedure/z.yaml", FILE)
    run(*FROM_FILE, *QUICK)
    write("conf/procedure/z.yaml", text)
    outcome = check("base")
    assert outcome.status == 2
    assert words in outcome.err


def test_another_checkout_reads_its_own_files(run, check, monkeypatch):
    write("one/conf/procedure/z.yaml", FILE)
    Path("one/ci").mkdir()
    monkeypatch.chdir("one/ci")
    run("process=mine.Normal", "procedure=z", "--config-dir", "../conf", *QUICK)
    monkeypatch.chdir(shutil.copytree("..", "../../two"))
    halve_in_file()
    monkeypatch.chdir("ci")
    assert_caught(check)


def test_no_baseline_in_a_folder_is_passed_over(check, mine):
    run_study(mine.Normal(), mine.ZInterval(width=2.0), **OPTIONS | {"output": "base/a"})
    run_study(mine.Normal(), mine.ZInterval(), **OPTIONS | {"output": "base/b/seed=1"})
    halve_in_class(mine)
    assert_caught(check)
    Path("base/b/seed=1/manifest.json").unlink()
    assert "manifest.json" in check("base").err


def test_a_key_that_the_file_gains(run, check):
    write("conf/procedure/z.yaml", FILE.replace("  width: 1.0\n", ""))
    run(*FROM_FILE, *QUICK)
    halve_in_file()
    assert_caught(check)


def test_a_default_that_a_file_inherits_or_interpolates(run, check):
    write("conf/procedure/z.yaml", FILE.replace("1e2", "${replications}"))
    write("conf/procedure/child.yaml", "defaults: [z, _self_]\n")
    run("process=mine.Normal", "procedure=child", "--config-dir", "conf", *QUICK)
    assert_untouched(check)
    write("conf/procedure/z.yaml", FILE.replace("1e2", "${replications}").replace("1.0", "0.5"))
    assert_caught(check)


def test_a_default_in_one_of_our_files(run, check, monkeypatch, tmp_path):
    run("process=mine.Normal", "procedure=[nbm,mine.ZInterval]", "procedure.nbm.n=200", *QUICK)
    ours = shutil.copytree(catalogue.CONF, tmp_path / "ours")
    path = ours / "procedure/nbm.yaml"
    path.write_text(path.read_text().replace("batches: 20", "batches: 2").replace("100000", "9"))
    monkeypatch.setattr(catalogue, "CONF", ours)
    assert_caught(check, "procedure.nbm.batches: 20 .* 2 ")


@pytest.mark.parametrize(
    "choice",
    [
        "procedure.z.width=1.0",
        "procedure.z={width:1.0}",
        "+sweep.procedure.width=[1.0]",
        "~procedure.z.width",
        "experiment=child",
    ],
)
def test_a_choice_stays_even_if_it_equalled_the_default(run, check, choice):
    write("conf/procedure/z.yaml", FILE)
    write("conf/experiment/base.yaml", "# @package _global_\nprocedure: {z: {width: 1.0}}\n")
    write("conf/experiment/child.yaml", "# @package _global_\ndefaults: [base]\n")
    assert run(*FROM_FILE, choice, *QUICK).status == 0
    halve_in_file()
    assert_untouched(check)


def test_a_choice_or_a_sweep_in_run_study_stays(check, mine):
    procedures = {"a": mine.ZInterval(width=2.0), "b": mine.ZInterval()}
    run_study(mine.Normal(), procedures, sweep={"procedure": {"b": {"width": (1, 3)}}}, **OPTIONS)
    halve_in_class(mine)
    assert_untouched(check)


def test_a_folder_with_no_record_is_rerun_as_stored(run, check):
    write("conf/procedure/z.yaml", FILE)
    run(*FROM_FILE, *QUICK)
    config = yaml.safe_load(Path("base/config.yaml").read_text())
    del config["left_at_default"]
    write("base/config.yaml", yaml.safe_dump(config))
    halve_in_file()
    assert_untouched(check)


def test_the_users_module_and_files_are_found_from_another_directory(run, monkeypatch, tmp_path):
    write("conf/procedure/z.yaml", FILE)
    run(*FROM_FILE, *QUICK)
    halve_in_file()
    (tmp_path / "tests").mkdir()
    monkeypatch.chdir(tmp_path / "tests")
    monkeypatch.setattr("sys.path", [p for p in sys.path if p != str(tmp_path)])
    del sys.modules["mine"]
    with pytest.raises(AssertionError, match=MOVED):
        assert_no_regression(tmp_path / "base")
