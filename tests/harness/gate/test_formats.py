"""`compare`, and the output for CI."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from harness import load, run_study
from procedures.variance import NBM
from processes import AR1

HOSTILE = "<b>|*\x1b"


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    home = tmp_path_factory.mktemp("compared")
    procedures = {"same": NBM(n=400), "close": NBM(n=400), HOSTILE: NBM(n=400)}
    changed = {"close": NBM(n=400, batches=16), HOSTILE: NBM(n=400, batches=400)}
    for name, own in {
        "a": procedures,
        "b": procedures | changed,
        "c": {"same": NBM(n=400)},
    }.items():
        options = {"replications": 100, "jobs": 1, "report": False, "output": home / name}
        run_study(AR1(phi=0.6, start="stationary"), own, **options)
    return home / "a", home / "b", home / "c"


def test_text_gives_before_and_after_with_errors_and_what_could_be_detected(cli, folders):
    outcome = cli("compare", *folders[:2])
    assert outcome.status == 1
    assert "1 identical, 1 changed, 1 regressed" in outcome.out
    a, b = (load(folder).summary.iloc[1] for folder in folders[:2])
    figures = (f"{100 * x['coverage']:.1f}% (s.e. {100 * x['coverage_se']:.1f})" for x in (a, b))
    assert "coverage: {} before, {} after; could detect a drop of".format(*figures) in outcome.out


def test_json(cli, folders):
    found = json.loads(cli("compare", *folders[:2], "--format", "json").out)
    assert not found["passed"]
    assert found["counts"] == {"identical": 1, "changed": 1, "regressed": 1}
    measures = {each["measure"]: each for each in found["folders"][0]["cells"][2]["measures"]}
    assert measures["coverage"]["movement"] == "worse"
    assert measures["coverage"]["after"] == load(folders[1]).summary["coverage"][2]


@pytest.mark.parametrize(("flags", "failures"), [([], 1), (["--strict"], 2)])
def test_junit(cli, folders, flags, failures):
    root = ElementTree.fromstring(cli("compare", *folders[:2], "--format", "junit", *flags).out)
    assert len(root.findall("testsuite/testcase")) == 3
    assert len(root.findall("testsuite/testcase/failure")) == failures
    assert root[0].get("failures") == str(failures)


def test_output_takes_the_format_and_leaves_text_on_the_terminal(cli, folders):
    outcome = cli("compare", *folders[:2], "--format", "json", "--output", "new/gate.json")
    assert (outcome.status, "1 regressed" in outcome.out) == (1, True)
    assert json.loads(Path("new/gate.json").read_text())["counts"]["regressed"] == 1
    refused = cli("compare", *folders[:2], "--output", "new")
    assert (refused.status, refused.out, "cannot write new" in refused.err) == (2, "", True)


def test_markdown_puts_regressions_first_and_keeps_names_as_text(cli, folders):
    text = cli("compare", *folders[:2], "--format", "markdown").out
    assert text.index("**regressed: &lt;b&gt;&#124;") < text.index("**changed: close")
    assert "\x1b" not in text


def test_cells_that_one_folder_lacks_are_not_passed_over(cli, folders):
    a, _, c = folders
    assert "lacks close on" in cli("compare", a, c).err
    outcome = cli("compare", c, a)
    assert (outcome.status, outcome.out.count("is new")) == (0, 2)
    assert "3 identical" in cli("compare", a, a).out
    assert "not a results folder" in cli("compare", a, Path("nowhere")).err
