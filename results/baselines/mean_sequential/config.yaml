study: null
targets: [mean]
restrict_targets: {}
restrict_processes: {}
per_process: {}
confidence: 0.95
joint: false
precision: 0.05
absolute_precision: null
delta: 1.0
sweep: {}
replications: 100
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/baselines/mean_sequential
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
  law_carson: {_target_: procedures.mean.LawCarson, batches: 40, tested_batches: 400,
    first_batch_size: 2, max_correlation: 0.4}
  fnb: {_target_: procedures.mean.FNB, n: 100000, min_length: 10000, first_batches: 7,
    first_batch_size: 5}
  sqrt_rule: {_target_: procedures.mean.SqrtRule, n: 100000, min_length: 10000, first_batches: 7,
    first_batch_size: 5}
  lbatch: {_target_: procedures.mean.LBatch, n: 100000, min_length: 10000, first_batches: 7,
    first_batch_size: 5, randomness_level: 0.1}
  abatch: {_target_: procedures.mean.ABatch, n: 100000, min_length: 10000, first_batches: 7,
    first_batch_size: 5, randomness_level: 0.1}
  heidelberger_welch_sequential: {_target_: procedures.mean.HeidelbergerWelchSequential,
    n: 100000, min_length: 10000, growth: 1.5, min_batches: 100, points: 25, degree: 2}
  asap3: {_target_: procedures.mean.ASAP3, first_batch_size: 16, warmup_batches: 4,
    normality_level: 0.1, level_decay: 0.18421, max_correlation: 0.8, correlation_level: 0.01,
    max_batches: 1500, min_growth: 1.4142135623730951, max_growth: 4.0}
  skart: {_target_: procedures.mean.Skart, batches: 1280, skewed_batch_size: 16, data_skew_limit: 4.0,
    batch_skew_limit: 0.5, max_spacer: 10, skewed_max_spacer: 3, randomness_level: 0.2,
    batch_growth: 1.4142135623730951, count_shrink: 0.9, max_batches: 1024, min_growth: 1.05,
    max_growth: 2.0}
  spsts: {_target_: procedures.mean.SPSTS, batches: 40, first_batch_size: 2048, randomness_level: 0.2,
    normality_level: 0.05, level_decay: 0.184206, batch_growth: 1.4142135623730951,
    overlap: 0.75, max_batches: 64, min_growth: 1.05, max_growth: 1.3}
  nakayama: {_target_: procedures.mean.Nakayama, batches: 20, batch_size: 4096, weight: constant}
left_at_default:
  values:
    process:
      mm1: {_target_: processes.MM1, service_rate: 1.0}
    procedure:
      law_carson: {_target_: procedures.mean.LawCarson, batches: 40, tested_batches: 400,
        first_batch_size: 2, max_correlation: 0.4}
      fnb: {_target_: procedures.mean.FNB, n: 100000, min_length: 10000, first_batches: 7,
        first_batch_size: 5}
      sqrt_rule: {_target_: procedures.mean.SqrtRule, n: 100000, min_length: 10000,
        first_batches: 7, first_batch_size: 5}
      lbatch: {_target_: procedures.mean.LBatch, n: 100000, min_length: 10000, first_batches: 7,
        first_batch_size: 5, randomness_level: 0.1}
      abatch: {_target_: procedures.mean.ABatch, n: 100000, min_length: 10000, first_batches: 7,
        first_batch_size: 5, randomness_level: 0.1}
      heidelberger_welch_sequential: {_target_: procedures.mean.HeidelbergerWelchSequential,
        n: 100000, min_length: 10000, growth: 1.5, min_batches: 100, points: 25, degree: 2}
      asap3: {_target_: procedures.mean.ASAP3, first_batch_size: 16, warmup_batches: 4,
        normality_level: 0.1, level_decay: 0.18421, max_correlation: 0.8, correlation_level: 0.01,
        max_batches: 1500, min_growth: 1.4142135623730951, max_growth: 4.0}
      skart: {_target_: procedures.mean.Skart, batches: 1280, skewed_batch_size: 16,
        data_skew_limit: 4.0, batch_skew_limit: 0.5, max_spacer: 10, skewed_max_spacer: 3,
        randomness_level: 0.2, batch_growth: 1.4142135623730951, count_shrink: 0.9,
        max_batches: 1024, min_growth: 1.05, max_growth: 2.0}
      spsts: {_target_: procedures.mean.SPSTS, batches: 40, first_batch_size: 2048,
        randomness_level: 0.2, normality_level: 0.05, level_decay: 0.184206, batch_growth: 1.4142135623730951,
        overlap: 0.75, max_batches: 64, min_growth: 1.05, max_growth: 1.3}
      nakayama: {_target_: procedures.mean.Nakayama, batches: 20, batch_size: 4096,
        weight: constant}
  files:
    process: [mm1]
    procedure: [law_carson, fnb, sqrt_rule, lbatch, abatch, heidelberger_welch_sequential,
      asap3, skart, spsts, nakayama]
