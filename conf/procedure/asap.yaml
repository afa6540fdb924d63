# ASAP: independent or normal batch means (reconstructed)
asap:
  _target_: procedures.mean.ASAP
  first_batch_size: 16
  randomness_level: 0.2
  normality_level: 0.1
  batch_growth: 1.4142135623730951
  max_batches: 1500
  min_growth: 1.4142135623730951
  max_growth: 4.0
