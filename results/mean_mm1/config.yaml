study: null
targets: [mean]
restrict_targets: {}
restrict_processes: {}
per_process: {}
confidence: 0.95
joint: false
bonferroni: []
precision: 0.075
absolute_precision: null
delta: 1.0
sweep:
  procedure:
    naive:
      warmup: [mser, 2000]
    nbm:
      warmup: [mser, 2000]
    obm:
      warmup: [mser, 2000]
    area:
      warmup: [mser, 2000]
    cvm:
      warmup: [mser, 2000]
    overlapping_area:
      warmup: [mser, 2000]
    overlapping_cvm:
      warmup: [mser, 2000]
    area_nbm:
      warmup: [mser, 2000]
    spectral:
      warmup: [mser, 2000]
    heidelberger_welch:
      warmup: [mser, 2000]
    autoregressive:
      warmup: [mser, 2000]
    fishman_batches:
      warmup: [mser, 2000]
    replication_deletion:
      warmup: [mser, 2000]
search: {}
replications: 1000
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/mean_mm1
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
  mm1_heavy: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0, initial_customers: 113}
procedure:
  n_skart: {_target_: procedures.mean.NSkart, n: 100000, warmup: null, batches: 1280,
    skewed_batch_size: 16, data_skew_limit: 4.0, batch_skew_limit: 0.5, max_spacer: 10,
    skewed_max_spacer: 3, randomness_level: 0.2, batch_growth: 1.4142135623730951,
    count_shrink: 0.9, max_batches: 1024, wild_values: 2}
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
  fishman_batches: {_target_: procedures.mean.FishmanBatches, n: 100000, warmup: null,
    randomness_level: 0.05, two_sided: false, min_batches: 8}
  replication_deletion: {_target_: procedures.mean.ReplicationDeletion, n: 20000,
    warmup: null, runs: 5, whole_runs: false}
  skart: {_target_: procedures.mean.Skart, batches: 1280, skewed_batch_size: 16, data_skew_limit: 4.0,
    batch_skew_limit: 0.5, max_spacer: 10, skewed_max_spacer: 3, randomness_level: 0.2,
    batch_growth: 1.4142135623730951, count_shrink: 0.9, max_batches: 1024, min_growth: 1.05,
    max_growth: 2.0}
  law_carson: {_target_: procedures.mean.LawCarson, batches: 40, tested_batches: 400,
    first_batch_size: 2, max_correlation: 0.4}
  fnb: {_target_: procedures.mean.FNB, n: 100000, min_length: 10000, l_upper: 30,
    first_batches: null, first_batch_size: null, double_unit_batches: true}
  sqrt_rule: {_target_: procedures.mean.SqrtRule, n: 100000, min_length: 10000, l_upper: 30,
    first_batches: null, first_batch_size: null, double_unit_batches: true}
  lbatch: {_target_: procedures.mean.LBatch, n: 100000, min_length: 10000, l_upper: 30,
    first_batches: null, first_batch_size: null, double_unit_batches: true, randomness_level: 0.1}
  abatch: {_target_: procedures.mean.ABatch, n: 100000, min_length: 10000, l_upper: 30,
    first_batches: null, first_batch_size: null, double_unit_batches: true, randomness_level: 0.1}
  heidelberger_welch_sequential: {_target_: procedures.mean.HeidelbergerWelchSequential,
    n: 100000, min_length: 10000, growth: 1.5, min_batches: 100, points: 25, degree: 2}
  asap3: {_target_: procedures.mean.ASAP3, first_batch_size: 16, warmup_batches: 4,
    normality_level: 0.1, level_decay: 0.18421, max_correlation: 0.8, correlation_level: 0.01,
    max_batches: 1500, min_growth: 1.4142135623730951, max_growth: 4.0}
  spsts: {_target_: procedures.mean.SPSTS, batches: 40, first_batch_size: 2048, randomness_level: 0.2,
    normality_level: 0.05, level_decay: 0.184206, batch_growth: 1.4142135623730951,
    overlap: 0.75, max_batches: 64, min_growth: 1.05, max_growth: 1.3}
  nakayama: {_target_: procedures.mean.Nakayama, batches: 20, batch_size: 4096, weight: constant}
