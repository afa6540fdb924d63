"""LaTeX tables: names stay text, numbers line up, and everything fits a plain article."""

import random
import re
import shutil
import subprocess

import pytest

from harness.tables import Entry, Row, Table
from harness.tables import latex as writer
from harness.tables.latex_text import escaped
from tests.harness.plugins import Fragile, ZInterval
from tests.harness.report.test_tables import study, tables
from tests.harness.tables.test_writers import named


def latex(table, label="t"):
    return writer.latex(table, "Title", label)


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("<b>a_&%</b>", r"\textless{}b\textgreater{}a\_\&\%\textless{}/b\textgreater{}"),
        (r"\input{x}", r"\textbackslash{}input\{x\}"),
        ("$a^2$|#~", r"\$a\textasciicircum{}2\$\textbar{}\#\textasciitilde{}"),
        ("[1]\n\n--", "{[}1{]} -{}-"),
        ("é\N{GREEK SMALL LETTER OMEGA}\N{SNOWMAN}", r"é$\omega$\charorcode{2603}"),
        ("M/H₂/1", r"M/H\textsubscript{2}/1"),
        (
            "\N{GREEK SMALL LETTER SIGMA}\u0302² ≤ 10⁻³",
            r"$\hat{\sigma}$\textsuperscript{2} $\leq$ 10\textsuperscript{$-$}\textsuperscript{3}",
        ),
        ("Δx̄ → ∞", r"$\Delta$\={x} $\to$ $\infty$"),
        (
            "\N{FULLWIDTH REVERSE SOLIDUS}\N{SNOWMAN}\u0302",
            r"\charorcode{FF3C}\charorcode{2603}\charorcode{0302}",
        ),
    ],
)
def test_names_are_escaped(name, source):
    assert f"\n{source} & $-$1.5&\\,(0.2) \\\\" in latex(named(name))


def test_only_a_table_longer_than_a_page_needs_longtable():
    assert "longtable" not in latex(named("a", rows=10))
    assert r"\begin{longtable}" in latex(named("a", rows=100))


def test_numbers_meet_at_the_decimal_point_with_no_boxes():
    rows = [Row(["a"], [Entry(value, "1")]) for value in ("0.125", "22.5", "1,000")]
    source = latex(Table(["name"], ["bias"], {"": rows}))
    assert r"\begin{tabular}{@{}lr@{}l@{}}" in source
    assert re.findall(r"^a & (.*)\\,", source, re.MULTILINE) == ["0&.125", "22&.5", "1,000&"]
    assert "makebox" not in source


def random_table(rng):
    def text(most):
        letters = rng.choice(
            ["abcdefghijklmnopqrstuvwxyz_ ", "MWmw@%&Æ", "il1(=. -", "A#é☃ω<$\\{₂Σ∞̂"]
        )
        return "x" + "".join(rng.choices(letters, k=rng.randrange(most)))

    def entry():
        value = rng.choice([-1, 1]) * 10 ** rng.uniform(-3, 8)
        shown = rng.choice([f"{value:,.{rng.randrange(4)}f}", f"{value:.2e}", "-"])
        return Entry(
            shown,
            *rng.choice([(), ("0.25",), ("12,345", "low"), ("", "differs"), ("", "to 1,000")]),
        )

    labels, entries = rng.randint(1, 3), rng.randint(1, 12)
    longest = rng.choice([5, 20, 70])
    sections = {
        text(120): [
            Row(
                [text(longest) for _ in range(labels)],
                [entry() for _ in range(entries)],
                i % 3 == 1,
            )
            for i in range(rng.randint(1, 9))
        ]
        for _ in range(rng.randint(1, 3))
    }
    headings = [text(12) for _ in range(labels)], [text(25) for _ in range(entries)]
    groups = [text(30) for _ in range(rng.randrange(4))]
    spanners = sorted(rng.choices(groups, k=entries)) if groups else ()
    return Table(*headings, sections, note="A note. " * 30, spanners=spanners)


def test_columns_that_do_not_fit_continue_below_and_keep_their_company():
    entries = [Entry(f"{i},000,000", "100,000") for i in range(1, 13)]
    headings = [f"h{i}" for i in range(12)]
    rows = {"": [Row(["a"], entries)]}
    table = Table(["name"], headings, rows, kept_with_previous=(7, 8))
    parts = [re.findall(r"\{(h\d+)\}", part) for part in latex(table).split(r"\end{tabular}")[:-1]]
    assert len(parts) > 1
    assert [heading for part in parts for heading in part] == headings
    assert any({"h6", "h7", "h8"} <= set(part) for part in parts)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_any_table_compiles_and_fits_a_plain_article(tmp_path):
    results = study({"z": ZInterval(), r"\fragile{$}": Fragile()}, targets=[0.5], truth=0.0)
    ours = list(tables(results).values())
    rng = random.Random(1)
    sources = [table.latex() for table in ours]
    sources += [latex(random_table(rng), f"t{i}") for i in range(15)]
    sources.append(results.latex(style="paper", label="paper", names={"z": "中文 🚀"}))
    # Every character that is given a command must compile.
    known = [c for c in map(chr, range(0xA0, 0x2B00)) if "charorcode" not in escaped(c)]
    sources.append(latex(named("a"), "all") + "\n\n".join(escaped(f"{c} {c}\u0302") for c in known))
    assert {"longtable" in source for source in sources} == {True, False}
    preamble = r"\documentclass{article}\usepackage{booktabs,longtable}\begin{document}"
    text = "\n".join([preamble, r"\clearpage".join(sources), r"\end{document}"])
    (tmp_path / "paper.tex").write_text(text, encoding="utf-8")
    command = ["pdflatex", "-draftmode", "-halt-on-error", "-interaction=nonstopmode", "paper"]
    for _ in range(2):  # longtable learns its columns' widths in the first run
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
        assert done.returncode == 0, done.stdout[-2000:]
    assert re.findall("Overfull.*|Float too large.*", done.stdout) == []
    labelled = re.findall(r"\\newlabel\{(.*?)\}\{\{(\d+)\}", (tmp_path / "paper.aux").read_text())
    assert [int(number) for _, number in labelled] == list(range(1, len(sources) + 1))
    assert labelled[0][0] == ours[0].label
