# Time in system through two M/M/1 stations
tandem:
  _target_: processes.Tandem
  arrival_rate: 0.8
  service_rates: [1.0, 1.0]
  initial_customers: 0
