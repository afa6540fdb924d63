# @package _global_
# SQSTS at 2% precision, beside the paper
# cost: 5 min
defaults:
  - sqsts_mm1
  - _self_

precision: 0.02
