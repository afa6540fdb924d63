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
    n: [64, 256]
    critical_value: [t, normal]
    ordinates: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]
search: {}
replications: 10000
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/periodogram_ar1
report: false
published: null
require: {published: agrees}
tables:
  names: {}
  caption: null
  label: null
  columns: null
  style: null
  across: null
backend: {name: local}
process:
  ar1: {_target_: processes.AR1, phi: 0.5, mean: 0.0, noise_sd: 1.0, start: stationary}
procedure:
  periodogram: {_target_: procedures.variance.Periodogram, n: 100000, warmup: null,
    ordinates: 10, critical_value: t}
left_at_default:
  values:
    process:
      ar1: {_target_: processes.AR1, noise_sd: 1.0}
    procedure:
      periodogram: {_target_: procedures.variance.Periodogram, warmup: null}
  files:
    process: [ar1]
    procedure: [periodogram]
