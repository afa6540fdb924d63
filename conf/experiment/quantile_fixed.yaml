# @package _global_
# Fixed-sample quantiles on the M/M/1 queue
# cost: 1 min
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
# Each fixed sample has a million observations. Those with no warm-up step of their own get MSER-5.
procedure:
  sectioning: {warmup: mser}
  sts_quantile: {warmup: mser}
  combined_quantile: {warmup: mser}
  obq: {warmup: mser}
  heidelberger_lewis: {warmup: mser}
  replication_quantile: {warmup: mser}
  cornish_fisher: {warmup: mser}
  order_statistic: {warmup: mser}
