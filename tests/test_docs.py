"""The manual's examples run as written, and its links and names are real."""

import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from importlib import invalidate_caches
from pathlib import Path

import pytest

from harness.cli import main
from harness.loading import catalogue

ROOT = Path(__file__).parents[1]
PAGES = [*sorted(ROOT.glob("*.md")), ROOT / "results/README.md", *sorted(ROOT.glob("docs/**/*.md"))]
# A block that follows a line such as "Save this as `mine.py`:" is a file. `console` blocks are
# long or need a cluster, and are not run.
BLOCK = re.compile(r"(?:as `([\w./]+)`:\n\n)?^```(\w+)\n(.*?)^```", re.DOTALL | re.MULTILINE)
PLAIN_CALL = re.compile(r"python -m harness ([^\n$`*|&;<>(){}#]*)\n")


def examples(page):
    blocks = BLOCK.findall(page.read_text(encoding="utf-8"))
    return [block for block in blocks if block[0] or block[1] in ("python", "bash")]


@pytest.fixture
def empty_directory(working_directory, monkeypatch, in_process):
    """Of a reader with one core."""
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")


def save(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")
    invalidate_caches()


def status_of(script):
    """A plain call of the harness runs here, since an interpreter takes seconds to start."""
    call = PLAIN_CALL.fullmatch(script.replace("\\\n", ""))
    if call:
        return main(shlex.split(call[1]))
    # By its bare name, Windows would find the launcher of WSL before the PATH's bash.
    bash = shutil.which("bash") or pytest.skip("needs bash")
    return subprocess.call([bash, "-ec", script])


@pytest.mark.parametrize("page", [*filter(examples, PAGES)], ids=lambda page: page.stem)
def test_examples_run_in_an_empty_directory(page, empty_directory, capfd):
    for number, (name, language, text) in enumerate(examples(page)):
        if name:
            save(name, text)
        elif language == "python":
            save(script := f"example_{number}.py", text)
            runpy.run_path(script, run_name="__main__")
        else:
            assert status_of(text) == 0, text
    assert "runs failed" not in capfd.readouterr().out


def leads_somewhere(page, link):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    if not (anchor and target.exists()):
        return target.exists()
    headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
    return anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not leads_somewhere(page, link)] == []


@pytest.mark.parametrize("group", ["process", "procedure"])
def test_everything_has_a_catalogue_entry(group):
    pages = [ROOT / "docs/processes.md", *ROOT.glob("docs/procedures/*.md")]
    text = "".join(page.read_text(encoding="utf-8") for page in pages)
    assert [name for name in catalogue.names(group) if f"`{name}`" not in text] == []


def test_the_readme_shows_the_committed_figures_of_the_main_job():
    shown = (ROOT / "README.md").read_text("utf-8").split("```text")[1].split("```")[0]
    committed = (ROOT / "results/sqsts_mm1/tables/summary.md").read_text("utf-8")
    figures = [set(re.findall(r"\d+[.,][\d,]+", text)) for text in (shown, committed)]
    assert len(figures[0]) > 100
    assert figures[0] <= figures[1]
