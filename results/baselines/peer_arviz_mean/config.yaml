study: null
targets: [mean]
restrict_targets: {}
restrict_processes:
  peer_arviz_mean: [queue, negative, backlog, probability, heavy_tail, rare]
per_process:
  queue:
    targets: [mean]
    confidence: 0.95
  negative:
    targets: [mean]
    confidence: 0.99
  backlog:
    targets: [mean]
    confidence: 0.9
  probability:
    targets: ['above:3']
    confidence: 0.95
  heavy_tail:
    targets: [mean]
    confidence: 0.95
  rare:
    targets: ['above:20']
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
max_observations: 40000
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
  queue: {_target_: processes.MM1, arrival_rate: 0.6, service_rate: 1.0}
  negative: {_target_: processes.AR1, phi: 0.8, mean: -1000.0, noise_sd: 100.0, start: stationary}
  backlog: {_target_: processes.MM1, arrival_rate: 60.0, service_rate: 100.0, initial_customers: 60}
  probability: {_target_: processes.MM1, arrival_rate: 0.6, service_rate: 1.0}
  heavy_tail:
    _target_: processes.IID
    distribution: pareto
    shapes: [1.2]
  rare: {_target_: processes.MM1, arrival_rate: 0.6, service_rate: 1.0}
procedure:
  peer_arviz_mean:
    _target_: procedures.FromFunction
    function: harness.peers.arviz_mean
    target: mean
    n: 4000
    warmup: mser
    options: {}
left_at_default:
  values:
    process:
      queue: {initial_customers: 0}
      negative: {}
      backlog: {}
      probability: {initial_customers: 0}
      heavy_tail: {loc: 0.0, scale: 1.0}
      rare: {initial_customers: 0}
    procedure:
      peer_arviz_mean:
        _target_: procedures.FromFunction
        function: harness.peers.arviz_mean
        target: mean
        warmup: mser
        options: {}
        fixed_confidence: null
        fixed_p: null
  files:
    procedure: [peer_arviz_mean]
