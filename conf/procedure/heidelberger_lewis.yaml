# Quantile by maximum transformation (reconstructed)
heidelberger_lewis:
  _target_: procedures.quantile.HeidelbergerLewis
  n: 1000000
  warmup: null
  batches: 10
  transformed_level: 0.5
