# @package _global_
# The league of sequential procedures for the mean
# cost: 4 min
defaults:
  - override /process:
      - ar1
      - artop
      - multimodal
      - mm1_heavy
      - mh21
      - mm1_lifo
      - tandem
      - two_scale
      - slow_start
      - level_shift
      - mm1_count
      - mm1_light
      - heavy_tail
      - two_state
      - central_server
      - trend
      - random_walk
      - overloaded
  - override /procedure:
      - steady
      - skart
      - spsts
      - asap3
      - asap
      - law_carson
      - abatch
      - heidelberger_welch_sequential
      - heidelberger_welch_transient
      - regenerative_sequential

precision: [null, 0.075]
per_process:
  two_scale: {precision: [null, 0.005]}
  slow_start: {precision: [null, 0.005]}
  # Some procedures take millions of observations on these, so each is asked only once.
  heavy_tail: {precision: null}
  level_shift: {precision: null}
  trend: {precision: 0.075}
  random_walk: {precision: null}
  overloaded: {precision: 0.075}
restrict_processes:
  regenerative_sequential: [mm1_heavy, mh21, mm1_lifo, mm1_count, mm1_light]
replications: 400
max_observations: 30000000
