study: null
targets: [mean]
restrict_targets: {}
restrict_processes:
  regenerative_sequential: [mm1_heavy, mh21, mm1_lifo, mm1_count, mm1_light]
per_process:
  two_scale:
    precision: [null, 0.005]
  slow_start:
    precision: [null, 0.005]
  heavy_tail: {precision: null}
  level_shift: {precision: null}
  trend: {precision: 0.075}
  random_walk: {precision: null}
  overloaded: {precision: 0.075}
confidence: 0.95
joint: false
bonferroni: []
precision: [null, 0.075]
absolute_precision: null
delta: 1.0
sweep: {}
search: {}
replications: 400
mc_error: {}
seed: 1
max_observations: 30000000
time_limit: null
jobs: null
output: results/league_mean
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
  two_scale: {_target_: processes.TwoScale, mean: 10.0, noise_sd: 1.0, phi: 0.998,
    slow_sd: 0.2}
  slow_start: {_target_: processes.SlowStart, mean: 10.0, noise_sd: 1.0, deficit: 1.0,
    time_constant: 1600.0}
  level_shift: {_target_: processes.LevelShift, mean: 11.0, noise_sd: 1.0, shift: 1.0,
    shift_at: 5000}
  mm1_count: {_target_: processes.MM1Count, arrival_rate: 0.8, service_rate: 1.0,
    initial_customers: 0}
  mm1_light: {_target_: processes.MM1, arrival_rate: 0.3, service_rate: 1.0, initial_customers: 0}
  heavy_tail:
    _target_: processes.IID
    distribution: pareto
    shapes: [1.2]
    loc: 0.0
    scale: 1.0
  two_state:
    _target_: processes.TwoState
    stay_probability: 0.99
    rewards: [5.0, 10.0]
    start: stationary
  central_server:
    _target_: processes.CentralServer
    jobs: 8
    cpu_rate: 1.0
    device_rates: [0.45, 0.05]
    device_probabilities: [0.9, 0.1]
  trend: {_target_: processes.Trend, intercept: 10.0, slope: 0.000125, noise_sd: 1.0}
  random_walk: {_target_: processes.RandomWalk, noise_sd: 1.0, start: 0.0}
  overloaded: {_target_: processes.Overloaded, arrival_rate: 1.05, service_rate: 1.0}
procedure:
  steady: {_target_: procedures.steady.Steady, first_look: 32768, patience: 2000000,
    long_memory: true}
  skart: {_target_: procedures.mean.Skart, batches: 1280, skewed_batch_size: 16, data_skew_limit: 4.0,
    batch_skew_limit: 0.5, max_spacer: 10, skewed_max_spacer: 3, randomness_level: 0.2,
    batch_growth: 1.4142135623730951, count_shrink: 0.9, max_batches: 1024, min_growth: 1.05,
    max_growth: 2.0}
  spsts: {_target_: procedures.mean.SPSTS, batches: 40, first_batch_size: 2048, randomness_level: 0.2,
    normality_level: 0.05, level_decay: 0.184206, batch_growth: 1.4142135623730951,
    overlap: 0.75, max_batches: 64, min_growth: 1.05, max_growth: 1.3}
  asap3: {_target_: procedures.mean.ASAP3, first_batch_size: 16, warmup_batches: 4,
    normality_level: 0.1, level_decay: 0.18421, max_correlation: 0.8, correlation_level: 0.01,
    max_batches: 1500, min_growth: 1.4142135623730951, max_growth: 4.0}
  asap: {_target_: procedures.mean.ASAP, first_batch_size: 16, randomness_level: 0.2,
    normality_level: 0.1, batch_growth: 1.4142135623730951, max_batches: 1500, min_growth: 1.4142135623730951,
    max_growth: 4.0}
  law_carson: {_target_: procedures.mean.LawCarson, batches: 40, tested_batches: 400,
    first_batch_size: 2, max_correlation: 0.4}
  abatch: {_target_: procedures.mean.ABatch, n: 100000, min_length: 10000, l_upper: 30,
    first_batches: null, first_batch_size: null, double_unit_batches: true, randomness_level: 0.1}
  heidelberger_welch_sequential: {_target_: procedures.mean.HeidelbergerWelchSequential,
    n: 100000, min_length: 10000, growth: 1.5, min_batches: 100, points: 25, degree: 2}
  heidelberger_welch_transient: {_target_: procedures.mean.HeidelbergerWelchTransient,
    n: 100000, min_length: 10000, growth: 1.5, min_batches: 200, points: 25, degree: 2,
    level: 0.05, deletions: 5}
  regenerative_sequential: {_target_: procedures.mean.RegenerativeSequential, n: 100000,
    regeneration_state: 0.0, min_cycles: 30, min_length: 10000, min_growth: 1.05,
    max_growth: 2.0}
