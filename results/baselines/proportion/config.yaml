study: null
targets: above:0.5
restrict_targets: {}
restrict_processes: {}
per_process: {}
confidence: 0.95
joint: false
precision: null
absolute_precision: null
delta: 1.0
sweep: {}
replications: 100
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/baselines/proportion
report: false
published: null
tables:
  names: {}
  caption: null
  label: null
  columns: null
backend: {name: local}
process:
  bernoulli: {_target_: processes.Bernoulli, p: 0.3}
procedure:
  fishman_proportion: {_target_: procedures.mean.FishmanProportion, n: 100, warmup: null}
left_at_default:
  values:
    process:
      bernoulli: {_target_: processes.Bernoulli, p: 0.3}
    procedure:
      fishman_proportion: {_target_: procedures.mean.FishmanProportion, n: 100, warmup: null}
  files:
    process: [bernoulli]
    procedure: [fishman_proportion]
