import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
HARNESS_ONLY = {"harness", "hydra", "omegaconf", "joblib", "pandas", "pyarrow", "matplotlib"}


def imported_by(package):
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield (node.module or "").partition(".")[0]


@pytest.mark.parametrize(
    ("package", "sibling"), [("procedures", "processes"), ("processes", "procedures")]
)
def test_the_statistical_packages_stand_alone(package, sibling):
    imported = set(imported_by(package))
    assert "numpy" in imported
    assert imported & {sibling, *HARNESS_ONLY} == set()
