# Normal noise on a rising line: no steady state
trend:
  _target_: processes.Trend
  intercept: 10.0
  slope: 0.000125
  noise_sd: 1.0
