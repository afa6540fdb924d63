# Rewards of a two-state chain that seldom switches
two_state:
  _target_: processes.TwoState
  stay_probability: 0.99
  rewards: [5.0, 10.0]
  start: stationary
