# Nakayama's two-stage STS procedure (reconstructed)
nakayama:
  _target_: procedures.mean.Nakayama
  batches: 20
  batch_size: 4096
  weight: constant
