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
search: {}
replications: 1000
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/mean_testbed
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
  ar1: {_target_: processes.AR1, phi: 0.995, mean: 100.0, noise_sd: 1.0, start: 0.0}
  arma:
    _target_: processes.ARMA
    ar: [1.49, -0.495]
    ma: [0.4]
    mean: 100.0
    noise_sd: 1.0
    start: 0.0
  artop: {_target_: processes.ARTOP, phi: 0.995, shape: 2.1, minimum: 1.0, start: 3.4}
  multimodal:
    _target_: processes.Multimodal
    weights: [0.31, 0.58, 0.11]
    means: [10.0, 20.0, 35.0]
    sds: [0.5, 1.0, 0.5]
    switch_probability: 0.01
    start: 0
  mm1_heavy: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0, initial_customers: 113}
  mh21: {_target_: processes.MH21, arrival_rate: 1.0, service_rate: 1.25, service_scv: 4.0,
    initial_customers: 0}
  mm1_lifo: {_target_: processes.MM1LIFO, arrival_rate: 1.0, service_rate: 1.25, initial_customers: 0}
  tandem:
    _target_: processes.Tandem
    arrival_rate: 0.8
    service_rates: [1.0, 1.0]
    initial_customers: 0
procedure:
  n_skart: {_target_: procedures.mean.NSkart, n: 100000, warmup: null, batches: 1280,
    skewed_batch_size: 16, data_skew_limit: 4.0, batch_skew_limit: 0.5, max_spacer: 10,
    skewed_max_spacer: 3, randomness_level: 0.2, batch_growth: 1.4142135623730951,
    count_shrink: 0.9, max_batches: 1024, wild_values: 2}
  naive: {_target_: procedures.variance.Naive, n: 100000, warmup: null}
  nbm: {_target_: procedures.variance.NBM, n: 100000, warmup: null, batches: 20, batch_size: null}
  obm: {_target_: procedures.variance.OBM, n: 100000, warmup: null, batches: 20, batch_size: null,
    overlap: 1.0}
  skart: {_target_: procedures.mean.Skart, batches: 1280, skewed_batch_size: 16, data_skew_limit: 4.0,
    batch_skew_limit: 0.5, max_spacer: 10, skewed_max_spacer: 3, randomness_level: 0.2,
    batch_growth: 1.4142135623730951, count_shrink: 0.9, max_batches: 1024, min_growth: 1.05,
    max_growth: 2.0}
  law_carson: {_target_: procedures.mean.LawCarson, batches: 40, tested_batches: 400,
    first_batch_size: 2, max_correlation: 0.4}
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
left_at_default:
  values:
    process:
      ar1: {_target_: processes.AR1, phi: 0.995, mean: 100.0, noise_sd: 1.0, start: 0.0}
      arma:
        _target_: processes.ARMA
        ar: [1.49, -0.495]
        ma: [0.4]
        mean: 100.0
        noise_sd: 1.0
        start: 0.0
      artop: {_target_: processes.ARTOP, phi: 0.995, shape: 2.1, minimum: 1.0, start: 3.4}
      multimodal:
        _target_: processes.Multimodal
        weights: [0.31, 0.58, 0.11]
        means: [10.0, 20.0, 35.0]
        sds: [0.5, 1.0, 0.5]
        switch_probability: 0.01
        start: 0
      mm1_heavy: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0, initial_customers: 113}
      mh21: {_target_: processes.MH21, arrival_rate: 1.0, service_rate: 1.25, service_scv: 4.0,
        initial_customers: 0}
      mm1_lifo: {_target_: processes.MM1LIFO, arrival_rate: 1.0, service_rate: 1.25,
        initial_customers: 0}
      tandem:
        _target_: processes.Tandem
        arrival_rate: 0.8
        service_rates: [1.0, 1.0]
        initial_customers: 0
    procedure:
      n_skart: {_target_: procedures.mean.NSkart, n: 100000, warmup: null, batches: 1280,
        skewed_batch_size: 16, data_skew_limit: 4.0, batch_skew_limit: 0.5, max_spacer: 10,
        skewed_max_spacer: 3, randomness_level: 0.2, batch_growth: 1.4142135623730951,
        count_shrink: 0.9, max_batches: 1024, wild_values: 2}
      naive: {_target_: procedures.variance.Naive, n: 100000}
      nbm: {_target_: procedures.variance.NBM, n: 100000, batches: 20, batch_size: null}
      obm: {_target_: procedures.variance.OBM, n: 100000, batches: 20, batch_size: null,
        overlap: 1.0}
      skart: {_target_: procedures.mean.Skart, batches: 1280, skewed_batch_size: 16,
        data_skew_limit: 4.0, batch_skew_limit: 0.5, max_spacer: 10, skewed_max_spacer: 3,
        randomness_level: 0.2, batch_growth: 1.4142135623730951, count_shrink: 0.9,
        max_batches: 1024, min_growth: 1.05, max_growth: 2.0}
      law_carson: {_target_: procedures.mean.LawCarson, batches: 40, tested_batches: 400,
        first_batch_size: 2, max_correlation: 0.4}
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
  files:
    process: [ar1, arma, artop, multimodal, mm1_heavy, mh21, mm1_lifo, tandem]
    procedure: [n_skart, naive, nbm, obm, skart, law_carson, abatch, heidelberger_welch_sequential,
      asap3, spsts]
