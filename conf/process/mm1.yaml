# M/M/1 delay in queue, 90% load, starting empty
mm1:
  _target_: processes.MM1
  arrival_rate: 0.9
  service_rate: 1.0
  initial_customers: 0
