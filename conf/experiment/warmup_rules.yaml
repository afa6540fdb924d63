# @package _global_
# Warm-up rules, with and without a transient
# cost: 15 s
defaults:
  - override /process: [ar1, mm1]
  - override /procedure: [fixed_deletion, mser, schruben, schruben_singh_tierney, welch]

# From a stationary start, the share rejected is a test's size; from the other, its power.
replications: 1000
sweep:
  process:
    ar1:
      start: [stationary, 0.0]
    mm1:
      initial_customers: [stationary, 113]
  procedure:
    fixed_deletion:
      count: [0, 1000]
