study: null
targets: above:0.5
restrict_targets: {}
confidence: 0.95
joint: false
precision: null
absolute_precision: null
delta: 1.0
sweep: {}
replications: 100
seed: 1
max_observations: 500000000
jobs: null
output: results/baselines/proportion
report: false
backend: {name: local}
process:
  bernoulli: {_target_: processes.Bernoulli, p: 0.3}
procedure:
  fishman_proportion: {_target_: procedures.mean.FishmanProportion, n: 100, warmup: null}
