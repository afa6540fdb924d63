# Reviews with a fixed batch count (reconstructed)
fnb:
  _target_: procedures.mean.FNB
  n: 100000
  min_length: 10000
  first_batches: 7
  first_batch_size: 5
