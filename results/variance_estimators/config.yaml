study: variance
targets: [mean]
restrict_targets: {}
confidence: 0.95
joint: false
precision: null
absolute_precision: null
delta: 1.0
sweep:
  procedure:
    batch_size: [32, 64, 128, 256, 512, 1024, 2048]
    area:
      weight: [constant, quadratic, cosine]
replications: 2000
seed: 1
max_observations: 500000000
jobs: null
output: results/variance_estimators
report: true
backend: {name: local}
process:
  ar1: {_target_: processes.AR1, phi: 0.9, mean: 100.0, noise_sd: 1.0, start: stationary}
procedure:
  nbm: {_target_: procedures.variance.NBM, n: 100000, warmup: null, batches: 20, batch_size: null}
  obm: {_target_: procedures.variance.OBM, n: 100000, warmup: null, batches: 20, batch_size: null,
    overlap: 1.0}
  area: {_target_: procedures.variance.Area, n: 100000, warmup: null, batches: 20,
    batch_size: null, weight: constant, frequency: 1}
  cvm: {_target_: procedures.variance.CvM, n: 100000, warmup: null, batches: 20, batch_size: null,
    weight: constant}
  overlapping_area: {_target_: procedures.variance.OverlappingArea, n: 100000, warmup: null,
    batches: 20, batch_size: null, weight: constant, frequency: 1}
  overlapping_cvm: {_target_: procedures.variance.OverlappingCvM, n: 100000, warmup: null,
    batches: 20, batch_size: null, weight: constant}
  area_nbm: {_target_: procedures.variance.AreaNBM, n: 100000, warmup: null, batches: 20,
    batch_size: null, weight: constant, frequency: 1}
