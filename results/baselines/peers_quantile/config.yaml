study: null
targets: 0.9
restrict_targets: {}
restrict_processes: {}
per_process: {}
confidence: 0.95
joint: false
precision: null
absolute_precision: null
delta: 1.0
sweep: {}
replications: 60
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/baselines/peers_quantile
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
  peer_arviz_quantile:
    _target_: procedures.FromFunction
    function: harness.peers.arviz_quantile
    target: quantile
    n: 5000
    warmup: mser
    options: {}
left_at_default:
  values:
    process:
      mm1: {_target_: processes.MM1, service_rate: 1.0}
    procedure:
      peer_arviz_quantile:
        _target_: procedures.FromFunction
        function: harness.peers.arviz_quantile
        target: quantile
        warmup: mser
        options: {}
        fixed_confidence: 0.95
        fixed_p: null
  files:
    process: [mm1]
    procedure: [peer_arviz_quantile]
