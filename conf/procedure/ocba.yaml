# Select the best: optimal allocation of a fixed budget
ocba:
  _target_: procedures.selection.OCBA
  first_stage: 10
  budget: 1000
  increment: 20
