"""The example notebook runs in a real kernel, and shows what it says it does."""

import base64
import os
import re
from pathlib import Path

import nbformat
from nbclient import NotebookClient

ROOT = Path(__file__).parents[1]


def test_the_notebook_shows_a_progress_bar_a_table_a_figure_and_latex(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    # No kernel that the user has installed may stand in for this environment's.
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))
    notebook = nbformat.read(ROOT / "examples/study.ipynb", as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs for cell in code)

    client = NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}})
    client.create_kernel_manager().ip = "127.0.0.1"
    client.execute()

    _, study, _, figure, source = (cell.outputs for cell in code)
    *progress, table = study
    assert re.search(r"1,?200", str(progress))
    assert table.data["text/html"].count("<td>spaced</td>") == 3
    assert "coverage" in table.data["text/plain"]
    assert base64.b64decode(figure[-1].data["image/png"]).startswith(b"\x89PNG")
    assert r"\caption{Batch means with and without gaps}\label{tab:gaps}" in source[0].text
    assert "Spaced & 160 & " in source[0].text
