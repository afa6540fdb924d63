# Average of cosine areas of several frequencies
orthonormal_area:
  _target_: procedures.variance.OrthonormalArea
  n: 100000
  warmup: null
  batches: 20
  batch_size: null
  frequencies: 2
