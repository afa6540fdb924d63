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
    initial_customers: [stationary, 0, 113]
  procedure:
    warmup: [0, 2000]
search: {}
replications: 2000
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/batch_or_replicate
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
  mm1: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0, initial_customers: 0}
procedure:
  nbm: {_target_: procedures.variance.NBM, n: 100000, warmup: null, batches: 20, batch_size: null}
  replication_deletion: {_target_: procedures.mean.ReplicationDeletion, n: 5000, warmup: null,
    runs: 20, whole_runs: false}
left_at_default:
  values:
    process:
      mm1: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0}
    procedure:
      nbm: {_target_: procedures.variance.NBM, batch_size: null}
      replication_deletion: {_target_: procedures.mean.ReplicationDeletion, whole_runs: false}
  files:
    process: [mm1]
    procedure: [nbm, replication_deletion]
