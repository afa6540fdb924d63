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
    nbm:
      batches: [2, 5, 10, 20, 30, 50, 100, 200, 500]
    obm:
      batches: [2, 5, 10, 20, 30, 50, 100, 200, 500]
search: {}
replications: 2000
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/batch_count
report: true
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
  mm1: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0, initial_customers: stationary}
procedure:
  nbm: {_target_: procedures.variance.NBM, n: 100000, warmup: null, batches: 20, batch_size: null}
  obm: {_target_: procedures.variance.OBM, n: 100000, warmup: null, batches: 20, batch_size: null,
    overlap: 1.0}
  nbm_least_mse: {_target_: procedures.variance.NBM, n: 100000, batch_size: least_mse}
  obm_least_mse: {_target_: procedures.variance.OBM, n: 100000, batch_size: least_mse}
left_at_default:
  values:
    process:
      mm1: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0}
    procedure:
      nbm: {_target_: procedures.variance.NBM, n: 100000, warmup: null, batch_size: null}
      obm: {_target_: procedures.variance.OBM, n: 100000, warmup: null, batch_size: null,
        overlap: 1.0}
      nbm_least_mse: {warmup: null, batches: 20}
      obm_least_mse: {warmup: null, batches: 20, overlap: 1.0}
  files:
    process: [mm1]
    procedure: [nbm, obm]
