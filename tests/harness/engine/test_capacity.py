import math
import os
from pathlib import Path

import pytest

from harness import UsageError, run_study
from harness.engine.capacity import MemoryBudget, available_cores, available_memory

MB = 2**20


@pytest.fixture(autouse=True)
def no_slurm(monkeypatch):
    for name in [name for name in os.environ if name.startswith("SLURM_")]:
        monkeypatch.delenv(name)


@pytest.mark.parametrize(
    "files",
    [
        {
            "proc/self/cgroup": "0::/job/step",
            "sys/fs/cgroup/job/step/memory.max": "max",
            "sys/fs/cgroup/job/step/memory.current": 1,
            "sys/fs/cgroup/job/memory.max": 100 * MB,
            "sys/fs/cgroup/job/memory.current": 70 * MB,
            "sys/fs/cgroup/job/memory.stat": f"anon 5\ninactive_file {20 * MB}",
        },
        {  # inside a container, which sees its own group as the root
            "proc/self/cgroup": "5:cpu,cpuacct:/docker/1\n4:memory:/docker/1",
            "sys/fs/cgroup/memory/memory.limit_in_bytes": 100 * MB,
            "sys/fs/cgroup/memory/memory.usage_in_bytes": 70 * MB,
            "sys/fs/cgroup/memory/memory.stat": f"inactive_file 1\ntotal_inactive_file {20 * MB}",
        },
    ],
    ids=["version 2", "version 1"],
)
def test_a_containers_limit_counts_and_its_cached_files_do_not(tmp_path, files):
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{content}\n")
    assert available_memory(tmp_path) == 50 * MB


def test_slurms_grant_counts(monkeypatch):
    monkeypatch.setenv("SLURM_CPUS_PER_TASK", "1")
    assert available_cores() == 1
    monkeypatch.setenv("SLURM_CPUS_PER_TASK", "3")
    monkeypatch.setenv("SLURM_MEM_PER_CPU", "20")
    assert available_memory() == 60 * MB
    monkeypatch.setenv("SLURM_MEM_PER_NODE", "50")
    assert available_memory() == 50 * MB


def test_sbatch_with_several_tasks_grants_memory_for_each(monkeypatch):
    monkeypatch.setenv("SLURM_CPUS_ON_NODE", "8")
    monkeypatch.setenv("SLURM_MEM_PER_CPU", "20")
    assert available_memory() == 160 * MB


def test_rows_that_would_not_fit_in_memory_are_refused_before_any_work(mine, monkeypatch):
    monkeypatch.setenv("SLURM_MEM_PER_NODE", "2000")
    with pytest.raises(UsageError, match=r"9,000,000 .* 2\.1 GB"):
        run_study(mine.Normal(), mine.Watched(), replications=9_000_000, output="out")
    with pytest.raises(UsageError, match="10,000,000 rows"):
        run_study(mine.Normal(), mine.Watched(), replications=10_000_001, output="out")
    assert not Path("out").exists()


@pytest.mark.parametrize(("length", "workers"), [(1000, math.inf), (50e6, 5), (400e6, 2)])
def test_the_cap_decides_until_the_paths_lengths_are_known(monkeypatch, length, workers):
    monkeypatch.setattr("harness.engine.capacity.available_memory", lambda: 10e9)
    notes = []
    budget = MemoryBudget(8, 500_000_000, {"a": 1000, "b": 3, "stored": 0}, notes.append)
    for cell in "a" * 20 + "bbb":
        assert budget.limit == 2
        budget.learn([{"cell": cell, "status": "ok", "sample_size": length}])
    assert budget.limit == workers
    assert len(notes) == (workers < 8)


def test_with_memory_for_one_worker_only_one_works(mine, monkeypatch):
    monkeypatch.setattr("harness.engine.runner.available_cores", lambda: 4)
    monkeypatch.setenv("SLURM_MEM_PER_NODE", "600")
    with pytest.warns(UserWarning, match="1 of 4"):
        run_study(mine.Normal(), mine.Watched(), replications=40)
    assert len(set(Path("calls").read_text().split())) == 1
