# M/H2/1 delays: highly variable service, load 0.8
mh21:
  _target_: processes.MH21
  arrival_rate: 1.0
  service_rate: 1.25
  service_scv: 4.0
  initial_customers: 0
