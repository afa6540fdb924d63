# Normal noise whose mean settles slowly
slow_start:
  _target_: processes.SlowStart
  mean: 10.0
  noise_sd: 1.0
  deficit: 1.0
  time_constant: 1600.0
