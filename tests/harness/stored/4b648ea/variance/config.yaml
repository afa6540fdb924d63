study: variance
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
    n: [2000, 4000]
search: {}
replications: 4
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: 1
output: variance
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
  ar1: {_target_: processes.AR1, phi: 0.995, mean: 100.0, noise_sd: 1.0, start: 0.0}
procedure:
  lugsail: {_target_: procedures.variance.Lugsail, n: 100000, warmup: null, batch_size: least_mse,
    r: 3.0}
left_at_default:
  values:
    process:
      ar1: {_target_: processes.AR1, phi: 0.995, mean: 100.0, noise_sd: 1.0, start: 0.0}
    procedure:
      lugsail: {_target_: procedures.variance.Lugsail, warmup: null, batch_size: least_mse,
        r: 3.0}
  files:
    process: [ar1]
    procedure: [lugsail]
