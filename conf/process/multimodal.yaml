# Three sharp normal modes with slow switching
multimodal:
  _target_: processes.Multimodal
  weights: [0.31, 0.58, 0.11]
  means: [10.0, 20.0, 35.0]
  sds: [0.5, 1.0, 0.5]
  switch_probability: 0.01
  start: 0
