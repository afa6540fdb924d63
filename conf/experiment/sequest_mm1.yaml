# @package _global_
# Sequest on the M/M/1 queue, beside the paper
# cost: 6 min
defaults:
  - sqsts_mm1
  - override /procedure: sequest
  - _self_

# About 1 in 200 of Sequest's runs at p = 0.995 passes the default cap; the longest seen took
# 1.1 billion observations, which is 9 GB in one worker.
max_observations: 2000000000
