# Sequential P-squared quantile (reconstructed)
raatikainen:
  _target_: procedures.quantile.Raatikainen
  first_batch_size: 512
  min_batches: 100
  growth: 1.5
  points: 25
  degree: 2
  other_quantiles: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99]
