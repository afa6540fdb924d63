# Finite horizon: t interval across runs
replications_t:
  _target_: procedures.mean.ReplicationsT
  n: 30
  warmup: null
