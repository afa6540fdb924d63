# ARMA of any order; by default a slow ARMA(2,1)
arma:
  _target_: processes.ARMA
  ar: [1.49, -0.495]
  ma: [0.4]
  mean: 100.0
  noise_sd: 1.0
  start: 0.0
