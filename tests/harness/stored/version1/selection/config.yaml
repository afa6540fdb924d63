study: null
targets: [mean]
restrict_targets: {}
confidence: 0.95
joint: false
precision: null
absolute_precision: null
delta: 1.0
sweep: {}
replications: 3
seed: 1
max_observations: 500000000
jobs: null
output: tests/harness/stored/version1/selection
report: false
backend: {name: local}
process:
  inventory: {_target_: processes.selection.Inventory, common_random_numbers: false}
procedure:
  kn: {_target_: procedures.selection.KN, first_stage: 10}
