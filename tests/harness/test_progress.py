"""One display serves a terminal, a log and a notebook."""

import io
import sys

from harness.api import progress


def show_a_run():
    display = progress.CommandProgress()
    with display.bar("a{b}\x1b", 1, 4) as bar:
        bar.update(1)
        display.note("halfway")
        bar.update(2)


def test_a_log_gets_plain_lines_and_only_from_a_long_run(monkeypatch, capsys):
    show_a_run()
    notes = capsys.readouterr().err.splitlines()
    assert "1 of 4" in notes[0] and notes[1:] == ["note: halfway"]
    monkeypatch.setattr(progress, "_SECONDS_BETWEEN_LINES", 1e-9)
    show_a_run()
    out, err = capsys.readouterr()
    first, half, second, whole = err.removesuffix("\n").split("\n")
    assert [first, second] == notes and not out
    assert half.startswith("a{b}") and "2/4" in half and "4/4" in whole
    assert half.isprintable() and whole.isprintable()


def test_a_terminal_gets_a_bar_that_makes_way_for_notes_and_is_erased(monkeypatch):
    screen = io.StringIO()
    screen.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", screen)
    show_a_run()
    _, during, after = screen.getvalue().split("\n")
    assert "1/4" in during and during.endswith(" \rnote: halfway")
    assert "2/4" in after and after.endswith(" \r")


def test_a_notebook_keeps_the_finished_bar(monkeypatch):
    cell = type("OutStream", (io.StringIO,), {"__module__": "ipykernel.iostream"})()
    monkeypatch.setattr(sys, "stderr", cell)
    show_a_run()
    assert "4/4" in cell.getvalue().rpartition("\r")[2]
