study: null
targets: [mean]
restrict_targets: {}
restrict_processes:
  peer_arviz_quantile: [central, low, high, extreme]
per_process:
  central:
    targets: [0.7]
    confidence: 0.95
  low:
    targets: [0.1]
    confidence: 0.99
  high:
    targets: [0.9]
    confidence: 0.9
  extreme:
    targets: [0.99]
    confidence: 0.95
confidence: 0.95
joint: false
bonferroni: []
precision: null
absolute_precision: null
delta: 0.2
sweep: {}
search: {}
replications: 1600
mc_error: {}
seed: 1
max_observations: 160000
time_limit: null
jobs: 1
output: null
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
  central: {_target_: processes.MM1, arrival_rate: 0.6, service_rate: 1.0}
  low: {_target_: processes.AR1, phi: 0.8, mean: -1000.0, noise_sd: 100.0, start: stationary}
  high: {_target_: processes.MM1, arrival_rate: 60.0, service_rate: 100.0, initial_customers: 60}
  extreme: {_target_: processes.MM1, arrival_rate: 0.6, service_rate: 1.0}
procedure:
  peer_arviz_quantile:
    _target_: procedures.FromFunction
    function: harness.peers.arviz_quantile
    target: quantile
    n: 16000
    warmup: mser
    options: {}
left_at_default:
  values:
    process:
      central: {initial_customers: 0}
      low: {}
      high: {}
      extreme: {initial_customers: 0}
    procedure:
      peer_arviz_quantile:
        _target_: procedures.FromFunction
        function: harness.peers.arviz_quantile
        target: quantile
        warmup: mser
        options: {}
        fixed_confidence: null
        fixed_p: null
  files:
    procedure: [peer_arviz_quantile]
