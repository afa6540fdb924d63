# Heidelberger-Welch with a warm-up test (reconstructed)
heidelberger_welch_transient:
  _target_: procedures.mean.HeidelbergerWelchTransient
  n: 100000
  min_length: 10000
  growth: 1.5
  min_batches: 200
  points: 25
  degree: 2
  level: 0.05
  deletions: 5
