# Warm-up: Schruben's maximum test for initial bias
schruben:
  _target_: procedures.warmup.Schruben
  n: 10000
  level: 0.05
  direction: either
  step: 0.1
