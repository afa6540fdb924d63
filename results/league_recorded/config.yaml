study: null
targets: [mean]
restrict_targets: {}
restrict_processes: {}
per_process:
  iid:
    targets: [mean, 0.5]
  ar1:
    targets: [mean, 0.5]
  mm1_heavy:
    targets: [mean, 0.5, 0.95]
  two_scale:
    targets: [mean, 0.5]
  slow_start:
    targets: [mean, 0.5]
  multimodal:
    targets: [0.3]
  mm1_count:
    targets: [0.5]
  mm1_light:
    targets: [0.5]
  trend:
    targets: [mean, 0.5]
confidence: 0.95
joint: false
bonferroni: []
precision: null
absolute_precision: null
delta: 1.0
sweep:
  procedure:
    n: [2000, 8000, 100000]
search: {}
replications: 400
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: 1
output: results/league_recorded
report: false
published: null
require: {}
tables:
  names: {}
  caption: null
  label: null
  columns: null
  style: null
backend: {name: local}
process:
  iid:
    _target_: processes.IID
    distribution: norm
    shapes: []
    loc: 0.0
    scale: 1.0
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
  n_steady: {_target_: procedures.steady.NSteady, n: null, warmup: null, runs: null,
    long_memory: true}
  n_skart: {_target_: procedures.mean.NSkart, n: 100000, warmup: null, batches: 1280,
    skewed_batch_size: 16, data_skew_limit: 4.0, batch_skew_limit: 0.5, max_spacer: 10,
    skewed_max_spacer: 3, randomness_level: 0.2, batch_growth: 1.4142135623730951,
    count_shrink: 0.9, max_batches: 1024, wild_values: 2}
  nbm: {_target_: procedures.variance.NBM, n: 100000, warmup: mser, batches: 20, batch_size: null}
  heidelberger_welch: {_target_: procedures.variance.HeidelbergerWelch, n: 100000,
    warmup: mser, batches: 1000, batch_size: null, points: 25, degree: 2}
  lugsail: {_target_: procedures.variance.Lugsail, n: 100000, warmup: mser, batch_size: least_mse,
    r: 3.0}
  periodogram: {_target_: procedures.variance.Periodogram, n: 100000, warmup: mser,
    ordinates: 10, critical_value: t}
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
  sectioning: {_target_: procedures.quantile.Sectioning, n: 1000000, warmup: mser,
    batches: 16}
  peer_kim_n_skart:
    _target_: procedures.FromFunction
    function: harness.peers.kim_n_skart
    target: mean
    n: 100000
    warmup: null
    options: {}
  peer_arviz_mean:
    _target_: procedures.FromFunction
    function: harness.peers.arviz_mean
    target: mean
    n: 100000
    warmup: mser
    options: {}
  peer_arviz_quantile:
    _target_: procedures.FromFunction
    function: harness.peers.arviz_quantile
    target: quantile
    n: 100000
    warmup: mser
    options: {}
  peer_arch_bartlett:
    _target_: procedures.FromFunction
    function: harness.peers.arch_bartlett
    target: mean
    n: 100000
    warmup: mser
    options: {}
  peer_kim_default:
    _target_: procedures.FromFunction
    function: harness.peers.kim_default
    target: mean
    n: 100000
    warmup: null
    options: {refine: false}
  peer_pyblock:
    _target_: procedures.FromFunction
    function: harness.peers.pyblock_mean
    target: mean
    n: 100000
    warmup: mser
    options: {}
  peer_emcee:
    _target_: procedures.FromFunction
    function: harness.peers.emcee_mean
    target: mean
    n: 100000
    warmup: null
    options: {burn_in: 2}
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
      artop: {_target_: processes.ARTOP, phi: 0.995, shape: 2.1, minimum: 1.0, start: 3.4}
      multimodal:
        _target_: processes.Multimodal
        weights: [0.31, 0.58, 0.11]
        means: [10.0, 20.0, 35.0]
        sds: [0.5, 1.0, 0.5]
        switch_probability: 0.01
        start: 0
      mm1_heavy: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0, initial_customers: 113}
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
      n_steady: {_target_: procedures.steady.NSteady, warmup: null, runs: null, long_memory: true}
      n_skart: {_target_: procedures.mean.NSkart, warmup: null, batches: 1280, skewed_batch_size: 16,
        data_skew_limit: 4.0, batch_skew_limit: 0.5, max_spacer: 10, skewed_max_spacer: 3,
        randomness_level: 0.2, batch_growth: 1.4142135623730951, count_shrink: 0.9,
        max_batches: 1024, wild_values: 2}
      nbm: {_target_: procedures.variance.NBM, batches: 20, batch_size: null}
      heidelberger_welch: {_target_: procedures.variance.HeidelbergerWelch, batches: 1000,
        batch_size: null, points: 25, degree: 2}
      lugsail: {_target_: procedures.variance.Lugsail, batch_size: least_mse, r: 3.0}
      periodogram: {_target_: procedures.variance.Periodogram, ordinates: 10, critical_value: t}
      fquest:
        _target_: procedures.quantile.FQuest
        warmup: null
        weight: constant
        warmup_batches: 50
        first_batch_size: 500
        warmup_level: 0.3
        batch_counts: [32, 24, 16, 10]
        test_level: 0.3
      sectioning: {_target_: procedures.quantile.Sectioning, batches: 16}
      peer_kim_n_skart:
        _target_: procedures.FromFunction
        function: harness.peers.kim_n_skart
        target: mean
        warmup: null
        options: {}
        fixed_confidence: null
        fixed_p: null
      peer_arviz_mean:
        _target_: procedures.FromFunction
        function: harness.peers.arviz_mean
        target: mean
        warmup: mser
        options: {}
        fixed_confidence: null
        fixed_p: null
      peer_arviz_quantile:
        _target_: procedures.FromFunction
        function: harness.peers.arviz_quantile
        target: quantile
        warmup: mser
        options: {}
        fixed_confidence: null
        fixed_p: null
      peer_arch_bartlett:
        _target_: procedures.FromFunction
        function: harness.peers.arch_bartlett
        target: mean
        warmup: mser
        options: {}
        fixed_confidence: null
        fixed_p: null
      peer_kim_default:
        _target_: procedures.FromFunction
        function: harness.peers.kim_default
        target: mean
        warmup: null
        options: {}
        fixed_confidence: null
        fixed_p: null
      peer_pyblock:
        _target_: procedures.FromFunction
        function: harness.peers.pyblock_mean
        target: mean
        warmup: mser
        options: {}
        fixed_confidence: null
        fixed_p: null
      peer_emcee:
        _target_: procedures.FromFunction
        function: harness.peers.emcee_mean
        target: mean
        warmup: null
        options: {burn_in: 2}
        fixed_confidence: null
        fixed_p: null
  files:
    process: [iid, ar1, artop, multimodal, mm1_heavy, two_scale, slow_start, level_shift,
      mm1_count, mm1_light, heavy_tail, two_state, central_server, trend, random_walk,
      overloaded]
    procedure: [n_steady, n_skart, nbm, heidelberger_welch, lugsail, periodogram,
      fquest, sectioning, peer_kim_n_skart, peer_arviz_mean, peer_arviz_quantile,
      peer_arch_bartlett, peer_kim_default, peer_pyblock, peer_emcee]
