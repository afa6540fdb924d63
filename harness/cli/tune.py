r"""Searches for a procedure's settings with the least sample size that meet require on
every process, and confirms them on fresh seeds.

  python -m harness tune process=[ar1,mm1] procedure=nbm require.coverage=0.9 \
      search.procedure.n=[1000,1000000] search.procedure.batches=[5,100]

  search.measure=half_length    make another measure least
  search.held_out=[mm1]         keep these of the processes for the confirmation

It exits 1 if the fresh seeds show that even the best settings break require.
"""

from harness.cli.search import run_search


def main(argv: list[str]) -> int:
    return run_search("tune", argv, usage=__doc__)
