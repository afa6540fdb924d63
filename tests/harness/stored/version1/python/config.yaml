study: null
targets: [mean, 'above:0.0']
restrict_targets: {}
confidence: [0.95]
joint: false
precision: [null]
absolute_precision: [null]
delta: 1.0
replications: 8
seed: 1
max_observations: 500000000
jobs: 1
backend: local
output: tests/harness/stored/version1/python
report: false
process:
  ar1: {_target_: processes.ar1.AR1, phi: 0.5, mean: 100.0, noise_sd: 1.0, start: 0.0}
procedure:
  nskart: {_target_: procedures.mean.n_skart.NSkart, n: 2000, warmup: null, batches: 1280,
    skewed_batch_size: 16, data_skew_limit: 4.0, batch_skew_limit: 0.5, max_spacer: 10,
    skewed_max_spacer: 3, randomness_level: 0.2, batch_growth: 1.4142135623730951,
    count_shrink: 0.9, max_batches: 1024, wild_values: 2}
  nbm:
    _target_: procedures.variance.batch_means.NBM
    n: 2000
    warmup: {_target_: procedures.warmup.mser.MSER, n: null, batch_size: 5}
    batches: 20
    batch_size: null
