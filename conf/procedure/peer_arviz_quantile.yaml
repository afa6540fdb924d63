# ArviZ's Monte Carlo error of a quantile (peers extra)
peer_arviz_quantile:
  _target_: procedures.FromFunction
  function: harness.peers.arviz_quantile
  target: quantile
  n: 100000
  warmup: mser
  options: {}
