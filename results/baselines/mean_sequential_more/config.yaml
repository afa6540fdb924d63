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
jobs: 1
output: results/baselines/mean_sequential_more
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
  asap: {_target_: procedures.mean.ASAP, first_batch_size: 16, randomness_level: 0.2,
    normality_level: 0.1, batch_growth: 1.4142135623730951, max_batches: 1500, min_growth: 1.4142135623730951,
    max_growth: 4.0}
  regenerative_sequential: {_target_: procedures.mean.RegenerativeSequential, n: 100000,
    regeneration_state: 0.0, min_cycles: 30, min_length: 10000, min_growth: 1.05,
    max_growth: 2.0}
  heidelberger_welch_transient: {_target_: procedures.mean.HeidelbergerWelchTransient,
    n: 100000, min_length: 10000, growth: 1.5, min_batches: 200, points: 25, degree: 2,
    level: 0.05, deletions: 5}
left_at_default:
  values:
    process:
      mm1: {_target_: processes.MM1, service_rate: 1.0}
    procedure:
      asap: {_target_: procedures.mean.ASAP, first_batch_size: 16, randomness_level: 0.2,
        normality_level: 0.1, batch_growth: 1.4142135623730951, max_batches: 1500,
        min_growth: 1.4142135623730951, max_growth: 4.0}
      regenerative_sequential: {_target_: procedures.mean.RegenerativeSequential,
        n: 100000, regeneration_state: 0.0, min_cycles: 30, min_length: 10000, min_growth: 1.05,
        max_growth: 2.0}
      heidelberger_welch_transient: {_target_: procedures.mean.HeidelbergerWelchTransient,
        n: 100000, min_length: 10000, growth: 1.5, min_batches: 200, points: 25, degree: 2,
        level: 0.05, deletions: 5}
  files:
    process: [mm1]
    procedure: [asap, regenerative_sequential, heidelberger_welch_transient]
