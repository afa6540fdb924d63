study: null
targets: [0.7, 0.9]
restrict_targets: {}
restrict_processes: {}
per_process: {}
confidence: 0.95
joint: true
bonferroni: []
precision: null
absolute_precision: null
delta: 1.0
sweep: {}
search: {}
replications: 1600
mc_error: {}
seed: 1
max_observations: 1320960
time_limit: null
jobs: 1
output: null
report: false
published: null
require: {}
tables:
  names: {}
  caption: null
  label: null
  columns: null
  style: null
backend: {name: local}
process:
  queue: {_target_: processes.MM1, arrival_rate: 0.6, service_rate: 1.0}
procedure:
  steady: {_target_: procedures.steady.Steady, first_look: 32768, patience: 2000000,
    long_memory: true}
  n_steady: {_target_: procedures.steady.NSteady, n: 4000, warmup: null, runs: null,
    long_memory: true}
  sectioning: {_target_: procedures.quantile.Sectioning, n: 4000, warmup: null, batches: 8,
    batch_size: null}
left_at_default:
  values:
    process:
      queue: {initial_customers: 0}
    procedure:
      steady: {_target_: procedures.steady.Steady, first_look: 32768, patience: 2000000,
        long_memory: true}
      n_steady: {_target_: procedures.steady.NSteady, warmup: null, runs: null, long_memory: true}
      sectioning: {_target_: procedures.quantile.Sectioning, warmup: null, batch_size: null}
  files:
    process: []
    procedure: [steady, n_steady, sectioning]
