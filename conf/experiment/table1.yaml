# @package _global_
# All 34 rows of the SQSTS paper's Table 1
# cost: 1 h
defaults:
  - sqsts_mm1
  - override /procedure: [sqsts, sequest, sequem]
  - _self_

precision: [null, 0.02]
restrict_targets:
  sequem: [0.95, 0.99, 0.995]
