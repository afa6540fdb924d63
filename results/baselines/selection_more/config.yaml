study: null
targets: [mean]
restrict_targets: {}
restrict_processes: {}
per_process: {}
confidence: 0.95
joint: false
precision: null
absolute_precision: null
delta: 1.0
sweep: {}
replications: 100
seed: 1
max_observations: 500000000
time_limit: null
jobs: 1
output: results/baselines/selection_more
report: false
published: null
tables:
  names: {}
  caption: null
  label: null
  columns: null
backend: {name: local}
process:
  monotone: {_target_: processes.selection.Monotone, systems: 5, gap: 1.0, variances: equal,
    variance: 10.0, variance_ratio: 4.0, larger_is_better: true, common_random_numbers: false,
    correlation: 0.5}
procedure:
  subset: {_target_: procedures.selection.Subset, first_stage: 10}
  chick_inoue: {_target_: procedures.selection.ChickInoue, first_stage: 10, budget: 200,
    increment: 20}
left_at_default:
  values:
    process:
      monotone: {_target_: processes.selection.Monotone, systems: 5, gap: 1.0, variances: equal,
        variance: 10.0, variance_ratio: 4.0, larger_is_better: true, common_random_numbers: false,
        correlation: 0.5}
    procedure:
      subset: {_target_: procedures.selection.Subset, first_stage: 10}
      chick_inoue: {_target_: procedures.selection.ChickInoue, first_stage: 10, increment: 20}
  files:
    process: [monotone]
    procedure: [subset, chick_inoue]
