study: null
targets: [0.3, 0.5, 0.7, 0.9, 0.95, 0.99, 0.995]
restrict_targets:
  sequem: [0.95, 0.99, 0.995]
restrict_processes: {}
per_process: {}
confidence: 0.95
joint: false
bonferroni: []
precision: [null, 0.02]
absolute_precision: null
delta: 1.0
sweep: {}
search: {}
replications: 1000
mc_error: {}
seed: 1
max_observations: 2000000000
time_limit: null
jobs: null
output: results/table1
report: false
published: null
require:
  published: close
  except:
  - procedure: sequest
    p: [0.99, 0.995]
  - {procedure: sequest, p: 0.5, measure: abs_bias}
  - procedure: sequest
    p: 0.9
    precision: null
    measure: [batch_size, sample_size]
  - {procedure: sequest, p: 0.95, precision: null, measure: abs_bias}
  - {procedure: sequem}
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
  sqsts: {_target_: procedures.quantile.SQSTS, weight: constant, frequency: 1, batches: 64,
    first_batch_size: 512, tail_batch_size: 4096, tail_probability: 0.05, randomness_level: 0.3,
    normality_level: 0.3, level_decay: 0.2, level_power: 2.3, merged_batches: 4, max_batches: 64,
    min_growth: 1.05, max_growth: 1.3}
  sequest: {_target_: procedures.quantile.Sequest, first_batch_size: 128, warmup_batches: 64,
    max_tied_doublings: 7, untested_doublings: 0, two_sided: false, randomness_level: 0.25,
    final_level: 0.001, level_ratio: 0.6, skewness_batches: 128, skewness_bound: null,
    bound_decay: 2.82888, skewness_rounds: 50, min_skewness_growth: 1.05, first_growth_cap: 2.0,
    last_growth_cap: 1.1, batches: 32, merged_batches: 4, min_growth: 1.02, max_growth: 2.0}
  sequem: {_target_: procedures.quantile.Sequem, first_batch_size: 128, warmup_batches: 64,
    max_tied_doublings: 7, untested_doublings: 0, two_sided: false, randomness_level: 0.25,
    final_level: 0.001, level_ratio: 0.6, skewness_batches: 32, skewness_bound: 0.6,
    bound_decay: 0.0, skewness_rounds: 50, min_skewness_growth: 1.05, first_growth_cap: 2.0,
    last_growth_cap: 1.1, batches: 32, merged_batches: 2, min_growth: 1.02, max_growth: 2.0,
    transformed_level: 0.9}
left_at_default:
  values:
    process:
      mm1_heavy: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0, initial_customers: 113}
    procedure:
      sqsts: {_target_: procedures.quantile.SQSTS, weight: constant, frequency: 1,
        batches: 64, first_batch_size: 512, tail_batch_size: 4096, tail_probability: 0.05,
        randomness_level: 0.3, normality_level: 0.3, level_decay: 0.2, level_power: 2.3,
        merged_batches: 4, max_batches: 64, min_growth: 1.05, max_growth: 1.3}
      sequest: {_target_: procedures.quantile.Sequest, first_batch_size: 128, warmup_batches: 64,
        max_tied_doublings: 7, untested_doublings: 0, two_sided: false, randomness_level: 0.25,
        final_level: 0.001, level_ratio: 0.6, skewness_batches: 128, skewness_bound: null,
        bound_decay: 2.82888, skewness_rounds: 50, min_skewness_growth: 1.05, first_growth_cap: 2.0,
        last_growth_cap: 1.1, batches: 32, merged_batches: 4, min_growth: 1.02, max_growth: 2.0}
      sequem: {_target_: procedures.quantile.Sequem, first_batch_size: 128, warmup_batches: 64,
        max_tied_doublings: 7, untested_doublings: 0, two_sided: false, randomness_level: 0.25,
        final_level: 0.001, level_ratio: 0.6, skewness_batches: 32, skewness_bound: 0.6,
        bound_decay: 0.0, skewness_rounds: 50, min_skewness_growth: 1.05, first_growth_cap: 2.0,
        last_growth_cap: 1.1, batches: 32, merged_batches: 2, min_growth: 1.02, max_growth: 2.0,
        transformed_level: 0.9}
  files:
    process: [mm1_heavy]
    procedure: [sqsts, sequest, sequem]
