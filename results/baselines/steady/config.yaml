study: null
targets: [mean]
restrict_targets: {}
restrict_processes:
  steady: [queue, negative, backlog, probability, central, low, high, extreme]
  steady-patience-12000: [trend]
per_process:
  queue:
    targets: [mean]
    confidence: 0.95
  negative:
    targets: [mean]
    confidence: 0.99
    precision: 0.007
  backlog:
    targets: [mean]
    confidence: 0.9
    absolute_precision: 0.0008
  probability:
    targets: ['above:3']
    confidence: 0.95
    precision: 0.15
  central:
    targets: [0.7]
    confidence: 0.95
  low:
    targets: [0.1]
    confidence: 0.99
    precision: 0.007
  high:
    targets: [0.9]
    confidence: 0.9
    absolute_precision: 0.0018
  extreme:
    targets: [0.99]
    confidence: 0.95
  trend:
    targets: [mean]
    confidence: 0.95
confidence: 0.95
joint: false
bonferroni: []
precision: null
absolute_precision: null
delta: 0.2
sweep: {}
search: {}
replications: 1600
mc_error: {}
seed: 1
max_observations: 4510720
time_limit: null
jobs: 1
output: null
report: false
published: null
require: {}
tables:
  names: {}
  caption: null
  label: null
  columns: null
  style: null
  across: null
backend: {name: local}
process:
  queue: {_target_: processes.MM1, arrival_rate: 0.6, service_rate: 1.0}
  negative: {_target_: processes.AR1, phi: 0.8, mean: -1000.0, noise_sd: 100.0, start: stationary}
  backlog: {_target_: processes.MM1, arrival_rate: 60.0, service_rate: 100.0, initial_customers: 60}
  probability: {_target_: processes.MM1, arrival_rate: 0.6, service_rate: 1.0}
  central: {_target_: processes.MM1, arrival_rate: 0.6, service_rate: 1.0}
  low: {_target_: processes.IID, distribution: norm, loc: -1000.0, scale: 50.0}
  high: {_target_: processes.MM1, arrival_rate: 60.0, service_rate: 100.0, initial_customers: 60}
  extreme: {_target_: processes.AR1, phi: 0.5, mean: 2.0, start: stationary}
  trend: {_target_: processes.Trend, slope: 0.002}
procedure:
  steady: {_target_: procedures.steady.Steady, first_look: 8192, patience: 2000000,
    long_memory: true}
  steady-patience-12000: {_target_: procedures.steady.Steady, first_look: 8192, patience: 12000}
left_at_default:
  values:
    process:
      queue: {initial_customers: 0}
      negative: {}
      backlog: {}
      probability: {initial_customers: 0}
      central: {initial_customers: 0}
      low:
        shapes: []
      high: {}
      extreme: {noise_sd: 1.0}
      trend: {intercept: 10.0, noise_sd: 1.0}
    procedure:
      steady: {_target_: procedures.steady.Steady, patience: 2000000, long_memory: true}
      steady-patience-12000: {long_memory: true}
  files:
    procedure: [steady]
