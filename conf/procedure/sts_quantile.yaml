# Quantile from standardized time series areas
sts_quantile:
  _target_: procedures.quantile.STSQuantile
  n: 1000000
  warmup: null
  batches: 16
  batch_size: null
  weight: constant
