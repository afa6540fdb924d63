# Independent 0/1 outcomes of terminating runs
bernoulli:
  _target_: processes.Bernoulli
  p: 0.3
