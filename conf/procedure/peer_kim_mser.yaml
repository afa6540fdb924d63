# kim-convergence's MSER-5Y interval (peers extra)
peer_kim_mser:
  _target_: procedures.FromFunction
  function: harness.peers.kim_mser
  target: mean
  n: 100000
  warmup: null
  options: {refine: false}
