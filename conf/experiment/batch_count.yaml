# @package _global_
# Coverage and half-length by number of batches
# cost: 10 s
defaults:
  - override /process: mm1
  - override /procedure: [nbm, obm]

replications: 2000
process:
  mm1: {initial_customers: stationary}
sweep:
  procedure:
    batches: [2, 5, 10, 20, 30, 50, 100, 200, 500]
