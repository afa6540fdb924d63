# Sequential quasi-independent quantile (reconstructed)
chen_kelton:
  _target_: procedures.quantile.ChenKelton
  runs: 3
  max_runs: 32
  spaced_observations: 4000
  test_level: 0.1
  max_gap: 65536
  min_growth: 1.1
  max_growth: 2.0
