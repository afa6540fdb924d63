# ASAP3: correlation-adjusted batch means (reconstructed)
asap3:
  _target_: procedures.mean.ASAP3
  first_batch_size: 16
  warmup_batches: 4
  normality_level: 0.1
  level_decay: 0.18421
  max_correlation: 0.8
  correlation_level: 0.01
  max_batches: 1500
  min_growth: 1.4142135623730951
  max_growth: 4.0
