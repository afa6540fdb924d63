study: null
targets: [mean]
restrict_targets: {}
restrict_processes:
  n_steady: [queue, negative, backlog, probability, central, low, high, extreme, trend,
    sticky, heavy_tail, rare]
  n_steady-runs-4: [slow_start, slow_start_low, modes]
per_process:
  queue:
    targets: [mean]
    confidence: 0.95
  negative:
    targets: [mean]
    confidence: 0.99
  backlog:
    targets: [mean]
    confidence: 0.9
  probability:
    targets: ['above:3']
    confidence: 0.95
  slow_start:
    targets: [mean]
    confidence: 0.95
  central:
    targets: [0.7]
    confidence: 0.95
  low:
    targets: [0.1]
    confidence: 0.99
  high:
    targets: [0.9]
    confidence: 0.9
  extreme:
    targets: [0.99]
    confidence: 0.95
  slow_start_low:
    targets: [0.03]
    confidence: 0.95
  trend:
    targets: [mean]
    confidence: 0.95
  sticky:
    targets: [mean]
    confidence: 0.95
  heavy_tail:
    targets: [mean]
    confidence: 0.95
  rare:
    targets: ['above:20']
    confidence: 0.95
  modes:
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
max_observations: 640000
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
  slow_start: {_target_: processes.SlowStart, mean: 10.0, deficit: 4.0, time_constant: 100.0}
  central: {_target_: processes.MM1, arrival_rate: 0.6, service_rate: 1.0}
  low: {_target_: processes.AR1, phi: 0.8, mean: -1000.0, noise_sd: 100.0, start: stationary}
  high: {_target_: processes.MM1, arrival_rate: 60.0, service_rate: 100.0, initial_customers: 60}
  extreme: {_target_: processes.MM1, arrival_rate: 0.6, service_rate: 1.0}
  slow_start_low: {_target_: processes.SlowStart, mean: 10.0, deficit: 4.0, time_constant: 100.0}
  trend: {_target_: processes.Trend, slope: 0.002}
  sticky: {_target_: processes.AR1, phi: 0.998, start: stationary}
  heavy_tail:
    _target_: processes.IID
    distribution: pareto
    shapes: [1.2]
  rare: {_target_: processes.MM1, arrival_rate: 0.6, service_rate: 1.0}
  modes: {_target_: processes.Multimodal, switch_probability: 0.0002}
procedure:
  n_steady: {_target_: procedures.steady.NSteady, n: 16000, warmup: null, runs: null,
    long_memory: true}
  n_steady-runs-4: {_target_: procedures.steady.NSteady, n: 16000, runs: 4}
left_at_default:
  values:
    process:
      queue: {initial_customers: 0}
      negative: {}
      backlog: {}
      probability: {initial_customers: 0}
      slow_start: {noise_sd: 1.0}
      central: {initial_customers: 0}
      low: {}
      high: {}
      extreme: {initial_customers: 0}
      slow_start_low: {noise_sd: 1.0}
      trend: {intercept: 10.0, noise_sd: 1.0}
      sticky: {mean: 100.0, noise_sd: 1.0}
      heavy_tail: {loc: 0.0, scale: 1.0}
      rare: {initial_customers: 0}
      modes:
        weights: [0.31, 0.58, 0.11]
        means: [10.0, 20.0, 35.0]
        sds: [0.5, 1.0, 0.5]
        start: 0
    procedure:
      n_steady: {_target_: procedures.steady.NSteady, warmup: null, runs: null, long_memory: true}
      n_steady-runs-4: {warmup: null, long_memory: true}
  files:
    procedure: [n_steady]
