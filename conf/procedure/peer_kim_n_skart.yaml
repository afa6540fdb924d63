# kim-convergence's N-Skart (peers extra)
peer_kim_n_skart:
  _target_: procedures.FromFunction
  function: harness.peers.kim_n_skart
  target: mean
  n: 100000
  warmup: null
  options: {}
