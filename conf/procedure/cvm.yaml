# Batched Cramer-von Mises estimator
cvm:
  _target_: procedures.variance.CvM
  n: 100000
  warmup: null
  batches: 20
  batch_size: null
  weight: constant
