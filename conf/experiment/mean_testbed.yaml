# @package _global_
# Procedures for the mean on every process
# cost: 5 min
defaults:
  - override /process: [ar1, arma, artop, multimodal, mm1_heavy, mh21, mm1_lifo, tandem]
  - override /procedure:
      - naive
      - nbm
      - obm
      - n_skart
      - law_carson
      - abatch
      - heidelberger_welch_sequential
      - asap3
      - skart
      - spsts

precision: 0.075
replications: 1000
