# Terminating M/M/1 runs: mean delay of 25 customers
mm1_horizon:
  _target_: processes.MM1Horizon
  arrival_rate: 0.9
  service_rate: 1.0
  customers: 25
