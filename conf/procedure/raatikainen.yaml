# Sequential P-squared quantile (reconstructed)
raatikainen:
  _target_: procedures.quantile.Raatikainen
  first_batch_size: 512
  min_batches: 100
  growth: 1.5
  points: 25
  degree: 2
  other_quantiles: []
