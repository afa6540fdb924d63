study: null
targets: [0.5]
restrict_targets: {}
restrict_processes: {}
per_process:
  mm1_heavy:
    targets: [0.5, 0.95]
  mm1_lifo:
    targets: [0.95]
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
output: results/sqsts_weights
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
  mm1_heavy: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0, initial_customers: 113}
  mm1_lifo: {_target_: processes.MM1LIFO, arrival_rate: 1.0, service_rate: 1.25, initial_customers: 0}
  ar1: {_target_: processes.AR1, phi: 0.995, mean: 100.0, noise_sd: 1.0, start: 0.0}
procedure:
  sqsts: {_target_: procedures.quantile.SQSTS, weight: constant, frequency: 1, batches: 64,
    first_batch_size: 512, tail_batch_size: 4096, tail_probability: 0.05, randomness_level: 0.3,
    normality_level: 0.3, level_decay: 0.2, level_power: 2.3, merged_batches: 4, max_batches: 64,
    min_growth: 1.05, max_growth: 1.3}
  quadratic: {_target_: procedures.quantile.SQSTS, weight: quadratic}
  cosine_1: {_target_: procedures.quantile.SQSTS, weight: cosine}
  cosine_2: {_target_: procedures.quantile.SQSTS, weight: cosine, frequency: 2}
  cosine_4: {_target_: procedures.quantile.SQSTS, weight: cosine, frequency: 4}
left_at_default:
  values:
    process:
      mm1_heavy: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0, initial_customers: 113}
      mm1_lifo: {_target_: processes.MM1LIFO, arrival_rate: 1.0, service_rate: 1.25,
        initial_customers: 0}
      ar1: {_target_: processes.AR1, phi: 0.995, mean: 100.0, noise_sd: 1.0, start: 0.0}
    procedure:
      sqsts: {_target_: procedures.quantile.SQSTS, weight: constant, frequency: 1,
        batches: 64, first_batch_size: 512, tail_batch_size: 4096, tail_probability: 0.05,
        randomness_level: 0.3, normality_level: 0.3, level_decay: 0.2, level_power: 2.3,
        merged_batches: 4, max_batches: 64, min_growth: 1.05, max_growth: 1.3}
      quadratic: {frequency: 1, batches: 64, first_batch_size: 512, tail_batch_size: 4096,
        tail_probability: 0.05, randomness_level: 0.3, normality_level: 0.3, level_decay: 0.2,
        level_power: 2.3, merged_batches: 4, max_batches: 64, min_growth: 1.05, max_growth: 1.3}
      cosine_1: {frequency: 1, batches: 64, first_batch_size: 512, tail_batch_size: 4096,
        tail_probability: 0.05, randomness_level: 0.3, normality_level: 0.3, level_decay: 0.2,
        level_power: 2.3, merged_batches: 4, max_batches: 64, min_growth: 1.05, max_growth: 1.3}
      cosine_2: {batches: 64, first_batch_size: 512, tail_batch_size: 4096, tail_probability: 0.05,
        randomness_level: 0.3, normality_level: 0.3, level_decay: 0.2, level_power: 2.3,
        merged_batches: 4, max_batches: 64, min_growth: 1.05, max_growth: 1.3}
      cosine_4: {batches: 64, first_batch_size: 512, tail_batch_size: 4096, tail_probability: 0.05,
        randomness_level: 0.3, normality_level: 0.3, level_decay: 0.2, level_power: 2.3,
        merged_batches: 4, max_batches: 64, min_growth: 1.05, max_growth: 1.3}
  files:
    process: [mm1_heavy, mm1_lifo, ar1]
    procedure: [sqsts]
