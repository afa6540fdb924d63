# Skart: skewness-adjusted batch means (reconstructed)
skart:
  _target_: procedures.mean.Skart
  batches: 1280
  skewed_batch_size: 16
  data_skew_limit: 4.0
  batch_skew_limit: 0.5
  max_spacer: 10
  skewed_max_spacer: 3
  randomness_level: 0.2
  batch_growth: 1.4142135623730951
  count_shrink: 0.9
  max_batches: 1024
  min_growth: 1.05
  max_growth: 2.0
