# Selection: steady-state AR(1) systems
ar1_systems:
  _target_: processes.selection.AR1Systems
  systems: 5
  gap: 1.0
  configuration: slippage
  phi: 0.98
  larger_is_better: true
  common_random_numbers: false
  correlation: 0.5
