# Independent Pareto draws with no variance
heavy_tail:
  _target_: processes.IID
  distribution: pareto
  shapes: [1.2]
  loc: 0.0
  scale: 1.0
