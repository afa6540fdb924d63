# Select the best: Rinott's two stages
rinott:
  _target_: procedures.selection.Rinott
  first_stage: 10
