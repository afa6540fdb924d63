# kim-convergence's Heidelberger-Welch (peers extra)
peer_kim_heidelberger_welch:
  _target_: procedures.FromFunction
  function: harness.peers.kim_heidelberger_welch
  target: mean
  n: 100000
  warmup: null
  options: {refine: false}
