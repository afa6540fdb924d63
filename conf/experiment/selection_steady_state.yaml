# @package _global_
# Selection among autocorrelated systems
# cost: 15 s
defaults:
  - override /process: [ar1_systems, mm1_systems]
  - override /procedure: [rinott_plus, kn_plus, kn_plus_plus]

replications: 1000
sweep:
  procedure:
    first_stage: 20000
    batch_size: [1000, 4000]
