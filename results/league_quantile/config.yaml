study: null
targets: [0.5]
restrict_targets:
  sequem: [0.95]
restrict_processes: {}
per_process:
  iid:
    targets: [0.5, 0.95]
  ar1:
    targets: [0.5, 0.95]
  mm1_heavy:
    targets: [0.5, 0.95]
  mm1_lifo:
    targets: [0.5, 0.95]
  two_scale:
    targets: [0.5, 0.95]
  heavy_tail:
    targets: [0.5, 0.95]
  multimodal:
    targets: [0.3, 0.5, 0.9]
  mm1_light:
    targets: [0.5, 0.9]
  central_server:
    targets: [0.5, 0.9]
  two_state:
    targets: [0.3]
confidence: 0.95
joint: false
bonferroni: []
precision: null
absolute_precision: null
delta: 1.0
sweep: {}
search: {}
replications: 400
mc_error: {}
seed: 1
max_observations: 50000000
time_limit: null
jobs: null
output: results/league_quantile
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
  iid:
    _target_: processes.IID
    distribution: norm
    shapes: []
    loc: 0.0
    scale: 1.0
  ar1: {_target_: processes.AR1, phi: 0.995, mean: 100.0, noise_sd: 1.0, start: 0.0}
  multimodal:
    _target_: processes.Multimodal
    weights: [0.31, 0.58, 0.11]
    means: [10.0, 20.0, 35.0]
    sds: [0.5, 1.0, 0.5]
    switch_probability: 0.01
    start: 0
  mm1_heavy: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0, initial_customers: 113}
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
  raatikainen:
    _target_: procedures.quantile.Raatikainen
    first_batch_size: 512
    min_batches: 100
    growth: 1.5
    points: 25
    degree: 2
    other_quantiles: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99]
  chen_kelton: {_target_: procedures.quantile.ChenKelton, runs: 3, max_runs: 32, spaced_observations: 4000,
    test_level: 0.1, max_gap: 65536, min_growth: 1.1, max_growth: 2.0}
left_at_default:
  values:
    process:
      iid:
        _target_: processes.IID
        distribution: norm
        shapes: []
        loc: 0.0
        scale: 1.0
      ar1: {_target_: processes.AR1, phi: 0.995, mean: 100.0, noise_sd: 1.0, start: 0.0}
      multimodal:
        _target_: processes.Multimodal
        weights: [0.31, 0.58, 0.11]
        means: [10.0, 20.0, 35.0]
        sds: [0.5, 1.0, 0.5]
        switch_probability: 0.01
        start: 0
      mm1_heavy: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0, initial_customers: 113}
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
      raatikainen:
        _target_: procedures.quantile.Raatikainen
        first_batch_size: 512
        min_batches: 100
        growth: 1.5
        points: 25
        degree: 2
        other_quantiles: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99]
      chen_kelton: {_target_: procedures.quantile.ChenKelton, runs: 3, max_runs: 32,
        spaced_observations: 4000, test_level: 0.1, max_gap: 65536, min_growth: 1.1,
        max_growth: 2.0}
  files:
    process: [iid, ar1, multimodal, mm1_heavy, mm1_lifo, tandem, two_scale, slow_start,
      level_shift, mm1_count, mm1_light, heavy_tail, two_state, central_server, trend,
      random_walk, overloaded]
    procedure: [steady, sqsts, sequest, sequem, raatikainen, chen_kelton]
