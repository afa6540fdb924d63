# Quantile from four moments (reconstructed)
cornish_fisher:
  _target_: procedures.quantile.CornishFisher
  n: 1000000
  warmup: null
  batches: 16
