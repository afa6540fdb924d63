# Ours: covers, or says why not; mean or any quantile
steady:
  _target_: procedures.steady.Steady
  first_look: 32768
  patience: 2000000
  long_memory: true
