# Batched area of the standardized time series
area:
  _target_: procedures.variance.Area
  n: 100000
  warmup: null
  batches: 20
  batch_size: null
  weight: constant
  frequency: 1
