# AR(1), strongly correlated, started far below its mean
ar1:
  _target_: processes.AR1
  phi: 0.995
  mean: 100.0
  noise_sd: 1.0
  start: 0.0
