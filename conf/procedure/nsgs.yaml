# Select the best: screening, then Rinott's second stage
nsgs:
  _target_: procedures.selection.NSGS
  first_stage: 10
