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
sweep: {}
search: {}
replications: 3
mc_error: {}
seed: 1
max_observations: 100000
time_limit: null
jobs: 1
output: steady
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
  random_walk: {_target_: processes.RandomWalk, noise_sd: 1.0, start: 0.0}
procedure:
  steady: {_target_: procedures.steady.Steady, first_look: 8192, patience: 2000000,
    long_memory: true}
left_at_default:
  values:
    process:
      ar1: {_target_: processes.AR1, phi: 0.995, mean: 100.0, noise_sd: 1.0, start: 0.0}
      random_walk: {_target_: processes.RandomWalk, noise_sd: 1.0, start: 0.0}
    procedure:
      steady: {_target_: procedures.steady.Steady, first_look: 8192, patience: 2000000,
        long_memory: true}
  files:
    process: [ar1, random_walk]
    procedure: [steady]
