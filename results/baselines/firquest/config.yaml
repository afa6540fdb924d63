study: null
targets: 0.9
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
output: results/baselines/firquest
report: false
published: null
tables:
  names: {}
  caption: null
  label: null
  columns: null
backend: {name: local}
process:
  mm1: {_target_: processes.MM1, arrival_rate: 0.5, service_rate: 1.0, initial_customers: 20}
procedure:
  firquest: {_target_: procedures.quantile.FIRQuest, n: 5000, warmup: null, runs: 4,
    weight: constant, warmup_batches: 25, first_batch_size: 500, warmup_level: 0.3,
    test_level: 0.3}
left_at_default:
  values:
    process:
      mm1: {_target_: processes.MM1, service_rate: 1.0}
    procedure:
      firquest: {_target_: procedures.quantile.FIRQuest, warmup: null, weight: constant,
        warmup_batches: 25, first_batch_size: 500, warmup_level: 0.3, test_level: 0.3}
  files:
    process: [mm1]
    procedure: [firquest]
