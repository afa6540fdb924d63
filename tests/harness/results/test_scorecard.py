"""The manual's scorecard against the committed results."""

import re
from pathlib import Path

import pandas as pd
import pytest

from harness.loading.catalogue import CONF

ROOT = Path(__file__).parents[3]
TABLES = sorted(path.stem for path in CONF.glob("published/*.csv"))
# The scorecard's rows for a table that it splits.
PARTS = {
    "table1": [
        "procedure == 'sqsts'",
        "procedure == 'sequest' and p <= 0.95",
        "procedure == 'sequest' and p > 0.95",
        "procedure == 'sequem'",
    ]
}


@pytest.mark.parametrize("name", TABLES)
def test_the_scorecard_counts_every_committed_figure(name):
    figures = pd.read_csv(ROOT / "results" / name / "published.csv")
    parts = [figures.query(rows) for rows in PARTS.get(name, [])] or [figures]
    assert sum(map(len, parts)) == len(figures)
    counts = [
        [str((part["verdict"] == verdict).sum()) for verdict in ("agrees", "close", "differs")]
        for part in parts
    ]
    lines = (ROOT / "docs/published.md").read_text(encoding="utf-8").splitlines()
    shown = [line.strip("| ").split(" | ")[-3:] for line in lines if line.startswith(f"| [{name}]")]
    assert shown == counts


def test_the_readme_repeats_the_scorecards_counts():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    paragraph = readme.partition("published.md#scorecard)")[2].partition("\n\n")[0]
    figures = pd.read_csv(ROOT / "results/table1/published.csv")
    sqsts, others = (figures.query(f"procedure {is_} 'sqsts'")["verdict"] for is_ in ("==", "!="))
    counts = [sum(sqsts == "agrees"), sum(others == "agrees"), len(others)]
    assert [*map(int, re.findall(r"\b\d+\b", paragraph))] == counts
