# Fishman's 1978 batch-size search (reconstructed)
fishman_batches:
  _target_: procedures.mean.FishmanBatches
  n: 100000
  warmup: null
  randomness_level: 0.05
  two_sided: false
  min_batches: 8
