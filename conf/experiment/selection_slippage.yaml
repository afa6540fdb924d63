# @package _global_
# Selection cost by number of systems
# cost: 1 min
defaults:
  - override /process: slippage
  - override /procedure: [rinott, nsgs, kn]

replications: 1000
sweep:
  process:
    systems: [2, 5, 10, 25, 100, 500]
