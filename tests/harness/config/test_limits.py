"""Input that would take days, or all the memory, is refused under a cap on both."""

import json
from pathlib import Path

import pytest

from harness import UsageError
from harness.config.components import components_of

VALUES = json.dumps(list(range(2, 66)), separators=(",", ":"))
STUDY = "process=ar1 procedure=nbm replications=1"
SWEPT = ("process.phi", "process.mean", "procedure.n", "procedure.batches", "procedure.warmup")
BILLION = " ".join(f"+sweep.{key}={VALUES}" for key in SWEPT)
ALIASES = "a0: &a0 [x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(40))
TEXTS = "a0: x\n" + "".join(f"a{i + 1}: {f'${{a{i}}}' * 10}\n" for i in range(12))
LISTS = "a0: x\n" + "".join(f"a{i + 1}: {[f'${{a{i}}}'] * 10}\n" for i in range(12))
COMMANDS = {
    "experiment=texts -cd conf": "interpolations",
    "experiment=lists -cd conf --cfg job --resolve": "interpolations",
    f"{STUDY} {BILLION}": "100,000",
    f"{STUDY} {BILLION} -m seed=range(1000)": "100,000",
    f"{STUDY} -m seed=shuffle(range(1000000000))": "1,000",
    f"{STUDY} -m seed=range(1000) delta=range(1,1000) jobs=range(1,1000)": "1,000",
    "experiment=aliases -cd conf": "aliases.yaml",
    "experiment=heir -cd conf": "aliases.yaml",
    "experiment=aliases hydra.searchpath=[file://conf]": "aliases.yaml",
    "-cp conf -cn experiment/aliases": "aliases.yaml",
}
CAPPED = """
import contextlib, json, sys
from harness import UsageError, run_study
from harness.cli import main
from mine import Normal, ZInterval
from harness.text import bounded_yaml
import psutil

bounded_yaml.MOST_INTERPOLATED = 200  # each one takes a millisecond
with contextlib.suppress(ImportError, ValueError):  # not every system has these caps
    import resource
    resource.setrlimit(resource.RLIMIT_CPU, (40, 40))
    cap = psutil.Process().memory_info().vms + 2**30
    resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for command in json.loads(sys.argv[1]):
    assert main(command.split()) == 2
for values in ({"n": range(10**30)}, {"n": range(2, 40_000), "width": range(1, 40_000)}):
    try:
        run_study(Normal(), ZInterval(), sweep={"procedure": values})
    except UsageError as error:
        print(error, file=sys.stderr)
"""


def test_huge_input_is_refused_at_once(spawn):
    Path("conf/experiment").mkdir(parents=True)
    Path("conf/experiment/aliases.yaml").write_text(ALIASES)
    Path("conf/experiment/heir.yaml").write_text("defaults: [aliases]")
    Path("conf/experiment/texts.yaml").write_text(TEXTS)
    Path("conf/experiment/lists.yaml").write_text(LISTS)
    process = spawn("-c", CAPPED, json.dumps(list(COMMANDS)))
    err = process.communicate(timeout=300)[1]
    assert process.returncode == 0, err
    expected = [*COMMANDS.values(), "100,000", "100,000"]
    for line, words in zip(err.splitlines(), expected, strict=True):
        assert words in line


def test_processes_procedures_and_requests_count_together():
    fifty = [i / 100 for i in range(1, 51)]
    config = {
        "process": {"a": {"_target_": "processes.AR1"}},
        "procedure": {"b": {"_target_": "procedures.variance.NBM"}},
        "sweep": {"process": {"phi": fifty}, "procedure": {"batches": list(range(2, 52))}},
    }
    with pytest.raises(UsageError, match="cells"):
        components_of(config | {"confidence": fifty})


def test_the_jobs_of_a_multirun_count_together(run, monkeypatch):
    monkeypatch.setattr("harness.config.sweeps.MOST_CELLS", 3)
    outcome = run(*STUDY.split(), "confidence=[0.8,0.9]", "-m", "seed=1,2")
    assert (outcome.status, Path("results").exists()) == (2, False)
    assert "3 cells" in outcome.err
