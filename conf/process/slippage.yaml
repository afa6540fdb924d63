# Selection: normal systems, all one gap behind the best
slippage:
  _target_: processes.selection.Slippage
  systems: 5
  gap: 1.0
  variances: equal
  variance: 10.0
  variance_ratio: 4.0
  larger_is_better: true
  common_random_numbers: false
  correlation: 0.5
