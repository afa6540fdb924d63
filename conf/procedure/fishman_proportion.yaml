# Finite horizon: guaranteed interval for a proportion
fishman_proportion:
  _target_: procedures.mean.FishmanProportion
  n: 100
  warmup: null
