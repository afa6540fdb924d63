# @package _global_
# One run in 20 batches, or 20 short runs
# cost: 20 s
defaults:
  - override /process: mm1
  - override /procedure: [nbm, replication_deletion]

# The same budget of 100,000 observations either way.
replications: 2000
procedure:
  nbm: {n: 100000, batches: 20}
  replication_deletion: {n: 5000, runs: 20}
sweep:
  process:
    initial_customers: [stationary, 0, 113]
  procedure:
    warmup: [0, 2000]
