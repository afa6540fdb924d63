# @package _global_
# Picking the best of five inventory policies
# cost: 10 s
defaults:
  - override /process: inventory
  - override /procedure: [rinott, nsgs, kn, ocba, subset]

delta: 1.0
confidence: 0.95
replications: 2000
