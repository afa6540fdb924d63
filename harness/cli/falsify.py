"""Searches for the processes on which a procedure most often misses with no warning,
and measures the worst that it finds on fresh seeds.

  python -m harness falsify procedure=sqsts targets=0.9
  python -m harness falsify procedure=mymodule.Mine require.silent_miss=0.1
  python -m harness falsify procedure=nbm process=ar1 search.process.phi=[0.5,0.999]

With no process, it searches time_scales, markov_chain, mm1 and mm1_lifo.
With require, it searches for a case that breaks it, and exits 1 if one is confirmed.
"""

from harness.cli.search import run_search


def main(argv: list[str]) -> int:
    return run_search("falsify", argv, usage=__doc__)
