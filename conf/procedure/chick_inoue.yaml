# Select the best: value of information (reconstructed)
chick_inoue:
  _target_: procedures.selection.ChickInoue
  first_stage: 10
  budget: 1000
  increment: 20
