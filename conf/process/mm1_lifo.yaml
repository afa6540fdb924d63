# M/M/1 delays, last in first out, load 0.8
mm1_lifo:
  _target_: processes.MM1LIFO
  arrival_rate: 1.0
  service_rate: 1.25
  initial_customers: 0
