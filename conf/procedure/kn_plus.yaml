# Select the best in steady state: KN+ (reconstructed)
kn_plus:
  _target_: procedures.selection.KNPlus
  first_stage: 10000
  estimator: obm
  batch_size: 1000
  step: 100
