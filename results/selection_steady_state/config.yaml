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
sweep:
  procedure:
    first_stage: 20000
    batch_size: [1000, 4000]
search: {}
replications: 1000
mc_error: {}
seed: 1
max_observations: 500000000
time_limit: null
jobs: null
output: results/selection_steady_state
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
  ar1_systems: {_target_: processes.selection.AR1Systems, systems: 5, gap: 1.0, configuration: slippage,
    phi: 0.98, larger_is_better: true, common_random_numbers: false, correlation: 0.5}
  mm1_systems: {_target_: processes.selection.MM1Systems, systems: 5, gap: 1.0, configuration: slippage,
    arrival_rate: 0.8, common_random_numbers: false}
procedure:
  rinott_plus: {_target_: procedures.selection.RinottPlus, first_stage: 10000, estimator: obm,
    batch_size: 1000}
  kn_plus: {_target_: procedures.selection.KNPlus, first_stage: 10000, estimator: obm,
    batch_size: 1000, step: 100}
  kn_plus_plus: {_target_: procedures.selection.KNPlusPlus, first_stage: 10000, estimator: obm,
    batch_size: 1000, step: 100, update_growth: 1.25, batch_exponent: 0.5}
left_at_default:
  values:
    process:
      ar1_systems: {_target_: processes.selection.AR1Systems, systems: 5, gap: 1.0,
        configuration: slippage, phi: 0.98, larger_is_better: true, common_random_numbers: false,
        correlation: 0.5}
      mm1_systems: {_target_: processes.selection.MM1Systems, systems: 5, gap: 1.0,
        configuration: slippage, arrival_rate: 0.8, common_random_numbers: false}
    procedure:
      rinott_plus: {_target_: procedures.selection.RinottPlus, estimator: obm}
      kn_plus: {_target_: procedures.selection.KNPlus, estimator: obm, step: 100}
      kn_plus_plus: {_target_: procedures.selection.KNPlusPlus, estimator: obm, step: 100,
        update_growth: 1.25, batch_exponent: 0.5}
  files:
    process: [ar1_systems, mm1_systems]
    procedure: [rinott_plus, kn_plus, kn_plus_plus]
