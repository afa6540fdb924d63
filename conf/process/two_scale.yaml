# Noise that hides a weak, slow AR(1) component
two_scale:
  _target_: processes.TwoScale
  mean: 10.0
  noise_sd: 1.0
  phi: 0.998
  slow_sd: 0.2
