study: null
targets: [mean]
restrict_targets: {}
restrict_processes: {}
per_process: {}
confidence: 0.95
joint: false
bonferroni: []
precision: null
absolute_precision: null
delta: 1.0
sweep: {}
search: {}
replications: 2000
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/selection_inventory
report: false
published: null
require: {}
tables:
  names: {}
  caption: null
  label: null
  columns: null
  style: null
  across: null
backend: {name: local}
process:
  inventory: {_target_: processes.selection.Inventory, common_random_numbers: false}
procedure:
  rinott: {_target_: procedures.selection.Rinott, first_stage: 10}
  nsgs: {_target_: procedures.selection.NSGS, first_stage: 10}
  kn: {_target_: procedures.selection.KN, first_stage: 10}
  ocba: {_target_: procedures.selection.OCBA, first_stage: 10, budget: 1000, increment: 20}
  subset: {_target_: procedures.selection.Subset, first_stage: 10}
left_at_default:
  values:
    process:
      inventory: {_target_: processes.selection.Inventory, common_random_numbers: false}
    procedure:
      rinott: {_target_: procedures.selection.Rinott, first_stage: 10}
      nsgs: {_target_: procedures.selection.NSGS, first_stage: 10}
      kn: {_target_: procedures.selection.KN, first_stage: 10}
      ocba: {_target_: procedures.selection.OCBA, first_stage: 10, budget: 1000, increment: 20}
      subset: {_target_: procedures.selection.Subset, first_stage: 10}
  files:
    process: [inventory]
    procedure: [rinott, nsgs, kn, ocba, subset]
