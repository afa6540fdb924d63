# @package _global_
# OCBA, Chick-Inoue and a subset at equal budgets
# cost: 30 s
defaults:
  - override /process: monotone
  - override /procedure: [ocba, chick_inoue, subset]

replications: 3000
process:
  monotone: {systems: 10}
sweep:
  procedure:
    budget: [140, 200, 400]
    subset:
      first_stage: [14, 20, 40]
