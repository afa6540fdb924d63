# Cycle times of 8 jobs through a CPU and two devices
central_server:
  _target_: processes.CentralServer
  jobs: 8
  cpu_rate: 1.0
  device_rates: [0.45, 0.05]
  device_probabilities: [0.9, 0.1]
