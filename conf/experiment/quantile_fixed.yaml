# @package _global_
# Fixed-sample quantiles on the M/M/1 queue
# cost: 4 min
defaults:
  - override /process: mm1_heavy
  - override /procedure:
      - fquest
      - firquest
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
# Each fixed sample has a million observations. Those with no warm-up step of their own run twice:
# after MSER-5, and after deleting 2,000.
sweep:
  procedure:
    sectioning: {warmup: [mser, 2000]}
    sts_quantile: {warmup: [mser, 2000]}
    combined_quantile: {warmup: [mser, 2000]}
    obq: {warmup: [mser, 2000]}
    heidelberger_lewis: {warmup: [mser, 2000]}
    replication_quantile: {warmup: [mser, 2000]}
    cornish_fisher: {warmup: [mser, 2000]}
    order_statistic: {warmup: [mser, 2000]}
