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
replications: 8
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: 1
output: styled
report: false
published: null
require: {}
tables:
  names: {}
  caption: Two
  label: null
  columns: null
  style: paper
backend: {name: local}
process:
  ar1: {_target_: processes.AR1, phi: 0.5, mean: 100.0, noise_sd: 1.0, start: 0.0}
procedure:
  nbm: {_target_: procedures.variance.NBM, n: 2000, warmup: 100, batches: 20, batch_size: null}
  obm: {_target_: procedures.variance.OBM, n: 2000, warmup: 100, batches: 20, batch_size: null,
    overlap: 1.0}
left_at_default:
  values:
    process:
      ar1: {_target_: processes.AR1, mean: 100.0, noise_sd: 1.0, start: 0.0}
    procedure:
      nbm: {_target_: procedures.variance.NBM, batches: 20, batch_size: null}
      obm: {_target_: procedures.variance.OBM, batches: 20, batch_size: null, overlap: 1.0}
  files:
    process: [ar1]
    procedure: [nbm, obm]
