study: null
targets: [mean]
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
    nbm:
      warmup: [mser, 2000]
    heidelberger_welch:
      warmup: [mser, 2000]
    spectral:
      warmup: [mser, 2000]
    peer_arviz_mean:
      warmup: [mser, 2000]
    peer_arch_bartlett:
      warmup: [mser, 2000]
    peer_arch_andrews:
      warmup: [mser, 2000]
    peer_pyblock:
      warmup: [mser, 2000]
search: {}
replications: 1000
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/peers_mean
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
  mm1_heavy: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0, initial_customers: 113}
  mm1_lifo: {_target_: processes.MM1LIFO, arrival_rate: 1.0, service_rate: 1.25, initial_customers: 0}
procedure:
  n_skart: {_target_: procedures.mean.NSkart, n: 100000, warmup: null, batches: 1280,
    skewed_batch_size: 16, data_skew_limit: 4.0, batch_skew_limit: 0.5, max_spacer: 10,
    skewed_max_spacer: 3, randomness_level: 0.2, batch_growth: 1.4142135623730951,
    count_shrink: 0.9, max_batches: 1024, wild_values: 2}
  nbm: {_target_: procedures.variance.NBM, n: 100000, warmup: null, batches: 20, batch_size: null}
  heidelberger_welch: {_target_: procedures.variance.HeidelbergerWelch, n: 100000,
    warmup: null, batches: 1000, batch_size: null, points: 25, degree: 2}
  spectral: {_target_: procedures.variance.Spectral, n: 100000, warmup: null, window: bartlett,
    bandwidth: null, bandwidth_fraction: 0.05}
  peer_kim_n_skart:
    _target_: procedures.FromFunction
    function: harness.peers.kim_n_skart
    target: mean
    n: 100000
    warmup: null
    options: {}
  peer_kim_heidelberger_welch:
    _target_: procedures.FromFunction
    function: harness.peers.kim_heidelberger_welch
    target: mean
    n: 100000
    warmup: null
    options: {refine: false}
  peer_kim_mser:
    _target_: procedures.FromFunction
    function: harness.peers.kim_mser
    target: mean
    n: 100000
    warmup: null
    options: {refine: false}
  peer_kim_default:
    _target_: procedures.FromFunction
    function: harness.peers.kim_default
    target: mean
    n: 100000
    warmup: null
    options: {refine: false}
  peer_arviz_mean:
    _target_: procedures.FromFunction
    function: harness.peers.arviz_mean
    target: mean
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
  peer_arch_andrews:
    _target_: procedures.FromFunction
    function: harness.peers.arch_bartlett
    n: 100000
    options: {bandwidth_method: andrews}
  peer_kim_heidelberger_welch_2000:
    _target_: procedures.FromFunction
    function: harness.peers.kim_heidelberger_welch
    n: 100000
    warmup: 2000
    options: {truncate: false}
  peer_kim_mser_2000:
    _target_: procedures.FromFunction
    function: harness.peers.kim_mser
    n: 100000
    warmup: 2000
    options: {truncate: false}
  peer_kim_default_2000:
    _target_: procedures.FromFunction
    function: harness.peers.kim_default
    n: 100000
    warmup: 2000
    options: {truncate: false}
left_at_default:
  values:
    process:
      ar1: {_target_: processes.AR1, phi: 0.995, mean: 100.0, noise_sd: 1.0, start: 0.0}
      mm1_heavy: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0, initial_customers: 113}
      mm1_lifo: {_target_: processes.MM1LIFO, arrival_rate: 1.0, service_rate: 1.25,
        initial_customers: 0}
    procedure:
      n_skart: {_target_: procedures.mean.NSkart, n: 100000, warmup: null, batches: 1280,
        skewed_batch_size: 16, data_skew_limit: 4.0, batch_skew_limit: 0.5, max_spacer: 10,
        skewed_max_spacer: 3, randomness_level: 0.2, batch_growth: 1.4142135623730951,
        count_shrink: 0.9, max_batches: 1024, wild_values: 2}
      nbm: {_target_: procedures.variance.NBM, n: 100000, batches: 20, batch_size: null}
      heidelberger_welch: {_target_: procedures.variance.HeidelbergerWelch, n: 100000,
        batches: 1000, batch_size: null, points: 25, degree: 2}
      spectral: {_target_: procedures.variance.Spectral, n: 100000, window: bartlett,
        bandwidth: null, bandwidth_fraction: 0.05}
      peer_kim_n_skart:
        _target_: procedures.FromFunction
        function: harness.peers.kim_n_skart
        target: mean
        n: 100000
        warmup: null
        options: {}
        fixed_confidence: null
        fixed_p: null
      peer_kim_heidelberger_welch:
        _target_: procedures.FromFunction
        function: harness.peers.kim_heidelberger_welch
        target: mean
        n: 100000
        warmup: null
        options: {refine: false}
        fixed_confidence: null
        fixed_p: null
      peer_kim_mser:
        _target_: procedures.FromFunction
        function: harness.peers.kim_mser
        target: mean
        n: 100000
        warmup: null
        options: {refine: false}
        fixed_confidence: null
        fixed_p: null
      peer_kim_default: {_target_: procedures.FromFunction, function: harness.peers.kim_default,
        target: mean, n: 100000, warmup: null, fixed_confidence: null, fixed_p: null}
      peer_arviz_mean:
        _target_: procedures.FromFunction
        function: harness.peers.arviz_mean
        target: mean
        n: 100000
        options: {}
        fixed_confidence: null
        fixed_p: null
      peer_arch_bartlett:
        _target_: procedures.FromFunction
        function: harness.peers.arch_bartlett
        target: mean
        n: 100000
        options: {}
        fixed_confidence: null
        fixed_p: null
      peer_pyblock:
        _target_: procedures.FromFunction
        function: harness.peers.pyblock_mean
        target: mean
        n: 100000
        options: {}
        fixed_confidence: null
        fixed_p: null
      peer_emcee:
        _target_: procedures.FromFunction
        function: harness.peers.emcee_mean
        target: mean
        n: 100000
        warmup: null
        options: {burn_in: 2}
        fixed_confidence: null
        fixed_p: null
      peer_arch_andrews: {target: mean, fixed_confidence: null, fixed_p: null}
      peer_kim_heidelberger_welch_2000: {target: mean, fixed_confidence: null, fixed_p: null}
      peer_kim_mser_2000: {target: mean, fixed_confidence: null, fixed_p: null}
      peer_kim_default_2000: {target: mean, fixed_confidence: null, fixed_p: null}
  files:
    process: [ar1, mm1_heavy, mm1_lifo]
    procedure: [n_skart, nbm, heidelberger_welch, spectral, peer_kim_n_skart, peer_kim_heidelberger_welch,
      peer_kim_mser, peer_kim_default, peer_arviz_mean, peer_arch_bartlett, peer_pyblock,
      peer_emcee]
