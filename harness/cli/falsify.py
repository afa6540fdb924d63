"""The `falsify` command: search for the processes on which a procedure does worst."""

from harness.cli.search import RANGES, only_job, run_search

_USAGE = f"""\
Searches for the processes on which a procedure most often misses with no warning,
and measures the worst that it finds on fresh seeds.

  python -m harness falsify procedure=sqsts targets=0.9
  python -m harness falsify procedure=mymodule.Mine require.silent_miss=0.1
  python -m harness falsify procedure=nbm process=ar1 search.process.phi=[0.5,0.999]

With no process, it searches time_scales, markov_chain, mm1 and mm1_lifo.
With require, it searches for a case that breaks it, and exits 1 if one is confirmed.
{RANGES}"""


def main(argv: list[str]) -> int:
    if not (job := only_job(argv, _USAGE)):
        return 0
    from harness.config.components import defaults
    from harness.search.falsifying import find_worst
    from harness.search.families import MAX_OBSERVATIONS

    cap = "max_observations"
    if job.config.get(cap) == defaults()[cap] and cap not in job.given:
        job.config[cap] = MAX_OBSERVATIONS
    run_search("falsify", argv, job, find_worst)
    return 0
