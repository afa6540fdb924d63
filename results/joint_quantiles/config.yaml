study: null
targets: [0.5, 0.7, 0.9, 0.95]
restrict_targets: {}
restrict_processes: {}
per_process:
  mm1:
    precision: [null, 0.05]
confidence: 0.95
joint: true
bonferroni: [steady_bonferroni]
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
output: results/joint_quantiles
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
  mm1: {_target_: processes.MM1, arrival_rate: 0.8, service_rate: 1.0, initial_customers: 0}
  mm1_lifo: {_target_: processes.MM1LIFO, arrival_rate: 1.0, service_rate: 1.25, initial_customers: 0}
  ar1: {_target_: processes.AR1, phi: 0.995, mean: 100.0, noise_sd: 1.0, start: 0.0}
procedure:
  steady: {_target_: procedures.steady.Steady, first_look: 32768, patience: 2000000,
    long_memory: true}
  sqsts: {_target_: procedures.quantile.SQSTS, weight: constant, frequency: 1, batches: 64,
    first_batch_size: 512, tail_batch_size: 4096, tail_probability: 0.05, randomness_level: 0.3,
    normality_level: 0.3, level_decay: 0.2, level_power: 2.3, merged_batches: 4, max_batches: 64,
    min_growth: 1.05, max_growth: 1.3}
  steady_bonferroni: {_target_: procedures.steady.Steady}
left_at_default:
  values:
    process:
      mm1: {_target_: processes.MM1, service_rate: 1.0, initial_customers: 0}
      mm1_lifo: {_target_: processes.MM1LIFO, arrival_rate: 1.0, service_rate: 1.25,
        initial_customers: 0}
      ar1: {_target_: processes.AR1, phi: 0.995, mean: 100.0, noise_sd: 1.0, start: 0.0}
    procedure:
      steady: {_target_: procedures.steady.Steady, first_look: 32768, patience: 2000000,
        long_memory: true}
      sqsts: {_target_: procedures.quantile.SQSTS, weight: constant, frequency: 1,
        batches: 64, first_batch_size: 512, tail_batch_size: 4096, tail_probability: 0.05,
        randomness_level: 0.3, normality_level: 0.3, level_decay: 0.2, level_power: 2.3,
        merged_batches: 4, max_batches: 64, min_growth: 1.05, max_growth: 1.3}
      steady_bonferroni: {first_look: 32768, patience: 2000000, long_memory: true}
  files:
    process: [mm1, mm1_lifo, ar1]
    procedure: [steady, sqsts]
