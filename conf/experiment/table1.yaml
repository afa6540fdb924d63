# @package _global_
# All 34 rows of the SQSTS paper's Table 1
# cost: 15 min
defaults:
  - sqsts_mm1
  - override /procedure: [sqsts, sequest, sequem]
  - _self_

precision: [null, 0.02]
restrict_targets:
  sequem: [0.95, 0.99, 0.995]
# About 1 in 200 of Sequest's runs at p = 0.995 passes the default cap; the longest seen took
# 1.1 billion observations, which is 9 GB in one worker.
max_observations: 2000000000
