study: null
targets: [mean]
restrict_targets: {}
confidence: 0.95
joint: false
precision: null
absolute_precision: null
delta: 1.0
sweep: {}
replications: 3
seed: 1
max_observations: 500000000
jobs: null
output: tests/harness/stored/version1/warmup
report: false
backend: {name: local}
process:
  ar1: {_target_: processes.AR1, phi: 0.995, mean: 100.0, noise_sd: 1.0, start: 0.0}
procedure:
  schruben: {_target_: procedures.warmup.Schruben, n: 10000, level: 0.05, direction: either,
    step: 0.1}
  welch: {_target_: procedures.warmup.Welch, n: 10000, runs: 10, window: null, tolerance: 2.0}
