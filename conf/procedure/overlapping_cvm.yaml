# Cramer-von Mises estimator on overlapping batches
overlapping_cvm:
  _target_: procedures.variance.OverlappingCvM
  n: 100000
  warmup: null
  batches: 20
  batch_size: null
  weight: constant
