# Select the best: Kim and Nelson, fully sequential
kn:
  _target_: procedures.selection.KN
  first_stage: 10
