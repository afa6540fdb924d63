"""Plants one bug at a time in a copy of the code, and counts those that the gate catches.

python -m tests.mutants [WORDS] tries those whose description has these words. It fails if the
gate catches fewer than 90%. Only the gate is run, at the level of a `check --quick` of everything.
"""

import ast
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import yaml

from harness.api.progress import Observer
from harness.gate.baseline import BASELINES, find_folders, open_baseline
from harness.gate.checking import Gate, stored_cells
from harness.gate.comparing import significance_level
from harness.gate.formats import before_and_after

ROOT = Path(__file__).parents[1]
GOAL = 0.9


@dataclass(frozen=True)
class Mutant:
    bug: str
    file: str
    old: str
    new: str
    first: str
    """The baseline to try before the others, which only saves time."""


def read_mutants() -> list[Mutant]:
    entries = yaml.safe_load(Path(__file__).with_suffix(".yaml").read_text(encoding="utf-8"))
    return [Mutant(bug, *entry) for bug, entry in entries.items()]


def stale(mutants: list[Mutant]) -> list[str]:
    """The bugs whose text is not in their file exactly once, or that leave it unreadable."""

    def applies(mutant: Mutant) -> bool:
        parse = ast.parse if mutant.file.endswith(".py") else yaml.safe_load
        try:
            text = (ROOT / mutant.file).read_text("utf-8")
            parse(text.replace(mutant.old, mutant.new))
        except (FileNotFoundError, SyntaxError, yaml.YAMLError):
            return False
        return text.count(mutant.old) == 1

    return [mutant.bug for mutant in mutants if not applies(mutant)]


def first_regression(level: float, first: str) -> str:
    """Empty if there is none."""
    gate = Gate(Observer(), quick=True)
    for folder in sorted(find_folders([BASELINES]), key=lambda path: path.name != first):
        baseline = open_baseline(folder)
        plan = stored_cells(baseline, gate.plan_of(baseline))
        for _, cell in gate.run_on(baseline, plan, *gate.first_look(baseline, plan), level):
            for change in (each for each in cell.changes if each.movement == "worse"):
                return f"{cell.label}, {cell.replications} replications: {before_and_after(change)}"
    return ""


def try_mutant(mutant: Mutant, copy: Path, level: float) -> str:
    path = copy / mutant.file
    path.write_text(path.read_text("utf-8").replace(mutant.old, mutant.new), "utf-8")
    program = f"import tests.mutants as m; print(m.first_regression({level!r}, {mutant.first!r}))"
    # Bytecode could hide an edit, since it goes by a file's length and its time in seconds.
    environment = os.environ | {"PYTHONPATH": str(copy), "PYTHONDONTWRITEBYTECODE": "1"}
    try:
        command = [sys.executable, "-c", program]
        return subprocess.check_output(command, cwd=copy, env=environment, text=True).strip()
    finally:
        shutil.copy2(ROOT / mutant.file, path)


def main() -> int:
    mutants = [each for each in read_mutants() if " ".join(sys.argv[1:]) in each.bug]
    if (bugs := stale(mutants)) or not mutants:
        sys.exit(f"tests/mutants.yaml no longer fits the code: {bugs}" if bugs else "none fits")
    level = significance_level([open_baseline(each) for each in find_folders([ROOT / BASELINES])])
    caught = 0
    with tempfile.TemporaryDirectory() as copy:
        for part in ("conf", "harness", "procedures", "processes", "tests", BASELINES):
            shutil.copytree(ROOT / part, Path(copy, part))
        for mutant in mutants:
            found = try_mutant(mutant, Path(copy), level)
            caught += bool(found)
            print(f"{'caught' if found else 'MISSED'}  {mutant.bug}\n        {found}", flush=True)
    print(f"The gate caught {caught} of {len(mutants)}.")
    return int(caught < GOAL * len(mutants))


if __name__ == "__main__":
    sys.exit(main())
