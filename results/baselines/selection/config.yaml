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
jobs: null
output: results/baselines/selection
report: false
published: null
tables:
  names: {}
  caption: null
  label: null
  columns: null
backend: {name: local}
process:
  slippage: {_target_: processes.selection.Slippage, systems: 5, gap: 1.0, variances: equal,
    variance: 10.0, variance_ratio: 4.0, larger_is_better: true, common_random_numbers: false,
    correlation: 0.5}
procedure:
  rinott: {_target_: procedures.selection.Rinott, first_stage: 10}
  nsgs: {_target_: procedures.selection.NSGS, first_stage: 10}
  kn: {_target_: procedures.selection.KN, first_stage: 10}
  ocba: {_target_: procedures.selection.OCBA, first_stage: 10, budget: 1000, increment: 20}
left_at_default:
  values:
    process:
      slippage: {_target_: processes.selection.Slippage, systems: 5, gap: 1.0, variances: equal,
        variance: 10.0, variance_ratio: 4.0, larger_is_better: true, common_random_numbers: false,
        correlation: 0.5}
    procedure:
      rinott: {_target_: procedures.selection.Rinott, first_stage: 10}
      nsgs: {_target_: procedures.selection.NSGS, first_stage: 10}
      kn: {_target_: procedures.selection.KN, first_stage: 10}
      ocba: {_target_: procedures.selection.OCBA, first_stage: 10, budget: 1000, increment: 20}
  files:
    process: [slippage]
    procedure: [rinott, nsgs, kn, ocba]
