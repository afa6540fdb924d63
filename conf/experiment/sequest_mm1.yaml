# @package _global_
# Sequest on the M/M/1 queue, beside the paper
# cost: 10 min
defaults:
  - sqsts_mm1
  - override /procedure: sequest
