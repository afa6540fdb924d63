# Normal noise whose mean rises after 5,000 values
level_shift:
  _target_: processes.LevelShift
  mean: 11.0
  noise_sd: 1.0
  shift: 1.0
  shift_at: 5000