left_at_default:
  values:
    process:
      mm1_heavy: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0, initial_customers: 113}
    procedure:
      n_skart: {_target_: procedures.mean.NSkart, n: 100000, warmup: null, batches: 1280,
        skewed_batch_size: 16, data_skew_limit: 4.0, batch_skew_limit: 0.5, max_spacer: 10,
        skewed_max_spacer: 3, randomness_level: 0.2, batch_growth: 1.4142135623730951,
        count_shrink: 0.9, max_batches: 1024, wild_values: 2}
      naive: {_target_: procedures.variance.Naive, n: 100000}
      nbm: {_target_: procedures.variance.NBM, n: 100000, batches: 20, batch_size: null}
      obm: {_target_: procedures.variance.OBM, n: 100000, batches: 20, batch_size: null,
        overlap: 1.0}
      area: {_target_: procedures.variance.Area, n: 100000, batches: 20, batch_size: null,
        weight: constant, frequency: 1}
      cvm: {_target_: procedures.variance.CvM, n: 100000, batches: 20, batch_size: null,
        weight: constant}
      overlapping_area: {_target_: procedures.variance.OverlappingArea, n: 100000,
        batches: 20, batch_size: null, weight: constant, frequency: 1}
      overlapping_cvm: {_target_: procedures.variance.OverlappingCvM, n: 100000, batches: 20,
        batch_size: null, weight: constant}
      area_nbm: {_target_: procedures.variance.AreaNBM, n: 100000, batches: 20, batch_size: null,
        weight: constant, frequency: 1}
      spectral: {_target_: procedures.variance.Spectral, n: 100000, window: bartlett,
        bandwidth: null, bandwidth_fraction: 0.05}
      heidelberger_welch: {_target_: procedures.variance.HeidelbergerWelch, n: 100000,
        batches: 1000, batch_size: null, points: 25, degree: 2}
      autoregressive: {_target_: procedures.variance.Autoregressive, n: 100000, max_order: 50,
        level: 0.05}
      regenerative: {_target_: procedures.mean.Regenerative, n: 100000, warmup: null,
        method: classical, regeneration_state: 0.0, min_cycles: 10, resamples: 999,
        seed: 0}
      regenerative_jackknife: {_target_: procedures.mean.Regenerative, n: 100000,
        warmup: null, method: jackknife, regeneration_state: 0.0, min_cycles: 10,
        resamples: 999, seed: 0}
      fishman_batches: {_target_: procedures.mean.FishmanBatches, n: 100000, randomness_level: 0.05,
        two_sided: false, min_batches: 8}
      replication_deletion: {_target_: procedures.mean.ReplicationDeletion, whole_runs: false}
      skart: {_target_: procedures.mean.Skart, batches: 1280, skewed_batch_size: 16,
        data_skew_limit: 4.0, batch_skew_limit: 0.5, max_spacer: 10, skewed_max_spacer: 3,
        randomness_level: 0.2, batch_growth: 1.4142135623730951, count_shrink: 0.9,
        max_batches: 1024, min_growth: 1.05, max_growth: 2.0}
      law_carson: {_target_: procedures.mean.LawCarson, batches: 40, tested_batches: 400,
        first_batch_size: 2, max_correlation: 0.4}
      fnb: {_target_: procedures.mean.FNB, n: 100000, min_length: 10000, l_upper: 30,
        first_batches: null, first_batch_size: null, double_unit_batches: true}
      sqrt_rule: {_target_: procedures.mean.SqrtRule, n: 100000, min_length: 10000,
        l_upper: 30, first_batches: null, first_batch_size: null, double_unit_batches: true}
      lbatch: {_target_: procedures.mean.LBatch, n: 100000, min_length: 10000, l_upper: 30,
        first_batches: null, first_batch_size: null, double_unit_batches: true, randomness_level: 0.1}
      abatch: {_target_: procedures.mean.ABatch, n: 100000, min_length: 10000, l_upper: 30,
        first_batches: null, first_batch_size: null, double_unit_batches: true, randomness_level: 0.1}
      heidelberger_welch_sequential: {_target_: procedures.mean.HeidelbergerWelchSequential,
        n: 100000, min_length: 10000, growth: 1.5, min_batches: 100, points: 25, degree: 2}
      asap3: {_target_: procedures.mean.ASAP3, first_batch_size: 16, warmup_batches: 4,
        normality_level: 0.1, level_decay: 0.18421, max_correlation: 0.8, correlation_level: 0.01,
        max_batches: 1500, min_growth: 1.4142135623730951, max_growth: 4.0}
      spsts: {_target_: procedures.mean.SPSTS, batches: 40, first_batch_size: 2048,
        randomness_level: 0.2, normality_level: 0.05, level_decay: 0.184206, batch_growth: 1.4142135623730951,
        overlap: 0.75, max_batches: 64, min_growth: 1.05, max_growth: 1.3}
      nakayama: {_target_: procedures.mean.Nakayama, batches: 20, batch_size: 4096,
        weight: constant}
  files:
    process: [mm1_heavy]
    procedure: [n_skart, naive, nbm, obm, area, cvm, overlapping_area, overlapping_cvm,
      area_nbm, spectral, heidelberger_welch, autoregressive, regenerative, regenerative_jackknife,
      fishman_batches, replication_deletion, skart, law_carson, fnb, sqrt_rule, lbatch,
      abatch, heidelberger_welch_sequential, asap3, spsts, nakayama]
