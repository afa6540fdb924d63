study: null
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
jobs: 1
output: results/baselines/mean_fixed_more
report: false
published: null
tables:
  names: {}
  caption: null
  label: null
  columns: null
backend: {name: local}
process:
  mm1: {_target_: processes.MM1, arrival_rate: 0.5, service_rate: 1.0, initial_customers: 20}
procedure:
  orthonormal_area: {_target_: procedures.variance.OrthonormalArea, n: 100000, warmup: null,
    batches: 20, batch_size: null, frequencies: 2}
  folded_area: {_target_: procedures.variance.FoldedArea, n: 100000, warmup: null,
    batches: 20, batch_size: null, weight: constant, frequency: 1}
  jackknifed_area: {_target_: procedures.variance.JackknifedArea, n: 100000, warmup: null,
    batches: 80, batch_size: null}
  combined_overlapping: {_target_: procedures.variance.CombinedOverlapping, n: 100000,
    warmup: null, batches: 20, batch_size: null, sizes: 3}
  nbm: {_target_: procedures.variance.NBM, n: 100000, warmup: null, batches: 20, batch_size: least_mse}
  obm: {_target_: procedures.variance.OBM, n: 100000, warmup: null, batches: 20, batch_size: least_mse,
    overlap: 1.0}
left_at_default:
  values:
    process:
      mm1: {_target_: processes.MM1, service_rate: 1.0}
    procedure:
      orthonormal_area: {_target_: procedures.variance.OrthonormalArea, warmup: null,
        batches: 20, batch_size: null, frequencies: 2}
      folded_area: {_target_: procedures.variance.FoldedArea, warmup: null, batches: 20,
        batch_size: null, weight: constant, frequency: 1}
      jackknifed_area: {_target_: procedures.variance.JackknifedArea, warmup: null,
        batches: 80, batch_size: null}
      combined_overlapping: {_target_: procedures.variance.CombinedOverlapping, warmup: null,
        batches: 20, batch_size: null, sizes: 3}
      nbm: {_target_: procedures.variance.NBM, warmup: null, batches: 20}
      obm: {_target_: procedures.variance.OBM, warmup: null, batches: 20, overlap: 1.0}
  files:
    process: [mm1]
    procedure: [orthonormal_area, folded_area, jackknifed_area, combined_overlapping,
      nbm, obm]
