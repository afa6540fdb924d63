# @package _global_
# Bias, variance and MSE by batch size
# cost: 30 s
defaults:
  - override /process: ar1
  - override /procedure: [nbm, obm, area, cvm, overlapping_area, overlapping_cvm, area_nbm]

study: variance
replications: 2000
process:
  ar1: {phi: 0.9, start: stationary}
sweep:
  procedure:
    batch_size: [32, 64, 128, 256, 512, 1024, 2048]
    area:
      weight: [constant, quadratic, cosine]
