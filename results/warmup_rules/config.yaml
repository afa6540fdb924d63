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
    ar1:
      start: [stationary, 0.0]
    mm1:
      initial_customers: [stationary, 113]
  procedure:
    fixed_deletion:
      count: [0, 1000]
search: {}
replications: 1000
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/warmup_rules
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
  ar1: {_target_: processes.AR1, phi: 0.995, mean: 100.0, noise_sd: 1.0, start: 0.0}
  mm1: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0, initial_customers: 0}
procedure:
  fixed_deletion: {_target_: procedures.warmup.FixedDeletion, n: 10000, count: 1000}
  mser: {_target_: procedures.warmup.MSER, n: 10000, batch_size: 5}
  schruben: {_target_: procedures.warmup.Schruben, n: 10000, level: 0.05, direction: either,
    step: 0.1}
  schruben_singh_tierney: {_target_: procedures.warmup.SchrubenSinghTierney, n: 10000,
    level: 0.05, direction: either, step: 0.1, batches: 10}
  welch: {_target_: procedures.warmup.Welch, n: 10000, runs: 10, window: null, tolerance: 2.0}
left_at_default:
  values:
    process:
      ar1: {_target_: processes.AR1, phi: 0.995, mean: 100.0, noise_sd: 1.0}
      mm1: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0}
    procedure:
      fixed_deletion: {_target_: procedures.warmup.FixedDeletion, n: 10000}
      mser: {_target_: procedures.warmup.MSER, n: 10000, batch_size: 5}
      schruben: {_target_: procedures.warmup.Schruben, n: 10000, level: 0.05, direction: either,
        step: 0.1}
      schruben_singh_tierney: {_target_: procedures.warmup.SchrubenSinghTierney, n: 10000,
        level: 0.05, direction: either, step: 0.1, batches: 10}
      welch: {_target_: procedures.warmup.Welch, n: 10000, runs: 10, window: null,
        tolerance: 2.0}
  files:
    process: [ar1, mm1]
    procedure: [fixed_deletion, mser, schruben, schruben_singh_tierney, welch]
