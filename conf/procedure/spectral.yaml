# Lag-window spectral estimator
spectral:
  _target_: procedures.variance.Spectral
  n: 100000
  warmup: null
  window: bartlett
  bandwidth: null
  bandwidth_fraction: 0.05
