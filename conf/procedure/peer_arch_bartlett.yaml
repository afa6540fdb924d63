# arch's Bartlett long-run variance (peers extra)
peer_arch_bartlett:
  _target_: procedures.FromFunction
  function: harness.peers.arch_bartlett
  target: mean
  n: 100000
  warmup: mser
  options: {}
