# Reviews under the square-root rule (reconstructed)
sqrt_rule:
  _target_: procedures.mean.SqrtRule
  n: 100000
  min_length: 10000
  first_batches: 7
  first_batch_size: 5
