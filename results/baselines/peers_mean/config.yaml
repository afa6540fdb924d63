study: null
targets: [mean]
restrict_targets: {}
restrict_processes: {}
per_process: {}
confidence: 0.95
joint: false
precision: null
absolute_precision: null
delta: 1.0
sweep:
  procedure: {n: 50000}
replications: 60
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/baselines/peers_mean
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
left_at_default:
  values:
    process:
      mm1: {_target_: processes.MM1, service_rate: 1.0}
    procedure:
      peer_kim_n_skart:
        _target_: procedures.FromFunction
        function: harness.peers.kim_n_skart
        target: mean
        warmup: null
        options: {}
        fixed_confidence: 0.95
        fixed_p: null
      peer_kim_heidelberger_welch:
        _target_: procedures.FromFunction
        function: harness.peers.kim_heidelberger_welch
        target: mean
        warmup: null
        options: {refine: false}
        fixed_confidence: 0.95
        fixed_p: null
      peer_kim_mser:
        _target_: procedures.FromFunction
        function: harness.peers.kim_mser
        target: mean
        warmup: null
        options: {refine: false}
        fixed_confidence: 0.95
        fixed_p: null
      peer_arviz_mean:
        _target_: procedures.FromFunction
        function: harness.peers.arviz_mean
        target: mean
        warmup: mser
        options: {}
        fixed_confidence: 0.95
        fixed_p: null
      peer_arch_bartlett:
        _target_: procedures.FromFunction
        function: harness.peers.arch_bartlett
        target: mean
        warmup: mser
        options: {}
        fixed_confidence: 0.95
        fixed_p: null
  files:
    process: [mm1]
    procedure: [peer_kim_n_skart, peer_kim_heidelberger_welch, peer_kim_mser, peer_arviz_mean,
      peer_arch_bartlett]
