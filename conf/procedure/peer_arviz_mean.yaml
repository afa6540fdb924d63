# ArviZ's Monte Carlo error of the mean (peers extra)
peer_arviz_mean:
  _target_: procedures.FromFunction
  function: harness.peers.arviz_mean
  target: mean
  n: 100000
  warmup: mser
  options: {}
