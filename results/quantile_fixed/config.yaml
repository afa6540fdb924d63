study: null
targets: [0.9]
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
    sectioning:
      warmup: [mser, 2000]
    sts_quantile:
      warmup: [mser, 2000]
    combined_quantile:
      warmup: [mser, 2000]
    obq:
      warmup: [mser, 2000]
    heidelberger_lewis:
      warmup: [mser, 2000]
    replication_quantile:
      warmup: [mser, 2000]
    cornish_fisher:
      warmup: [mser, 2000]
    order_statistic:
      warmup: [mser, 2000]
search: {}
replications: 1000
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/quantile_fixed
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
  fquest:
    _target_: procedures.quantile.FQuest
    n: 1000000
    warmup: null
    weight: constant
    warmup_batches: 50
    first_batch_size: 500
    warmup_level: 0.3
    batch_counts: [32, 24, 16, 10]
    test_level: 0.3
  firquest: {_target_: procedures.quantile.FIRQuest, n: 100000, warmup: null, runs: 10,
    weight: constant, warmup_batches: 25, first_batch_size: 500, warmup_level: 0.3,
    test_level: 0.3}
  sectioning: {_target_: procedures.quantile.Sectioning, n: 1000000, warmup: null,
    batches: 16, batch_size: null}
  sts_quantile: {_target_: procedures.quantile.STSQuantile, n: 1000000, warmup: null,
    batches: 16, batch_size: null, weight: constant}
  combined_quantile: {_target_: procedures.quantile.CombinedQuantile, n: 1000000,
    warmup: null, batches: 16, batch_size: null, weight: constant}
  obq: {_target_: procedures.quantile.OBQ, n: 1000000, warmup: null, batches: 16,
    batch_size: null, freedom_factor: 1.5}
  heidelberger_lewis: {_target_: procedures.quantile.HeidelbergerLewis, n: 1000000,
    warmup: null, batches: 10, transformed_level: 0.5}
  seila: {_target_: procedures.quantile.Seila, n: 1000000, warmup: null, batches: 10,
    regeneration_state: 0.0}
  replication_quantile: {_target_: procedures.quantile.ReplicationQuantile, n: 100000,
    warmup: null, runs: 10, whole_runs: false}
  cornish_fisher: {_target_: procedures.quantile.CornishFisher, n: 1000000, warmup: null,
    batches: 16}
  order_statistic: {_target_: procedures.quantile.OrderStatistic, n: 1000000, warmup: null}
left_at_default:
  values:
    process:
      mm1_heavy: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0, initial_customers: 113}
    procedure:
      fquest:
        _target_: procedures.quantile.FQuest
        n: 1000000
        warmup: null
        weight: constant
        warmup_batches: 50
        first_batch_size: 500
        warmup_level: 0.3
        batch_counts: [32, 24, 16, 10]
        test_level: 0.3
      firquest: {_target_: procedures.quantile.FIRQuest, n: 100000, warmup: null,
        runs: 10, weight: constant, warmup_batches: 25, first_batch_size: 500, warmup_level: 0.3,
        test_level: 0.3}
      sectioning: {_target_: procedures.quantile.Sectioning, n: 1000000, batches: 16,
        batch_size: null}
      sts_quantile: {_target_: procedures.quantile.STSQuantile, n: 1000000, batches: 16,
        batch_size: null, weight: constant}
      combined_quantile: {_target_: procedures.quantile.CombinedQuantile, n: 1000000,
        batches: 16, batch_size: null, weight: constant}
      obq: {_target_: procedures.quantile.OBQ, n: 1000000, batches: 16, batch_size: null,
        freedom_factor: 1.5}
      heidelberger_lewis: {_target_: procedures.quantile.HeidelbergerLewis, n: 1000000,
        batches: 10, transformed_level: 0.5}
      seila: {_target_: procedures.quantile.Seila, n: 1000000, warmup: null, batches: 10,
        regeneration_state: 0.0}
      replication_quantile: {_target_: procedures.quantile.ReplicationQuantile, n: 100000,
        runs: 10, whole_runs: false}
      cornish_fisher: {_target_: procedures.quantile.CornishFisher, n: 1000000, batches: 16}
      order_statistic: {_target_: procedures.quantile.OrderStatistic, n: 1000000}
  files:
    process: [mm1_heavy]
    procedure: [fquest, firquest, sectioning, sts_quantile, combined_quantile, obq,
      heidelberger_lewis, seila, replication_quantile, cornish_fisher, order_statistic]
