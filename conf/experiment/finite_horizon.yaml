# @package _global_
# Stopping rules across terminating runs
# cost: 10 s
defaults:
  - override /process: mm1_horizon
  - override /procedure: [replications_t, chow_robbins, law_kelton]

# Each stopping rule takes its own kind of precision.
precision: [0.2, 0.1, 0.05]
absolute_precision: [0.8, 0.4, 0.2]
replications: 2000
