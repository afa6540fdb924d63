# Quantile from areas and batch quantiles together
combined_quantile:
  _target_: procedures.quantile.CombinedQuantile
  n: 1000000
  warmup: null
  batches: 16
  batch_size: null
  weight: constant
