# Regenerative cycles, to a precision (reconstructed)
regenerative_sequential:
  _target_: procedures.mean.RegenerativeSequential
  n: 100000
  regeneration_state: 0.0
  min_cycles: 30
  min_length: 10000
  min_growth: 1.05
  max_growth: 2.0
