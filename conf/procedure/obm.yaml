# Overlapping batch means, with full or partial overlap
obm:
  _target_: procedures.variance.OBM
  n: 100000
  warmup: null
  batches: 20
  batch_size: null
  overlap: 1.0
