# Area jackknifed over half batches (reconstructed)
jackknifed_area:
  _target_: procedures.variance.JackknifedArea
  n: 100000
  warmup: null
  batches: 80
  batch_size: null
