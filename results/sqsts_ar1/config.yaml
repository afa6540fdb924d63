study: null
targets: [0.3, 0.5, 0.7, 0.9, 0.95, 0.99, 0.995]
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
replications: 1000
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/sqsts_ar1
report: false
published: null
require: {published: null}
tables:
  names: {}
  caption: null
  label: null
  columns: null
  style: null
  across: null
backend: {name: local}
process:
  ar1: {_target_: processes.AR1, phi: 0.995, mean: 100.0, noise_sd: 1.0, start: 0.0}
procedure:
  sqsts: {_target_: procedures.quantile.SQSTS, weight: constant, frequency: 1, batches: 64,
    first_batch_size: 512, tail_batch_size: 4096, tail_probability: 0.05, randomness_level: 0.3,
    normality_level: 0.3, level_decay: 0.2, level_power: 2.3, merged_batches: 4, max_batches: 64,
    min_growth: 1.05, max_growth: 1.3}
left_at_default:
  values:
    process:
      ar1: {_target_: processes.AR1, phi: 0.995, mean: 100.0, noise_sd: 1.0, start: 0.0}
    procedure:
      sqsts: {_target_: procedures.quantile.SQSTS, weight: constant, frequency: 1,
        batches: 64, first_batch_size: 512, tail_batch_size: 4096, tail_probability: 0.05,
        randomness_level: 0.3, normality_level: 0.3, level_decay: 0.2, level_power: 2.3,
        merged_batches: 4, max_batches: 64, min_growth: 1.05, max_growth: 1.3}
  files:
    process: [ar1]
    procedure: [sqsts]
