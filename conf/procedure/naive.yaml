# The i.i.d. formula, which fails on correlated output
naive:
  _target_: procedures.variance.Naive
  n: 100000
  warmup: null
