study: variance
targets: [mean]
restrict_targets: {}
restrict_processes: {}
per_process: {}
confidence: 0.95
joint: false
precision: null
absolute_precision: null
delta: 1.0
sweep:
  procedure: {n: 20000}
replications: 100
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/baselines/variance
report: false
published: null
tables:
  names: {}
  caption: null
  label: null
  columns: null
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
left_at_default:
  values:
    process:
      ar1: {_target_: processes.AR1, mean: 100.0, noise_sd: 1.0}
    procedure:
      nbm: {_target_: procedures.variance.NBM, warmup: null, batches: 20, batch_size: null}
      obm: {_target_: procedures.variance.OBM, warmup: null, batches: 20, batch_size: null,
        overlap: 1.0}
      area: {_target_: procedures.variance.Area, warmup: null, batches: 20, batch_size: null,
        weight: constant, frequency: 1}
      cvm: {_target_: procedures.variance.CvM, warmup: null, batches: 20, batch_size: null,
        weight: constant}
  files:
    process: [ar1]
    procedure: [nbm, obm, area, cvm]
