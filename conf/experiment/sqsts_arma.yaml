# @package _global_
# SQSTS on an ARMA process
# cost: 1 min
defaults:
  - sqsts_mm1
  - override /process: arma
