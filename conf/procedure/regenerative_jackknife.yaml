# Regenerative cycles, jackknife interval
regenerative_jackknife:
  _target_: procedures.mean.Regenerative
  n: 100000
  warmup: null
  method: jackknife
  regeneration_state: 0.0
  min_cycles: 10
  resamples: 999
  seed: 0
