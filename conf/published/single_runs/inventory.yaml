# Total observations in one run of each procedure, with its default settings. These are not
# averages, so they are placed in our distribution instead of being given a verdict.
citation: Alexopoulos and Kim (2005), Table 2
process: {_target_: processes.selection.Inventory}
delta: 1.0
confidence: 0.95
runs:
  - {procedure: {_target_: procedures.selection.NSGS}, sample_size: 588}
  - {procedure: {_target_: procedures.selection.KN}, sample_size: 232}
