# @package _global_
# The same at 2% relative precision
# cost: 5 min
defaults:
  - sqsts_mm1
  - _self_

precision: 0.02
