# Quantile from jackknifed regenerative cycles
seila:
  _target_: procedures.quantile.Seila
  n: 1000000
  warmup: null
  batches: 10
  regeneration_state: 0.0
