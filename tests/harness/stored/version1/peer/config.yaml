study: null
targets: [mean]
restrict_targets: {}
confidence: 0.95
joint: false
precision: null
absolute_precision: null
delta: 1.0
sweep: {}
replications: 8
seed: 1
max_observations: 500000000
jobs: 1
output: tests/harness/stored/version1/peer
report: false
backend: {name: local}
process:
  ar1: {_target_: processes.AR1, phi: 0.5, mean: 100.0, noise_sd: 1.0, start: 0.0}
procedure:
  peer_arch_bartlett:
    _target_: procedures.FromFunction
    function: harness.peers.arch_bartlett
    target: mean
    n: 2000
    warmup: mser
    options: {}
