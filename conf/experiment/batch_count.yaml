# @package _global_
# Coverage and half-length by number of batches
# cost: 15 s
defaults:
  - override /process: mm1
  - override /procedure: [nbm, obm]

replications: 2000
process:
  mm1: {initial_customers: stationary}
# These two choose their own batch size, so the sweep leaves them alone.
procedure:
  nbm_least_mse: {_target_: procedures.variance.NBM, n: 100000, batch_size: least_mse}
  obm_least_mse: {_target_: procedures.variance.OBM, n: 100000, batch_size: least_mse}
sweep:
  procedure:
    nbm:
      batches: &counts [2, 5, 10, 20, 30, 50, 100, 200, 500]
    obm:
      batches: *counts
