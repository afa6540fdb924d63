# LBATCH: FNB steps, then SQRT steps (reconstructed)
lbatch:
  _target_: procedures.mean.LBatch
  n: 100000
  min_length: 10000
  first_batches: 7
  first_batch_size: 5
  randomness_level: 0.1
