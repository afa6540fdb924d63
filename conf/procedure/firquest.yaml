# Automated quantile from several runs of given length
firquest:
  _target_: procedures.quantile.FIRQuest
  n: 100000
  warmup: null
  runs: 10
  weight: constant
  warmup_batches: 25
  first_batch_size: 500
  warmup_level: 0.3
  test_level: 0.3
