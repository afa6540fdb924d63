# SPSTS: sequential STS areas for a mean (reconstructed)
spsts:
  _target_: procedures.mean.SPSTS
  batches: 40
  first_batch_size: 2048
  randomness_level: 0.2
  normality_level: 0.05
  level_decay: 0.184206
  batch_growth: 1.4142135623730951
  overlap: 0.75
  max_batches: 64
  min_growth: 1.05
  max_growth: 1.3
