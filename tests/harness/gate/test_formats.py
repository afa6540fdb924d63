"""`compare`, and the output for CI."""

import json
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from harness import load, run_study
from procedures.variance import NBM
from processes import AR1
from tests.harness.gate.test_gate import rewrite, store

HOSTILE = "<b>|*\x1b\x00\uffff\N{GREEK SMALL LETTER SIGMA}"
NOISE = """
import atexit, ctypes, subprocess, sys

C = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)
print("noise: import")
print("noise: original stream", file=sys.__stdout__)
os.write(1, b"noise: descriptor\\n")
C.puts(b"noise: C")
subprocess.run([sys.executable, "-Sc", "print('noise: child')"])
atexit.register(print, "noise: exit")
Quiet = ZInterval

@dataclass(frozen=True)
class ZInterval(Quiet):
    def __post_init__(self):
        print("noise: constructor")

    def __call__(self, source, request):
        print("noise: run", flush=True)
        return super().__call__(source, request)
"""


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
    assert all(f"1 {each}" in outcome.out for each in ("identical", "changed", "regressed"))
    a, b = (load(folder).summary.iloc[1] for folder in folders[:2])
    figures = (f"{100 * x['coverage']:.1f}% (s.e. {100 * x['coverage_se']:.1f})" for x in (a, b))
    assert re.search("coverage.*{}.*{}.*detect".format(*map(re.escape, figures)), outcome.out)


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


def test_each_junit_case_has_its_own_name_which_the_figures_do_not_change(check, mine):
    def cases():
        root = ElementTree.fromstring(check("base", "--format", "junit").out)
        return [(case.get("classname"), case.get("name")) for case in root.iter("testcase")]

    # The two names differ only in white space, which a label leaves out.
    procedures = {name: mine.ZInterval(width=0.3) for name in ("a b", "a  b", "c")}
    with pytest.raises(AssertionError):
        store(mine, 50, procedures, require={"coverage": 0.95, "silent_miss": 0.05})
    names = cases()
    assert len(names) == len(set(names)) == 3 + 2 * 3
    assert ("base", "require.coverage c on normal, mean, 95% confidence") in names
    rewrite(mine, "self.width * Z_95", "0.1 * Z_95")
    assert cases() == names


def test_nothing_that_a_users_code_prints_reaches_standard_output(mine, spawn):
    store(mine, 4)
    with Path("mine.py").open("a") as file:
        file.write(NOISE)
    out, err = spawn("-m", "harness", "check", "base", "--format=json", "--jobs=1").communicate()
    assert json.loads(out)["counts"] == {"identical": 1}
    assert set(re.findall(r"noise: \w+", err)) == set(re.findall(r"noise: \w+", NOISE))


def test_code_that_exits_cannot_pass_the_gate(check, mine):
    store(mine, 4)
    mine.ZInterval.check = lambda *_: sys.exit(0)
    outcome = check("base")
    assert outcome.status
    assert "exit" in outcome.err.lower()


def test_output_takes_the_format_and_leaves_text_on_the_terminal(cli, folders):
    outcome = cli("compare", *folders[:2], "--format", "markdown", "--output", "new/gate.md")
    assert (outcome.status, "1 regressed" in outcome.out, "##" in outcome.out) == (1, True, False)
    text = Path("new/gate.md").read_text(encoding="utf-8")
    assert (text[:2], HOSTILE[-1] in text) == ("##", True)


@pytest.mark.parametrize("command", [["check", "missing"], ["compare", "missing", "missing"]])
def test_the_output_is_tried_first_and_no_stale_report_is_left(cli, command):
    for path in ("", "mine.py/gate.xml"):  # the first is what an unset variable gives
        refused = cli(*command, "--output", path)
        assert (refused.status, refused.out, "--output" in refused.err) == (2, "", True)
    Path("gate.xml").write_text("passed")
    assert cli(*command, "--output", "gate.xml").status == 2
    assert Path("gate.xml").read_text() == ""


def test_markdown_puts_regressions_first_and_keeps_names_as_text(cli, folders):
    text = cli("compare", *folders[:2], "--format", "markdown").out
    assert text.index("**regressed: &lt;b&gt;&#124;") < text.index("**changed: close")
    assert "\x1b" not in text


def test_cells_that_one_folder_lacks_are_not_passed_over(cli, folders):
    a, _, c = folders
    refused = cli("compare", a, c)
    assert (refused.status, "lacks close" in refused.err) == (2, True)
    outcome = cli("compare", c, a)
    assert (outcome.status, outcome.out.count("is new")) == (0, 2)
    assert "3 identical" in cli("compare", a, a).out
    refused = cli("compare", a, "nowhere")
    assert (refused.status, "nowhere" in refused.err) == (2, True)
