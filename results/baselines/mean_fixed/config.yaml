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
  procedure: {n: 5000}
replications: 100
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/baselines/mean_fixed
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
  naive: {_target_: procedures.variance.Naive, n: 100000, warmup: null}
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
  spectral: {_target_: procedures.variance.Spectral, n: 100000, warmup: null, window: bartlett,
    bandwidth: null, bandwidth_fraction: 0.05}
  heidelberger_welch: {_target_: procedures.variance.HeidelbergerWelch, n: 100000,
    warmup: null, batches: 1000, batch_size: null, points: 25, degree: 2}
  autoregressive: {_target_: procedures.variance.Autoregressive, n: 100000, warmup: null,
    max_order: 50, level: 0.05}
  regenerative: {_target_: procedures.mean.Regenerative, n: 100000, warmup: null,
    method: classical, regeneration_state: 0.0, min_cycles: 10, resamples: 999, seed: 0}
  regenerative_jackknife: {_target_: procedures.mean.Regenerative, n: 100000, warmup: null,
    method: jackknife, regeneration_state: 0.0, min_cycles: 10, resamples: 999, seed: 0}
  regenerative_bootstrap: {_target_: procedures.mean.Regenerative, n: 100000, warmup: null,
    method: bootstrap, regeneration_state: 0.0, min_cycles: 10, resamples: 999, seed: 0}
  fishman_batches: {_target_: procedures.mean.FishmanBatches, n: 100000, warmup: null,
    randomness_level: 0.05, two_sided: false, min_batches: 8}
  replication_deletion: {_target_: procedures.mean.ReplicationDeletion, n: 100000,
    warmup: null, runs: 10}
  n_skart: {_target_: procedures.mean.NSkart, n: 100000, warmup: null, batches: 1280,
    skewed_batch_size: 16, data_skew_limit: 4.0, batch_skew_limit: 0.5, max_spacer: 10,
    skewed_max_spacer: 3, randomness_level: 0.2, batch_growth: 1.4142135623730951,
    count_shrink: 0.9, max_batches: 1024, wild_values: 2}
left_at_default:
  values:
    process:
      mm1: {_target_: processes.MM1, service_rate: 1.0}
    procedure:
      naive: {_target_: procedures.variance.Naive, warmup: null}
      nbm: {_target_: procedures.variance.NBM, warmup: null, batches: 20, batch_size: null}
      obm: {_target_: procedures.variance.OBM, warmup: null, batches: 20, batch_size: null,
        overlap: 1.0}
      area: {_target_: procedures.variance.Area, warmup: null, batches: 20, batch_size: null,
        weight: constant, frequency: 1}
      cvm: {_target_: procedures.variance.CvM, warmup: null, batches: 20, batch_size: null,
        weight: constant}
      overlapping_area: {_target_: procedures.variance.OverlappingArea, warmup: null,
        batches: 20, batch_size: null, weight: constant, frequency: 1}
      overlapping_cvm: {_target_: procedures.variance.OverlappingCvM, warmup: null,
        batches: 20, batch_size: null, weight: constant}
      area_nbm: {_target_: procedures.variance.AreaNBM, warmup: null, batches: 20,
        batch_size: null, weight: constant, frequency: 1}
      spectral: {_target_: procedures.variance.Spectral, warmup: null, window: bartlett,
        bandwidth: null, bandwidth_fraction: 0.05}
      heidelberger_welch: {_target_: procedures.variance.HeidelbergerWelch, warmup: null,
        batches: 1000, batch_size: null, points: 25, degree: 2}
      autoregressive: {_target_: procedures.variance.Autoregressive, warmup: null,
        max_order: 50, level: 0.05}
      regenerative: {_target_: procedures.mean.Regenerative, warmup: null, method: classical,
        regeneration_state: 0.0, min_cycles: 10, resamples: 999, seed: 0}
      regenerative_jackknife: {_target_: procedures.mean.Regenerative, warmup: null,
        method: jackknife, regeneration_state: 0.0, min_cycles: 10, resamples: 999,
        seed: 0}
      regenerative_bootstrap: {_target_: procedures.mean.Regenerative, warmup: null,
        method: bootstrap, regeneration_state: 0.0, min_cycles: 10, resamples: 999,
        seed: 0}
      fishman_batches: {_target_: procedures.mean.FishmanBatches, warmup: null, randomness_level: 0.05,
        two_sided: false, min_batches: 8}
      replication_deletion: {_target_: procedures.mean.ReplicationDeletion, warmup: null,
        runs: 10}
      n_skart: {_target_: procedures.mean.NSkart, warmup: null, batches: 1280, skewed_batch_size: 16,
        data_skew_limit: 4.0, batch_skew_limit: 0.5, max_spacer: 10, skewed_max_spacer: 3,
        randomness_level: 0.2, batch_growth: 1.4142135623730951, count_shrink: 0.9,
        max_batches: 1024, wild_values: 2}
  files:
    process: [mm1]
    procedure: [naive, nbm, obm, area, cvm, overlapping_area, overlapping_cvm, area_nbm,
      spectral, heidelberger_welch, autoregressive, regenerative, regenerative_jackknife,
      regenerative_bootstrap, fishman_batches, replication_deletion, n_skart]
