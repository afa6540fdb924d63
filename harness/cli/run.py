"""The default command: compose a study, run it, and show the summary."""

import hashlib
import re
import sys
from collections import Counter
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from harness.config.composing import composed_in_turn
from harness.config.hydra_settings import launch
from harness.config.job import Job
from harness.engine.session import Session, session
from harness.errors import JobError, UsageError
from harness.loading.project import import_from
from harness.text.formatting import command_line

if TYPE_CHECKING:
    from harness.config.plan import Plan
    from harness.studies.options import Shard

_RUNS = Path("results/runs")
_LONGEST_NAME = 60
_RESERVED = re.compile(r"aux|con|nul|prn|com\d|lpt\d", re.IGNORECASE)


def main(argv: list[str]) -> int:
    jobs, plans = [], []
    for job in composed_in_turn(argv):
        from harness.config.sweeps import limit_cells

        jobs.append(job)
        plans.append(_plan(job))
        limit_cells(sum(len(plan.cells) for plan in plans))
    if not jobs:
        return 0
    folders, command = _folders(jobs, plans), command_line(argv)
    if any(job.for_launcher for job in jobs):
        return _launch(jobs, folders, command)
    from harness.results.requirements import RequirementBroken

    status = 0
    for plan, folder in zip(plans, folders, strict=True):
        try:
            if interrupted := _run(plan, folder, command):
                return interrupted
        except RequirementBroken as error:  # the other jobs are still wanted
            print(f"error: {error}", file=sys.stderr)
            status = 1
    return status


def _plan(job: Job) -> "Plan":
    from harness.config.plan import plan_from_config

    plan = plan_from_config(job.config, job.experiment, job.given)
    return replace(plan, notes=job.notes + plan.notes)


def _launch(jobs: list[Job], folders: list[Path], command: str) -> int:
    """What a launched job prints may go to a log, so how each one ended is printed here too."""
    configs = [job.for_launcher for job in jobs if job.for_launcher]
    hydra = configs[0].hydra
    if len(configs) < len(jobs) or any(c.hydra.launcher != hydra.launcher for c in configs):
        raise UsageError("these jobs ask for different launchers; run a command for each")
    for note in dict.fromkeys(note for job in jobs for note in job.notes):
        print(f"note: {note}", file=sys.stderr)
    print(f"Launching with {hydra.runtime.choices['hydra/launcher']}.", flush=True)
    light = [replace(job, for_launcher=None) for job in jobs]
    ends = launch(configs, partial(_launched, light, folders, command))
    for folder, (status, words) in zip(folders, ends, strict=True):
        print(f"{folder}: {words}", file=sys.stderr if status else sys.stdout)
    return max(status for status, _ in ends)


def _launched(jobs: list[Job], folders: list[Path], command: str, number: int) -> tuple[int, str]:
    """Plans afresh, since the user's objects need not survive pickling."""
    try:
        import_from(Path.cwd())
        with session(Session(isolates=True)):
            status = _run(_plan(jobs[number]), folders[number], command)
    except (UsageError, JobError) as error:
        return 2 if isinstance(error, UsageError) else 1, f"error: {error}"
    return status, "interrupted" if status else "finished"


def _run(plan: "Plan", folder: Path, command: str) -> int:
    from harness.api.execution import execute
    from harness.api.progress import CommandProgress
    from harness.api.promises import enforce
    from harness.api.run import Incomplete, Interrupted
    from harness.cli.printing import print_outcome

    display = CommandProgress()
    for note in plan.notes:
        display.note(note)
    try:
        results = execute(plan, folder, display, command=command)
    except Interrupted as interrupted:
        print_outcome(interrupted.results)
        print(f"Interrupted. To go on from here, run the same command:\n  {command}")
        return 130
    except Incomplete as incomplete:
        print_outcome(incomplete.results)
        raise
    print_outcome(results)
    if not results.complete:
        joining = command_line(["merge", "DIR", "...", "--output", "DIR"])
        print(f"This is shard {plan.options.shard}. When all are done, join them:\n  {joining}")
    enforce(plan, results, display)
    return 0


def _folders(jobs: list[Job], plans: "list[Plan]") -> list[Path]:
    """Jobs of a --multirun that would share a folder get a subfolder named for their values."""
    folders = [
        plan.options.output or default_folder(plan.name, plan.options.shard) for plan in plans
    ]
    common = set.intersection(*(set(job.overrides) for job in jobs))
    own = ["_".join(o for o in job.overrides if o not in common) for job in jobs]
    names = Counter(_file_name(text).casefold() for text in own)  # some disks ignore case
    return [
        folder / _file_name(text, marked=names[_file_name(text).casefold()] > 1)
        if folders.count(folder) > 1
        else folder
        for text, folder in zip(own, folders, strict=True)
    ]


def default_folder(name: str, shard: "Shard") -> Path:
    suffix = f"-shard-{shard.number}-of-{shard.count}" if shard.count > 1 else ""
    return _RUNS / (_file_name(name) + suffix)


def _file_name(text: str, *, marked: bool = False) -> str:
    """One that is `marked`, too long, or reserved on Windows ends with a digest of the text."""
    name = re.sub(r"[^\w.=-]+", "_", text).strip(".")
    if not (marked or len(name) > _LONGEST_NAME or _RESERVED.fullmatch(name)):
        return name
    return f"{name[: _LONGEST_NAME - 9]}-{hashlib.sha256(text.encode()).hexdigest()[:8]}"
