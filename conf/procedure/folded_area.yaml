# Average of plain and folded areas (reconstructed)
folded_area:
  _target_: procedures.variance.FoldedArea
  n: 100000
  warmup: null
  batches: 20
  batch_size: null
  weight: constant
  frequency: 1
