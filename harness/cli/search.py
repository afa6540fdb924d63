"""What `falsify` and `tune` share: a study's command line, and how a search ends."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from harness.config.composing import composed_in_turn
from harness.config.job import Job
from harness.errors import UsageError
from harness.results.commands import command_line
from harness.text.formatting import printable

if TYPE_CHECKING:
    from harness.search.results import SearchResults
    from harness.search.setup import Setup

RANGES = """\
Two numbers are the ends of a range, and any other list gives the values to choose from.
A study's other settings and flags work too; `python -m harness --help` lists them.
The search spends in proportion to `replications`, which is the confirmation's count."""


def only_job(argv: list[str], usage: str) -> Job | None:
    """None if a flag was answered."""
    if not argv or {"--help", "-h"} & set(argv):
        print(usage)
        return None
    jobs = composed_in_turn(argv)
    job = next(jobs, None)
    if job and (job.for_launcher or next(jobs, None)):
        raise UsageError("a search takes no --multirun or launcher; run a command for each")
    return job


def run_search(
    name: str, argv: list[str], job: Job, find: Callable[[Setup, object], SearchResults]
) -> None:
    from harness.api.progress import CommandProgress
    from harness.cli.run import default_folder
    from harness.results.requirements import RequirementBroken
    from harness.search.setup import Setup
    from harness.studies.options import Shard

    display = CommandProgress()
    setup = Setup.of(job.config, display, command_line([name, *argv]))
    if setup.settings.get("output") is None:
        names = [name, *setup.parts["procedure"], *setup.parts["process"]]
        setup.settings["output"] = str(default_folder("-".join(names), Shard()))
    for note in job.notes:
        display.note(note)
    try:
        _print(find(setup, job.config.get("search")), setup)
    except RequirementBroken as broken:
        _print(broken.results, setup)
        raise
    except KeyboardInterrupt:
        print(f"To go on from here, run the same command:\n  {setup.command}")
        raise


def _print(results: object, setup: Setup) -> None:
    places = f"Results are in {setup.options.output}, and the search's report in {setup.folder()}"
    print(f"\n{results!r}\n\n{printable(places)}")
