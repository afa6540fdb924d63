# M/M/1 delay in queue, 90% load, 113 present at first
mm1_heavy:
  _target_: processes.MM1
  arrival_rate: 0.9
  service_rate: 1.0
  initial_customers: 113
