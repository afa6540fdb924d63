# Polynomial fit to the log periodogram
heidelberger_welch:
  _target_: procedures.variance.HeidelbergerWelch
  n: 100000
  warmup: null
  batches: 1000
  batch_size: null
  points: 25
  degree: 2
