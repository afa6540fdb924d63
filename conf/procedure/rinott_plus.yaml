# Select the best in steady state: Rinott+ (reconstructed)
rinott_plus:
  _target_: procedures.selection.RinottPlus
  first_stage: 10000
  estimator: obm
  batch_size: 1000