left_at_default:
  values:
    process:
      ar1: {_target_: processes.AR1, phi: 0.995, mean: 100.0, noise_sd: 1.0, start: 0.0}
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
      two_scale: {_target_: processes.TwoScale, mean: 10.0, noise_sd: 1.0, phi: 0.998,
        slow_sd: 0.2}
      slow_start: {_target_: processes.SlowStart, mean: 10.0, noise_sd: 1.0, deficit: 1.0,
        time_constant: 1600.0}
      level_shift: {_target_: processes.LevelShift, mean: 11.0, noise_sd: 1.0, shift: 1.0,
        shift_at: 5000}
      mm1_count: {_target_: processes.MM1Count, arrival_rate: 0.8, service_rate: 1.0,
        initial_customers: 0}
      mm1_light: {_target_: processes.MM1, arrival_rate: 0.3, service_rate: 1.0, initial_customers: 0}
      heavy_tail:
        _target_: processes.IID
        distribution: pareto
        shapes: [1.2]
        loc: 0.0
        scale: 1.0
      two_state:
        _target_: processes.TwoState
        stay_probability: 0.99
        rewards: [5.0, 10.0]
        start: stationary
      central_server:
        _target_: processes.CentralServer
        jobs: 8
        cpu_rate: 1.0
        device_rates: [0.45, 0.05]
        device_probabilities: [0.9, 0.1]
      trend: {_target_: processes.Trend, intercept: 10.0, slope: 0.000125, noise_sd: 1.0}
      random_walk: {_target_: processes.RandomWalk, noise_sd: 1.0, start: 0.0}
      overloaded: {_target_: processes.Overloaded, arrival_rate: 1.05, service_rate: 1.0}
    procedure:
      steady: {_target_: procedures.steady.Steady, first_look: 32768, patience: 2000000,
        long_memory: true}
      skart: {_target_: procedures.mean.Skart, batches: 1280, skewed_batch_size: 16,
        data_skew_limit: 4.0, batch_skew_limit: 0.5, max_spacer: 10, skewed_max_spacer: 3,
        randomness_level: 0.2, batch_growth: 1.4142135623730951, count_shrink: 0.9,
        max_batches: 1024, min_growth: 1.05, max_growth: 2.0}
      spsts: {_target_: procedures.mean.SPSTS, batches: 40, first_batch_size: 2048,
        randomness_level: 0.2, normality_level: 0.05, level_decay: 0.184206, batch_growth: 1.4142135623730951,
        overlap: 0.75, max_batches: 64, min_growth: 1.05, max_growth: 1.3}
      asap3: {_target_: procedures.mean.ASAP3, first_batch_size: 16, warmup_batches: 4,
        normality_level: 0.1, level_decay: 0.18421, max_correlation: 0.8, correlation_level: 0.01,
        max_batches: 1500, min_growth: 1.4142135623730951, max_growth: 4.0}
      asap: {_target_: procedures.mean.ASAP, first_batch_size: 16, randomness_level: 0.2,
        normality_level: 0.1, batch_growth: 1.4142135623730951, max_batches: 1500,
        min_growth: 1.4142135623730951, max_growth: 4.0}
      law_carson: {_target_: procedures.mean.LawCarson, batches: 40, tested_batches: 400,
        first_batch_size: 2, max_correlation: 0.4}
      abatch: {_target_: procedures.mean.ABatch, n: 100000, min_length: 10000, l_upper: 30,
        first_batches: null, first_batch_size: null, double_unit_batches: true, randomness_level: 0.1}
      heidelberger_welch_sequential: {_target_: procedures.mean.HeidelbergerWelchSequential,
        n: 100000, min_length: 10000, growth: 1.5, min_batches: 100, points: 25, degree: 2}
      heidelberger_welch_transient: {_target_: procedures.mean.HeidelbergerWelchTransient,
        n: 100000, min_length: 10000, growth: 1.5, min_batches: 200, points: 25, degree: 2,
        level: 0.05, deletions: 5}
      regenerative_sequential: {_target_: procedures.mean.RegenerativeSequential,
        n: 100000, regeneration_state: 0.0, min_cycles: 30, min_length: 10000, min_growth: 1.05,
        max_growth: 2.0}
  files:
    process: [ar1, artop, multimodal, mm1_heavy, mh21, mm1_lifo, tandem, two_scale,
      slow_start, level_shift, mm1_count, mm1_light, heavy_tail, two_state, central_server,
      trend, random_walk, overloaded]
    procedure: [steady, skart, spsts, asap3, asap, law_carson, abatch, heidelberger_welch_sequential,
      heidelberger_welch_transient, regenerative_sequential]
