study: null
targets: [0.5, 0.9, 0.99]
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
    peer_arviz_quantile:
      warmup: [mser, 2000]
search: {}
replications: 1000
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/peers_quantile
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
  fquest:
    _target_: procedures.quantile.FQuest
    n: 100000
    warmup: null
    weight: constant
    warmup_batches: 50
    first_batch_size: 500
    warmup_level: 0.3
    batch_counts: [32, 24, 16, 10]
    test_level: 0.3
  sectioning: {_target_: procedures.quantile.Sectioning, n: 100000, warmup: null,
    batches: 16, batch_size: null}
  peer_arviz_quantile:
    _target_: procedures.FromFunction
    function: harness.peers.arviz_quantile
    target: quantile
    n: 100000
    warmup: mser
    options: {}
left_at_default:
  values:
    process:
      ar1: {_target_: processes.AR1, phi: 0.995, mean: 100.0, noise_sd: 1.0, start: 0.0}
      mm1_heavy: {_target_: processes.MM1, arrival_rate: 0.9, service_rate: 1.0, initial_customers: 113}
      mm1_lifo: {_target_: processes.MM1LIFO, arrival_rate: 1.0, service_rate: 1.25,
        initial_customers: 0}
    procedure:
      fquest:
        _target_: procedures.quantile.FQuest
        warmup: null
        weight: constant
        warmup_batches: 50
        first_batch_size: 500
        warmup_level: 0.3
        batch_counts: [32, 24, 16, 10]
        test_level: 0.3
      sectioning: {_target_: procedures.quantile.Sectioning, batches: 16, batch_size: null}
      peer_arviz_quantile:
        _target_: procedures.FromFunction
        function: harness.peers.arviz_quantile
        target: quantile
        n: 100000
        options: {}
        fixed_confidence: null
        fixed_p: null
  files:
    process: [ar1, mm1_heavy, mm1_lifo]
    procedure: [fquest, sectioning, peer_arviz_quantile]
