# Selection: normal systems, evenly spaced means
monotone:
  _target_: processes.selection.Monotone
  systems: 5
  gap: 1.0
  variances: equal
  variance: 10.0
  variance_ratio: 4.0
  larger_is_better: true
  common_random_numbers: false
  correlation: 0.5
