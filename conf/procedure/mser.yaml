# Warm-up: marginal standard error rule, MSER-5
mser:
  _target_: procedures.warmup.MSER
  n: 10000
  batch_size: 5
