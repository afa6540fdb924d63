# Independent draws from any scipy.stats distribution
iid:
  _target_: processes.IID
  distribution: norm
  shapes: []
  loc: 0.0
  scale: 1.0
