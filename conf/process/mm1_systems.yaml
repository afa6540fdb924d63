# Selection: steady-state M/M/1 queues
mm1_systems:
  _target_: processes.selection.MM1Systems
  systems: 5
  gap: 1.0
  configuration: slippage
  arrival_rate: 0.8
  common_random_numbers: false
