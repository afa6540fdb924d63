# Automated quantile from a run of given length
fquest:
  _target_: procedures.quantile.FQuest
  n: 1000000
  warmup: null
  weight: constant
  warmup_batches: 50
  first_batch_size: 500
  warmup_level: 0.3
  batch_counts: [32, 24, 16, 10]
  test_level: 0.3
