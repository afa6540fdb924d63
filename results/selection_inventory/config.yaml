study: null
targets: [mean]
restrict_targets: {}
confidence: 0.95
joint: false
precision: null
absolute_precision: null
delta: 1.0
sweep: {}
replications: 2000
seed: 1
max_observations: 500000000
jobs: null
output: results/selection_inventory
report: true
backend: {name: local}
process:
  inventory: {_target_: processes.selection.Inventory, common_random_numbers: false}
procedure:
  rinott: {_target_: procedures.selection.Rinott, first_stage: 10}
  nsgs: {_target_: procedures.selection.NSGS, first_stage: 10}
  kn: {_target_: procedures.selection.KN, first_stage: 10}
  ocba: {_target_: procedures.selection.OCBA, first_stage: 10, budget: 1000, increment: 20}
