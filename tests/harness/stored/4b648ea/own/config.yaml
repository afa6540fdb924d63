study: null
targets: [mean]
restrict_targets: {}
restrict_processes: {}
per_process: {}
confidence: 0.95
joint: false
bonferroni: []
precision: null
absolute_precision: null
delta: 1.0
sweep: {}
search: {}
replications: 12
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: 1
output: own
report: false
published: null
require: {}
tables:
  names: {}
  caption: null
  label: null
  columns: null
  style: null
backend: {name: local}
process:
  model: {_target_: mine.Model, truth: 1, truth_se: 0.001}
procedure:
  moody: {_target_: mine.moody}
left_at_default:
  values:
    process:
      model: {}
    procedure:
      moody: {}
  files:
    process: []
    procedure: []
