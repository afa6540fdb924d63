# Finite horizon: add runs to an absolute precision
chow_robbins:
  _target_: procedures.mean.ChowRobbins
  first_runs: 5
  max_runs: 10000000
