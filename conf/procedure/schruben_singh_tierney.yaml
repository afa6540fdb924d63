# Warm-up: Schruben-Singh-Tierney test for initial bias
schruben_singh_tierney:
  _target_: procedures.warmup.SchrubenSinghTierney
  n: 10000
  level: 0.05
  direction: either
  step: 0.1
  batches: 10
