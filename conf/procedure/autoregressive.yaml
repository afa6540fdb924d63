# Fishman's autoregressive method (reconstructed)
autoregressive:
  _target_: procedures.variance.Autoregressive
  n: 100000
  warmup: null
  max_order: 50
  level: 0.05
