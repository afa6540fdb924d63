# M/M/1 delay in queue, 30% load: 70% are 0
mm1_light:
  _target_: processes.MM1
  arrival_rate: 0.3
  service_rate: 1.0
  initial_customers: 0
