# Quantile from nonoverlapping batch quantiles
sectioning:
  _target_: procedures.quantile.Sectioning
  n: 1000000
  warmup: null
  batches: 16
  batch_size: null
