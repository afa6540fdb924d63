# @package _global_
# Fixed-sample quantile intervals on the M/M/1 queue
# cost: 2 min
defaults:
  - override /process: mm1_heavy
  - override /procedure:
      - fquest
      - sectioning
      - sts_quantile
      - combined_quantile
      - obq
      - heidelberger_lewis
      - seila
      - replication_quantile
      - cornish_fisher
      - order_statistic

targets: [0.9]
replications: 1000
