# M/M/1 delay in queue, 105% load: no steady state
overloaded:
  _target_: processes.Overloaded
  arrival_rate: 1.05
  service_rate: 1.0
