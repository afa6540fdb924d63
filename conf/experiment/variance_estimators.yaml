# @package _global_
# Bias, variance and MSE by batch size
# cost: 1 min
defaults:
  - override /process: ar1
  - override /procedure:
      - nbm
      - obm
      - area
      - cvm
      - overlapping_area
      - overlapping_cvm
      - area_nbm
      - orthonormal_area
      - folded_area
      - jackknifed_area
      - combined_overlapping

study: variance
replications: 800
process:
  ar1: {phi: 0.9, start: stationary}
sweep:
  procedure:
    batch_size: [32, 64, 128, 256, 512, 1024, 2048]
    nbm: &and_chosen
      batch_size: [32, 64, 128, 256, 512, 1024, 2048, least_mse]
    obm: *and_chosen
    area:
      weight: [constant, quadratic, cosine]
