# M/M/1 number found by each arrival, 80% load
mm1_count:
  _target_: processes.MM1Count
  arrival_rate: 0.8
  service_rate: 1.0
  initial_customers: 0
