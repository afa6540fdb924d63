study: null
targets: [mean]
restrict_targets: {}
restrict_processes: {}
per_process: {}
confidence: 0.95
joint: false
bonferroni: []
precision: [0.2, 0.1, 0.05]
absolute_precision: [0.8, 0.4, 0.2]
delta: 1.0
sweep: {}
search: {}
replications: 2000
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/finite_horizon
report: true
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
  mm1_horizon: {_target_: processes.MM1Horizon, arrival_rate: 0.9, service_rate: 1.0,
    customers: 25}
procedure:
  replications_t: {_target_: procedures.mean.ReplicationsT, n: 30, warmup: null}
  chow_robbins: {_target_: procedures.mean.ChowRobbins, first_runs: 5, max_runs: 10000000}
  law_kelton: {_target_: procedures.mean.LawKelton, first_runs: 10, max_runs: 10000000}
left_at_default:
  values:
    process:
      mm1_horizon: {_target_: processes.MM1Horizon, arrival_rate: 0.9, service_rate: 1.0,
        customers: 25}
    procedure:
      replications_t: {_target_: procedures.mean.ReplicationsT, n: 30, warmup: null}
      chow_robbins: {_target_: procedures.mean.ChowRobbins, first_runs: 5, max_runs: 10000000}
      law_kelton: {_target_: procedures.mean.LawKelton, first_runs: 10, max_runs: 10000000}
  files:
    process: [mm1_horizon]
    procedure: [replications_t, chow_robbins, law_kelton]
