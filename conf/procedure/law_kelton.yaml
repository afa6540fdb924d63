# Finite horizon: add runs to a relative precision
law_kelton:
  _target_: procedures.mean.LawKelton
  first_runs: 10
  max_runs: 10000000
