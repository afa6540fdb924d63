# Area estimator pooled with batch means
area_nbm:
  _target_: procedures.variance.AreaNBM
  n: 100000
  warmup: null
  batches: 20
  batch_size: null
  weight: constant
  frequency: 1
