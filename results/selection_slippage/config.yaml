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
  process:
    systems: [2, 5, 10, 25, 100, 500]
search: {}
replications: 1000
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/selection_slippage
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
  slippage: {_target_: processes.selection.Slippage, systems: 5, gap: 1.0, variances: equal,
    variance: 10.0, variance_ratio: 4.0, larger_is_better: true, common_random_numbers: false,
    correlation: 0.5}
procedure:
  rinott: {_target_: procedures.selection.Rinott, first_stage: 10}
  nsgs: {_target_: procedures.selection.NSGS, first_stage: 10}
  kn: {_target_: procedures.selection.KN, first_stage: 10}
left_at_default:
  values:
    process:
      slippage: {_target_: processes.selection.Slippage, gap: 1.0, variances: equal,
        variance: 10.0, variance_ratio: 4.0, larger_is_better: true, common_random_numbers: false,
        correlation: 0.5}
    procedure:
      rinott: {_target_: procedures.selection.Rinott, first_stage: 10}
      nsgs: {_target_: procedures.selection.NSGS, first_stage: 10}
      kn: {_target_: procedures.selection.KN, first_stage: 10}
  files:
    process: [slippage]
    procedure: [rinott, nsgs, kn]
