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
sweep:
  procedure:
    budget: [140, 200, 400]
    subset:
      first_stage: [14, 20, 40]
search: {}
replications: 3000
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/selection_budget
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
  monotone: {_target_: processes.selection.Monotone, systems: 10, gap: 1.0, variances: equal,
    variance: 10.0, variance_ratio: 4.0, larger_is_better: true, common_random_numbers: false,
    correlation: 0.5}
procedure:
  ocba: {_target_: procedures.selection.OCBA, first_stage: 10, budget: 1000, increment: 20}
  chick_inoue: {_target_: procedures.selection.ChickInoue, first_stage: 10, budget: 1000,
    increment: 20}
  subset: {_target_: procedures.selection.Subset, first_stage: 10}
left_at_default:
  values:
    process:
      monotone: {_target_: processes.selection.Monotone, gap: 1.0, variances: equal,
        variance: 10.0, variance_ratio: 4.0, larger_is_better: true, common_random_numbers: false,
        correlation: 0.5}
    procedure:
      ocba: {_target_: procedures.selection.OCBA, first_stage: 10, increment: 20}
      chick_inoue: {_target_: procedures.selection.ChickInoue, first_stage: 10, increment: 20}
      subset: {_target_: procedures.selection.Subset}
  files:
    process: [monotone]
    procedure: [ocba, chick_inoue, subset]
