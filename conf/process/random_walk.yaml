# A Gaussian random walk: no steady state
random_walk:
  _target_: processes.RandomWalk
  noise_sd: 1.0
  start: 0.0
