# Keep the systems that may be the best (reconstructed)
subset:
  _target_: procedures.selection.Subset
  first_stage: 10
