# Overlapping batch quantiles (reconstructed)
obq:
  _target_: procedures.quantile.OBQ
  n: 1000000
  warmup: null
  batches: 16
  batch_size: null
  freedom_factor: 1.5
