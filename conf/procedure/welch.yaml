# Warm-up: Welch's moving averages (reconstructed)
welch:
  _target_: procedures.warmup.Welch
  n: 10000
  runs: 10
  window: null
  tolerance: 2.0
