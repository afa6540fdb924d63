study: variance
targets: [0.75, 0.95]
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
    batch_size: [256, 1024, 4096, 16384]
    weight: [constant, quadratic, cosine]
search: {}
replications: 1500
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/quantile_variance
report: true
published: null
require: {}
tables:
  names: {}
  caption: null
  label: null
  columns: [truth, bias, estimate_sd, mse]
  style: null
backend: {name: local}
process:
  mm1: {_target_: processes.MM1, arrival_rate: 0.8, service_rate: 1.0, initial_customers: 0}
  ar1: {_target_: processes.AR1, phi: 0.9, mean: 100.0, noise_sd: 1.0, start: 0.0}
procedure:
  sectioning: {_target_: procedures.quantile.Sectioning, n: null, warmup: 5000, batches: 32,
    batch_size: null}
  sts_quantile: {_target_: procedures.quantile.STSQuantile, n: null, warmup: 5000,
    batches: 32, batch_size: null, weight: constant}
  combined_quantile: {_target_: procedures.quantile.CombinedQuantile, n: null, warmup: 5000,
    batches: 32, batch_size: null, weight: constant}
left_at_default:
  values:
    process:
      mm1: {_target_: processes.MM1, service_rate: 1.0, initial_customers: 0}
      ar1: {_target_: processes.AR1, mean: 100.0, noise_sd: 1.0, start: 0.0}
    procedure:
      sectioning: {_target_: procedures.quantile.Sectioning}
      sts_quantile: {_target_: procedures.quantile.STSQuantile}
      combined_quantile: {_target_: procedures.quantile.CombinedQuantile}
  files:
    process: [mm1, ar1]
    procedure: [sectioning, sts_quantile, combined_quantile]
