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
    batch_size: [32, 64, 128, 256, 512, 1024, 2048]
    nbm:
      batch_size: [32, 64, 128, 256, 512, 1024, 2048, least_mse]
    obm:
      batch_size: [32, 64, 128, 256, 512, 1024, 2048, least_mse]
    area:
      weight: [constant, quadratic, cosine]
search: {}
replications: 800
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/variance_estimators
report: false
published: null
require: {}
tables:
  names: {}
  caption: null
  label: null
  columns: null
  style: null
  across: null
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
  orthonormal_area: {_target_: procedures.variance.OrthonormalArea, n: 100000, warmup: null,
    batches: 20, batch_size: null, frequencies: 2}
  folded_area: {_target_: procedures.variance.FoldedArea, n: 100000, warmup: null,
    batches: 20, batch_size: null, weight: constant, frequency: 1}
  jackknifed_area: {_target_: procedures.variance.JackknifedArea, n: 100000, warmup: null,
    batches: 80, batch_size: null}
  combined_overlapping: {_target_: procedures.variance.CombinedOverlapping, n: 100000,
    warmup: null, batches: 20, batch_size: null, sizes: 3}
left_at_default:
  values:
    process:
      ar1: {_target_: processes.AR1, mean: 100.0, noise_sd: 1.0}
    procedure:
      nbm: {_target_: procedures.variance.NBM, n: 100000, warmup: null, batches: 20}
      obm: {_target_: procedures.variance.OBM, n: 100000, warmup: null, batches: 20,
        overlap: 1.0}
      area: {_target_: procedures.variance.Area, n: 100000, warmup: null, batches: 20,
        frequency: 1}
      cvm: {_target_: procedures.variance.CvM, n: 100000, warmup: null, batches: 20,
        weight: constant}
      overlapping_area: {_target_: procedures.variance.OverlappingArea, n: 100000,
        warmup: null, batches: 20, weight: constant, frequency: 1}
      overlapping_cvm: {_target_: procedures.variance.OverlappingCvM, n: 100000, warmup: null,
        batches: 20, weight: constant}
      area_nbm: {_target_: procedures.variance.AreaNBM, n: 100000, warmup: null, batches: 20,
        weight: constant, frequency: 1}
      orthonormal_area: {_target_: procedures.variance.OrthonormalArea, n: 100000,
        warmup: null, batches: 20, frequencies: 2}
      folded_area: {_target_: procedures.variance.FoldedArea, n: 100000, warmup: null,
        batches: 20, weight: constant, frequency: 1}
      jackknifed_area: {_target_: procedures.variance.JackknifedArea, n: 100000, warmup: null,
        batches: 80}
      combined_overlapping: {_target_: procedures.variance.CombinedOverlapping, n: 100000,
        warmup: null, batches: 20, sizes: 3}
  files:
    process: [ar1]
    procedure: [nbm, obm, area, cvm, overlapping_area, overlapping_cvm, area_nbm,
      orthonormal_area, folded_area, jackknifed_area, combined_overlapping]
