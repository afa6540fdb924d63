# Overlapping areas of several sizes (reconstructed)
combined_overlapping:
  _target_: procedures.variance.CombinedOverlapping
  n: 100000
  warmup: null
  batches: 20
  batch_size: null
  sizes: 3
