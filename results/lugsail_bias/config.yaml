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
    r: [1, 2, 3]
    n: [5000, 10000, 50000, 100000]
search: {}
replications: 4000
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/lugsail_bias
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
  ar1: {_target_: processes.AR1, phi: 0.95, mean: 0.0, noise_sd: 1.0, start: 0.0}
procedure:
  lugsail: {_target_: procedures.variance.Lugsail, n: 100000, warmup: null, batch_size: sqrt,
    r: 3.0}
left_at_default:
  values:
    process:
      ar1: {_target_: processes.AR1, noise_sd: 1.0, start: 0.0}
    procedure:
      lugsail: {_target_: procedures.variance.Lugsail, warmup: null}
  files:
    process: [ar1]
    procedure: [lugsail]
