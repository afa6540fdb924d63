# AR(1) mapped to a heavy-tailed Pareto law
artop:
  _target_: processes.ARTOP
  phi: 0.995
  shape: 2.1
  minimum: 1.0
  start: 3.4
