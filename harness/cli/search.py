"""The commands `falsify` and `tune`, which take a study's command line."""

from functools import partial

from harness.config.composing import composed_in_turn
from harness.config.job import Job
from harness.errors import UsageError
from harness.text.formatting import command_line, printable

_FALSIFY = """Searches for the processes on which a procedure most often misses with no warning,
and measures the worst that it finds on fresh seeds.

  python -m harness falsify procedure=sqsts targets=0.9
  python -m harness falsify procedure=mymodule.Mine require.silent_miss=0.1
  python -m harness falsify procedure=nbm process=ar1 search.process.phi=[0.5,0.999]

With no process, it searches time_scales, markov_chain, mm1 and mm1_lifo.
With require, it searches for a case that breaks it, and exits 1 if one is confirmed.
"""
_TUNE = r"""Searches for a procedure's settings with the least sample size that meet require on
every process, and confirms them on fresh seeds.

  python -m harness tune process=[ar1,mm1] procedure=nbm require.coverage=0.9 \
      search.procedure.n=[1000,1000000] search.procedure.batches=[5,100]

  search.measure=half_length    make another measure least
  search.held_out=[mm1]         keep these of the processes for the confirmation

It exits 1 if the fresh seeds show that even the best settings break require.
"""
_RANGES = """\
Two numbers are the ends of a range, and any other list gives the values to choose from.
A study's other settings and flags work too; `python -m harness --help` lists them.
The search spends in proportion to `replications`, which is the confirmation's count."""


def _run(name: str, usage: str, argv: list[str]) -> int:
    if not argv or {"--help", "-h"} & set(argv):
        print(usage + _RANGES)
    elif job := next(jobs := composed_in_turn(argv), None):  # there is none after a flag like --cfg
        if job.for_launcher or next(jobs, None):
            raise UsageError("a search takes no --multirun or launcher; run a command for each")
        _search(name, job, command_line([name, *argv]))
    return 0


def _search(name: str, job: Job, command: str) -> None:
    from harness.api.progress import CommandProgress
    from harness.cli.run import default_folder
    from harness.config.components import defaults
    from harness.results.requirements import RequirementBroken
    from harness.search.falsifying import MAX_OBSERVATIONS, find_worst
    from harness.search.setup import Setup
    from harness.search.tuning import find_cheapest
    from harness.studies.options import Shard

    def show(results: object) -> None:
        places = f"{setup.options.output}, and the search's report in {setup.folder()}"
        print(f"\n{results!r}\n\nResults are in {printable(places)}")

    setup, cap = Setup.of(job.config, CommandProgress(), command), "max_observations"
    if name == "falsify" and job.config.get(cap) == defaults()[cap] and cap not in job.given:
        setup.settings[cap] = MAX_OBSERVATIONS
    if setup.settings.get("output") is None:
        names = [name, *setup.parts["procedure"], *setup.parts["process"]]
        setup.settings["output"] = str(default_folder("-".join(names), Shard()))
    for note in job.notes:
        setup.observer.note(note)
    try:
        show((find_worst if name == "falsify" else find_cheapest)(setup, job.config.get("search")))
    except RequirementBroken as broken:
        show(broken.results)
        raise
    except KeyboardInterrupt:
        print(f"To go on from here, run the same command:\n  {command}")
        raise


falsify, tune = partial(_run, "falsify", _FALSIFY), partial(_run, "tune", _TUNE)
