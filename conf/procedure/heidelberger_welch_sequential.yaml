# Heidelberger-Welch run-length control (reconstructed)
heidelberger_welch_sequential:
  _target_: procedures.mean.HeidelbergerWelchSequential
  n: 100000
  min_length: 10000
  growth: 1.5
  min_batches: 100
  points: 25
  degree: 2
