# Nonoverlapping batch means
nbm:
  _target_: procedures.variance.NBM
  n: 100000
  warmup: null
  batches: 20
  batch_size: null
