# Warm-up: delete a fixed count
fixed_deletion:
  _target_: procedures.warmup.FixedDeletion
  n: 10000
  count: 1000
