# Area estimator on overlapping batches
overlapping_area:
  _target_: procedures.variance.OverlappingArea
  n: 100000
  warmup: null
  batches: 20
  batch_size: null
  weight: constant
  frequency: 1
