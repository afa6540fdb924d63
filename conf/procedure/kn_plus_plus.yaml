# Select the best in steady state: KN++ (reconstructed)
kn_plus_plus:
  _target_: procedures.selection.KNPlusPlus
  first_stage: 10000
  estimator: obm
  batch_size: 1000
  step: 100
  update_growth: 1.25
  batch_exponent: 0.5
