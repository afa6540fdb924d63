# @package _global_
# A quantile's variance estimators by batch size
# cost: 2 min
defaults:
  - override /process: [mm1, ar1]
  - override /procedure: [sectioning, sts_quantile, combined_quantile]
  - _self_

study: variance
targets: [0.75, 0.95]
replications: 1500
process:
  mm1: {arrival_rate: 0.8}
  ar1: {phi: 0.9}
procedure:
  # With no n, a run is the warm-up and then 32 batches, whatever their size.
  sectioning: &layout {n: null, warmup: 5000, batches: 32}
  sts_quantile: *layout
  combined_quantile: *layout
sweep:
  procedure:
    batch_size: [256, 1024, 4096, 16384]
    weight: [constant, quadratic, cosine]
tables:
  columns: [truth, bias, estimate_sd, mse]
